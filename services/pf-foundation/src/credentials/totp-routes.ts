import { Shape } from '@hearth/contracts';
import { refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { organization } from '../organizations/organization.ts';
import { recordSecurityEvent } from '../security/security-event.ts';
import { route } from '../toolkit.ts';
import { credential, totpBegun, totpEnabled, totpRemoved } from './credential.ts';
import { proofFields } from './password-routes.ts';
import { sessionOf, withOwnProof } from './proof.ts';
import { newRecoveryCodes, newSecret, stepOf, uriOf } from './totp.ts';

const own = { method: 'POST', permission: 'pf.self.update' } as const;

export const totpRoutes = [
  route({
    ...own,
    path: '/me/totp',
    summary: 'Begin to set up an authenticator app. Nothing changes until you confirm it',
    body: Shape(proofFields),
    status: 201,
    response: Shape({ secret: Type.String(), otpauth_uri: Type.String() }),
    handle: ({ body }, context) =>
      withOwnProof(context, body, async (work, { account }) => {
        const secret = newSecret();
        await work.append(credential, account.id, totpBegun({}, { subjectId: account.id, details: { secret } }));
        const { slug } = await work.load(organization, work.organizationId);
        return { secret, otpauth_uri: uriOf(secret, slug, account.identity?.email ?? '') };
      }),
  }),

  route({
    ...own,
    path: '/me/totp/confirmation',
    summary: 'Confirm the app with a code from it. The recovery codes are shown this once',
    body: Shape({ code: Type.String({ maxLength: 40 }) }),
    response: Shape({ recovery_codes: Type.Array(Type.String()) }),
    handle: ({ body }, { member, transact }) =>
      transact(async (work) => {
        sessionOf(member);
        const secret = (await work.find(credential, member.userId))?.pendingSecret;
        const step = secret ? stepOf(secret, body.code, work.now) : undefined;
        if (step === undefined) throw refuse('CODE_NOT_VALID', { field: 'code' });
        const { codes, digests } = newRecoveryCodes();
        await work.append(credential, member.userId, totpEnabled({ step, recoveryDigests: digests }));
        await recordSecurityEvent(work, 'totp_enabled', member.userId);
        return { recovery_codes: codes };
      }),
  }),

  route({
    ...own,
    path: '/me/totp/removal',
    summary: 'Stop using an authenticator app',
    body: Shape(proofFields),
    response: Shape({}),
    handle: ({ body }, context) =>
      withOwnProof(context, body, async (work, { account, credential: { totp } }) => {
        if (!totp) return {};
        await work.append(credential, account.id, totpRemoved({}));
        await recordSecurityEvent(work, 'totp_removed', account.id);
        return {};
      }),
  }),
];
