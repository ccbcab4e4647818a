import { ceSuppressionCreated } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { suppressionsModel } from '../../prisma/generated/models.ts';
import type { Contact } from '../contacts/contact.ts';
import { keysOf } from '../contacts/duplicates.ts';
import type { Db } from '../toolkit.ts';

export const channels = ['email', 'sms', 'phone'] as const;
export type Channel = (typeof channels)[number];

export interface Suppression extends Row<suppressionsModel> {
  readonly channels: Channel[];
  readonly status: 'active' | 'lifted';
}

export const MAX_ADDRESSES = 50;

export const created = published(ceSuppressionCreated);
export const extended = internal('ce_suppression_extended')
  .of<object>()
  .withPersonal<{ email?: string; phoneKey?: string }>();
export const lifted = internal('ce_suppression_lifted').of<object>();

export const suppression = aggregate<Suppression>('suppression', { notFound: 'SUPPRESSION_NOT_FOUND' })
  .startsWith(created, ({ data }) => ({
    ...data,
    channels: [...data.channels],
    emails: [],
    phone_keys: [],
    status: 'active',
  }))
  .on(extended, (state, { personal }) => ({
    ...state,
    emails: state.emails.concat(personal?.email ?? []),
    phone_keys: state.phone_keys.concat(personal?.phoneKey ?? []),
  }))
  .on(lifted, (state, { recordedAt }) => ({ ...state, status: 'lifted', lifted_at: recordedAt }));

type SuppressionDecision = Decision<EventOf<typeof suppression>>;

/** Takes in the contact's present address and number. The old ones stay, as they may still reach the person. */
export function cover({ emails, phone_keys }: Suppression, { id, details }: Contact): SuppressionDecision {
  if (!details) return [];
  const keys = keysOf(details);
  const ifNew = (known: readonly string[], value?: string) => (value && !known.includes(value) ? value : undefined);
  const [email, phoneKey] = [ifNew(emails, keys.email), ifNew(phone_keys, keys.phone_key)];
  if (!email && !phoneKey) return [];
  if (emails.length + phone_keys.length >= MAX_ADDRESSES)
    return refuse('TOO_MANY_ADDRESSES', { max_addresses: MAX_ADDRESSES });
  return [extended({}, { subjectId: id, details: { email, phoneKey } })];
}

export const lift = ({ status }: Suppression): SuppressionDecision => (status === 'active' ? [lifted({})] : []);

interface Recipient {
  readonly contact_id?: string;
  readonly email?: string;
  readonly phone_key?: string;
}

/** By person and by address, so that a second record of someone, or a shared number, is no way round. */
export async function isSuppressed(
  db: Db,
  channel: Channel,
  { contact_id, email, phone_key }: Recipient,
): Promise<boolean> {
  const OR = [
    ...(contact_id ? [{ contact_id }] : []),
    ...(channel === 'email' && email ? [{ emails: { has: email } }] : []),
    ...(channel !== 'email' && phone_key ? [{ phone_keys: { has: phone_key } }] : []),
  ];
  return (await db.suppressions.count({ where: { status: 'active', channels: { has: channel }, OR } })) > 0;
}
