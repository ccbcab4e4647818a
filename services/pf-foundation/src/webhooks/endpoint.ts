import { aggregate, internal } from '@hearth/platform';

export const channelKinds = ['teams', 'slack'] as const;

export interface EndpointSettings {
  readonly kind: 'webhook' | (typeof channelKinds)[number];
  readonly name: string;
  readonly host: string;
  readonly events: readonly string[];
  readonly is_active: boolean;
  readonly message_template?: string;
  readonly team_id?: string;
  readonly team_channel_id?: string;
}

/** A chat service's address is itself the credential, so it is sealed along with the secrets. */
export interface EndpointSecrets {
  readonly url: string;
  /** The newest first. Each delivery is signed with all that have not expired. */
  readonly secrets: readonly { readonly secret: string; readonly expiresAt?: string }[];
}

export interface Endpoint extends EndpointSettings {
  readonly sealed?: EndpointSecrets;
  readonly isDeleted?: boolean;
}

export const saved = internal('pf_endpoint_saved').of<EndpointSettings>().withPersonal<EndpointSecrets>();
export const switchedOff = internal('pf_endpoint_switched_off').of<{ isDeleted?: boolean }>();

/** Somewhere outside that is sent events: a webhook, or a chat channel. */
export const endpoint = aggregate<Endpoint>('endpoint', { notFound: 'ENDPOINT_NOT_FOUND' })
  .startsWith(saved, ({ data, personal }) => ({ ...data, sealed: personal }))
  .on(switchedOff, (state, { data }) => ({ ...state, ...data, is_active: false }));
