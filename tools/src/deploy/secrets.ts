import { randomBytes } from 'node:crypto';
import type { Service } from '@hearth/platform';
import { featureSecrets, makeSecrets } from '../stack/secrets.ts';

/**
 * A Kubernetes Secret for each core, as the chart reads them. No two share a key or a password.
 * A core that joins a running deployment needs a key made from that deployment's seed.
 */
export function secretManifests(services: readonly Service[], release: string, seed?: string) {
  const service_key_seed = seed || makeSecrets().service_key_seed;
  return services.map((service) => {
    const secrets = { ...makeSecrets(), service_key_seed };
    const own = featureSecrets(service, secrets);
    return {
      apiVersion: 'v1',
      kind: 'Secret',
      metadata: { name: `${release}-${service.name}-keys` },
      stringData: {
        PGPASSWORD: secrets.database_password,
        KAFKA_SASL_PASSWORD: randomBytes(24).toString('hex'),
        HEARTH_MASTER_KEYS: secrets.master_keys.join(),
        ...own,
        ...(own.HEARTH_JWT_PRIVATE_KEY && { HEARTH_JWT_PUBLIC_KEYS: secrets.jwt_public_key }),
      },
    };
  });
}
