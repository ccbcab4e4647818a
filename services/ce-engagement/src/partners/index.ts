import { ById, Choice, cePartnerContractExpiring, Id, IsoDate, Label, Line, Shape, Version } from '@hearth/contracts';
import {
  type Feature,
  notice,
  plainRows,
  recordOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { contact } from '../contacts/contact.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { added, partner, remind, reminderDays, renew, revised } from './partner.ts';

const { Optional } = Type;

const kinds = ['treatment_provider', 'hospital', 'court', 'employer', 'community', 'other'] as const;

const remindOfRenewal = timer<{ partnerId: string }>('remind_of_renewal', async ({ partnerId }, work) =>
  work.execute(partner, partnerId, remind, await todayAt(work, undefined)),
);

/** Sets the contract's end if one is given, and the reminders for it. */
async function watch(work: Work, partnerId: string, endsOn: string | undefined) {
  const outcome = endsOn
    ? await work.execute(partner, partnerId, renew, { endsOn, today: await todayAt(work, undefined) })
    : await work.append(partner, partnerId);
  const timeZone = await timeZoneOf(work, undefined);
  for (const day of reminderDays(outcome.state))
    work.schedule(remindOfRenewal, { partnerId }, startOfDay(timeZone, day));
  return recordOf(work, outcome);
}

const terms = {
  contact_id: Optional(Id),
  contract_ends_on: Optional(IsoDate),
  renewal_notice_days: Optional(Type.Integer({ minimum: 7, maximum: 365 })),
};

const partnerEntity = collection(
  Shape({
    partner_id: Id,
    organization_id: Id,
    name: Line(200),
    kind: Label(kinds),
    ...terms,
    is_active: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'ce_partner',
    label: 'Partner',
    path: '/partners',
    idField: 'partner_id',
    notFound: 'PARTNER_NOT_FOUND',
    permissions: { view: 'ce.partners.view', update: 'ce.partners.update' },
    table: (db) => db.partners,
    present: plainRows,
    list: {
      summary: 'List partners',
      filters: { kind: Choice(kinds), is_active: Type.Boolean() },
      orderBy: [{ name: 'asc' }],
    },
  },
);

export const partners: Feature = {
  aggregates: [partner],
  views: [stateView('partners', partner, (state) => [state])],
  entities: [partnerEntity],
  jobs: [remindOfRenewal],
  notices: [
    notice(cePartnerContractExpiring, {
      title: "A partner's contract ends on {ends_on}",
      link: '/ce/partners/{partner_id}',
      to: { permission: 'ce.partners.update' },
    }),
  ],
  routes: [
    partnerEntity.list,
    command({
      method: 'POST',
      path: '/partners',
      summary: 'Add an organization that refers people, or takes them on',
      permission: 'ce.partners.create',
      body: Shape({ name: Line(200), kind: Choice(kinds), ...terms }),
      status: 201,
      writes: partnerEntity,
      response: partnerEntity.Record,
      async handle({ body: { contract_ends_on, renewal_notice_days = 60, ...details } }, work) {
        if (details.contact_id) await work.load(contact, details.contact_id);
        const id = work.newId();
        await work.append(partner, id, added({ ...details, renewal_notice_days, is_active: true }));
        return watch(work, id, contract_ends_on);
      },
    }),

    command({
      method: 'PATCH',
      path: '/partners/:id',
      summary: 'Change a partner. A new end date renews the contract, and moves its reminders',
      permission: 'ce.partners.update',
      params: ById,
      target: partner,
      body: Shape({
        name: Optional(Line(200)),
        kind: Optional(Choice(kinds)),
        ...terms,
        is_active: Optional(Type.Boolean()),
      }),
      writes: partnerEntity,
      response: partnerEntity.Record,
      async handle({ params: { id }, body: { contract_ends_on, ...details } }, work) {
        if (details.contact_id) await work.load(contact, details.contact_id);
        await work.execute(partner, id, () => (Object.keys(details).length > 0 ? [revised(details)] : []), undefined);
        return watch(work, id, contract_ends_on);
      },
    }),
  ],
};
