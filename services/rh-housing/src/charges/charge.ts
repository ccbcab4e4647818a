import { type ChargeCategory, residentChargeCreated } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  outOfRange,
  published,
  type Row,
} from '@hearth/platform';
import type { chargesModel } from '../../prisma/generated/models.ts';
import { keysOf, type Stay, siteOf } from '../episodes/stay-record.ts';

type Charge = Row<chargesModel>;

export const raised = internal('rh_charge_raised').of<Charge>().withPersonal<{ description: string }>();
export const created = published(residentChargeCreated);

export const charge = aggregate<Charge>('charge', { notFound: 'CHARGE_NOT_FOUND', siteOf })
  .startsWith(raised, ({ data, personal }) => ({ ...data, ...personal }))
  .on(created);

export interface Raise {
  readonly id: string;
  readonly stay: Stay;
  readonly category: ChargeCategory;
  readonly cents: number;
  readonly charge_date: string;
  readonly description: string;
  readonly account_id?: string;
}

/** Damage is often found after someone has left, so a charge may be dated after the discharge. */
export function raise(_: Charge | undefined, command: Raise): Decision<EventOf<typeof charge>> {
  const { id: charge_id, stay, category, cents, charge_date, description, account_id } = command;
  const facts = { charge_id, category, charge_date };
  return (
    outOfRange('charge_date', charge_date, stay.admittedOn, stay.today) ?? [
      raised({ ...facts, ...keysOf(stay), amount_cents: cents }, about(stay.residentId, { description })),
      created({ ...facts, episode_id: stay.id, resident_id: stay.residentId, amount: cents, account_id }),
    ]
  );
}
