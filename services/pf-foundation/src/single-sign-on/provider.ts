import { aggregate, derivedId, internal, refuse, type Work } from '@hearth/platform';
import type { User } from '../users/user.ts';

export interface ProviderSettings {
  readonly issuer: string;
  readonly client_id: string;
  readonly is_enabled: boolean;
  /** Only administrators may then use a password. */
  readonly is_required: boolean;
  /** For a provider that owns its users' addresses and sends no `email_verified`. */
  readonly trusts_unverified_email: boolean;
}

export interface Provider extends ProviderSettings {
  readonly clientSecret?: string;
}

export const configured = internal('pf_identity_provider_set')
  .of<ProviderSettings>()
  .withPersonal<{ clientSecret: string }>();

export const provider = aggregate<Provider>('identity_provider', { notFound: 'SSO_NOT_CONFIGURED' }).startsWith(
  configured,
  ({ data, personal }) => ({
    ...data,
    ...personal,
  }),
);

export const providerIdOf = (organizationId: string) => derivedId(organizationId, 'identity provider');

/** Administrators keep their passwords, so that a provider which is down or wrongly set up locks nobody out for good. */
export async function checkPasswordAllowed({ find, organizationId }: Work, { roles }: User): Promise<void> {
  const found = await find(provider, providerIdOf(organizationId));
  if (found?.is_enabled && found.is_required && !roles.includes('org_admin')) throw refuse('SSO_REQUIRED');
}
