import { aggregate, type Decision, type EventOf, internal, refuse, type Work } from '@hearth/platform';

export interface Listener {
  readonly id: string;
  readonly kind: 'endpoint' | 'sla';
  readonly selectors: readonly string[];
}

const MAX_LISTENERS = 100;

const set = internal('pf_listener_set').of<Listener>();

/** An organization's active webhooks, channels and SLAs, so that an event which none wants costs one lookup. */
export const listeners = aggregate<readonly (Listener & { since: string })[]>('listeners').startsWith(
  set,
  ({ data, recordedAt }, all = []) => [
    ...all.filter(({ id }) => id !== data.id),
    ...(data.selectors.length > 0
      ? [{ ...data, since: all.find(({ id }) => id === data.id)?.since ?? recordedAt }]
      : []),
  ],
);

function change(all: readonly Listener[] = [], listener: Listener): Decision<EventOf<typeof listeners>> {
  const isOneMore = listener.selectors.length > 0 && !all.some(({ id }) => id === listener.id);
  return isOneMore && all.length >= MAX_LISTENERS
    ? refuse('LIMIT_REACHED', { max_webhooks_channels_and_slas: MAX_LISTENERS })
    : [set(listener)];
}

/** With no selectors, it stops listening. */
export const listen = ({ start, organizationId }: Work, listener: Listener) =>
  start(listeners, organizationId, change, listener);
