import { generateKeyPairSync, randomBytes } from 'node:crypto';
import { type Service, serviceKeyOf } from '@hearth/platform';

/** Made anew for each local stack, and for each service in production. */
export function makeSecrets() {
  const secret = (bytes: number) => randomBytes(bytes).toString('hex');
  const { privateKey, publicKey } = generateKeyPairSync('ec', {
    namedCurve: 'P-256',
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
  return {
    master_keys: [randomBytes(32).toString('base64')],
    jwt_private_key: privateKey,
    jwt_public_key: publicKey,
    operator_key: secret(24),
    service_key_seed: secret(24),
    database_password: secret(24),
    /** Of every user that the demo and `hearth token` make. */
    user_password: secret(8),
  };
}

export type Secrets = ReturnType<typeof makeSecrets>;

/** The secrets that only some services get: those whose features list the setting. */
export function featureSecrets(service: Service, secrets: Secrets): Record<string, string> {
  const all = {
    HEARTH_JWT_PRIVATE_KEY: secrets.jwt_private_key,
    HEARTH_OPERATOR_KEY: secrets.operator_key,
    HEARTH_SERVICE_KEY_SEED: secrets.service_key_seed,
    HEARTH_SERVICE_KEY: serviceKeyOf(secrets.service_key_seed, service.core),
  };
  return Object.fromEntries(Object.entries(all).filter(([key]) => service.settings.some(({ name }) => name === key)));
}
