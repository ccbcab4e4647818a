import { itContractExpiring } from '@hearth/contracts';
import {
  addDays,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { contractsModel } from '../../prisma/generated/models.ts';
import { badExpiry, isReminderDue } from '../expiry.ts';

export const contractTypes = [
  'support',
  'maintenance',
  'subscription',
  'lease',
  'business_associate',
  'other',
] as const;
export const contractStatuses = ['active', 'expired', 'terminated'] as const;

export interface Contract extends Row<contractsModel> {
  readonly remindedOn?: string;
}

type Terms = Omit<Contract, 'contract_id' | 'status' | 'remindedOn'>;
type Renewal = Pick<Contract, 'expiration_date' | 'annual_cost_cents'>;

export const signed = internal('it_contract_signed').of<Terms>();
export const renewed = internal('it_contract_renewed').of<Renewal>();
export const ended = internal('it_contract_ended').of<{ status: 'expired' | 'terminated' }>();
export const expiring = published(itContractExpiring);

export const contract = aggregate<Contract>('contract', { notFound: 'VENDOR_CONTRACT_NOT_FOUND' })
  .startsWith(signed, ({ streamId, data }) => ({ contract_id: streamId, ...data, status: 'active' }))
  .on(renewed, (state, { data }) => ({ ...state, ...data, status: 'active', remindedOn: undefined }))
  .on(ended, (state, { data }) => ({ ...state, ...data }))
  .on(expiring, (state, { data }) => ({ ...state, remindedOn: addDays(data.expiration_date, -data.days_remaining) }));

type ContractDecision = Decision<EventOf<typeof contract>>;

export const sign = (_: Contract | undefined, { today, ...terms }: Terms & { today: string }): ContractDecision =>
  badExpiry(terms.expiration_date, today, terms.start_date) ?? [signed(terms)];

export function renew(state: Contract, { today, ...renewal }: Renewal & { today: string }): ContractDecision {
  if (state.status === 'terminated') return wrongStatus(state);
  return badExpiry(renewal.expiration_date, today, state.expiration_date) ?? [renewed(renewal)];
}

export const terminate = (state: Contract): ContractDecision =>
  state.status === 'active' ? [ended({ status: 'terminated' })] : wrongStatus(state);

/** A contract runs through its last day. */
export function review(state: Contract, today: string): ContractDecision {
  const { contract_id, vendor_id, expiration_date, notice_days, remindedOn } = state;
  if (state.status !== 'active') return [];
  if (expiration_date < today) return [ended({ status: 'expired' })];
  if (!isReminderDue(expiration_date, notice_days, today, remindedOn)) return [];
  return [expiring({ contract_id, vendor_id, expiration_date, days_remaining: daysBetween(today, expiration_date) })];
}
