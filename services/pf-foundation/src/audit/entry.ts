import { auditHash, type FeedEvent, FIRST_HASH, type OpenedEvent } from '@hearth/contracts';
import { aggregate, internal, jsonPayloadOf, type Work } from '@hearth/platform';

export function feedEventOf(opened: OpenedEvent): FeedEvent {
  const { event_id, event, event_version, publisher } = opened;
  const { timestamp, ...metadata } = opened.metadata;
  return {
    event_id,
    event,
    event_version,
    publisher,
    occurred_at: timestamp,
    ...metadata,
    payload: jsonPayloadOf(opened),
  };
}

interface Link {
  readonly sequence: number;
  readonly hash: string;
}

const audited = internal('pf_event_audited').of<FeedEvent & Link>();
const chained = internal('pf_audit_chained').of<Link>();

/** One stream per audited event, under that event's id, so that not even a forced replay records it twice. */
export const auditEntry = aggregate<FeedEvent & Link>('audit_entry').startsWith(audited, ({ data }) => data);

/** The end of an organization's chain. It also numbers the entries, without gaps and in the order of their commits. */
export const auditChain = aggregate<Link>('audit_chain').startsWith(chained, ({ data }) => data);

export const EMPTY_CHAIN: Link = { sequence: 0, hash: FIRST_HASH };

export async function record({ find, append, organizationId }: Work, event: FeedEvent): Promise<void> {
  const [existing, last = EMPTY_CHAIN] = await Promise.all([
    find(auditEntry, event.event_id),
    find(auditChain, organizationId),
  ]);
  if (existing) return;
  const sequence = last.sequence + 1;
  const link = { sequence, hash: auditHash(last.hash, sequence, event) };
  await append(auditEntry, event.event_id, audited({ ...event, ...link }));
  await append(auditChain, organizationId, chained(link));
}
