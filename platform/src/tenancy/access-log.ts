import { type PayloadOf, pfAccessDenied, pfRecordsRead } from '@hearth/contracts';
import { aggregate, type EventOf } from '../domain/aggregate.ts';
import { published } from '../domain/events.ts';
import type { Store } from '../store/store.ts';
import type { Member } from './members.ts';

const denied = published(pfAccessDenied);
const read = published(pfRecordsRead);

export const accessRecord = aggregate<object>('access_record')
  .startsWith(denied, () => ({}))
  .startsWith(read, () => ({}));

function record(
  store: Store,
  { organizationId, userId }: Member,
  correlationId: string,
  event: EventOf<typeof accessRecord>,
) {
  return store.run(organizationId, async (unit) => {
    const { append, newId } = unit.work({ correlationId, userId });
    await append(accessRecord, newId(), event);
  });
}

export const recordDenial = (
  store: Store,
  member: Member,
  correlationId: string,
  denial: PayloadOf<typeof pfAccessDenied>,
) => record(store, member, correlationId, denied(denial));

/** It is awaited before the answer is sent: what cannot be recorded is not shown. */
export const recordRead = (
  store: Store,
  member: Member,
  correlationId: string,
  reading: PayloadOf<typeof pfRecordsRead>,
) => record(store, member, correlationId, read(reading));
