import { cePartnerContractExpiring } from '@hearth/contracts';
import {
  addDays,
  addMonths,
  aggregate,
  type Decision,
  daysBetween,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
} from '@hearth/platform';
import type { partnersModel } from '../../prisma/generated/models.ts';

export interface Partner extends Row<partnersModel> {
  /** The day of the last reminder, so that two timers for one day give one. */
  readonly remindedOn?: string;
}

type Details = Omit<Partner, 'partner_id' | 'remindedOn' | 'contract_ends_on'>;

const LAST_REMINDER_DAYS = 7;

export const added = internal('ce_partner_added').of<Details>();
export const revised = internal('ce_partner_revised').of<Partial<Details>>();
export const contracted = internal('ce_partner_contracted').of<{ contract_ends_on: string }>();
export const expiring = published(cePartnerContractExpiring);

export const partner = aggregate<Partner>('partner', { notFound: 'PARTNER_NOT_FOUND' })
  .startsWith(added, ({ streamId, data }) => ({ partner_id: streamId, ...data }))
  .on(revised, (state, { data }) => ({ ...state, ...data }))
  .on(contracted, (state, { data }) => ({ ...state, ...data, remindedOn: undefined }))
  .on(expiring, (state, { data }) => ({ ...state, remindedOn: addDays(data.ends_on, -data.days_left) }));

type PartnerDecision = Decision<EventOf<typeof partner>>;

export function renew(state: Partner, { endsOn, today }: { endsOn: string; today: string }): PartnerDecision {
  if (endsOn === state.contract_ends_on) return [];
  return (
    outOfRange('contract_ends_on', endsOn, today, addMonths(today, 120)) ?? [contracted({ contract_ends_on: endsOn })]
  );
}

/** When the notice period begins, and again a week before the end. */
export const reminderDays = ({ contract_ends_on: endsOn, renewal_notice_days, is_active }: Partner) =>
  endsOn && is_active
    ? [...new Set([renewal_notice_days, LAST_REMINDER_DAYS])].map((days) => addDays(endsOn, -days))
    : [];

/** Goes by the contract as it is now, so a timer that was set before a renewal finds nothing due. */
export function remind(state: Partner, today: string): PartnerDecision {
  const { partner_id, contract_ends_on: ends_on, remindedOn = '' } = state;
  const isDue = reminderDays(state).some((day) => day <= today && day > remindedOn);
  if (!isDue || !ends_on || ends_on < today) return [];
  return [expiring({ partner_id, ends_on, days_left: daysBetween(today, ends_on) })];
}
