import { Amount, ById, Id, IsoDate, Label, paymentFrequencies, Shape, toAmount } from '@hearth/contracts';
import { found, plain, type Row, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import type { agreementsModel } from '../../prisma/generated/models.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { sign } from './changes.ts';
import { type Episode, episode } from './episode.ts';

/** The terms at admission, and each change of rent. */
function rowsOf({ id, residentId, siteId, agreement, rentChanges, signedOn }: Episode): Row<agreementsModel>[] {
  const { amount, start_date, frequency } = agreement.payment_terms;
  const all = [{ agreementId: agreement.agreement_id, cents: amount, from: start_date }, ...rentChanges];
  return all.map(({ agreementId, cents, from }, index) => ({
    agreement_id: agreementId,
    episode_id: id,
    resident_profile_id: residentId,
    site_id: siteId,
    amount_cents: cents,
    frequency,
    effective_date: from,
    superseded_on: all[index + 1]?.from,
    signed_on: signedOn[agreementId],
  }));
}

export const agreementsView = stateView('agreements', episode, rowsOf);

export const agreementEntity = collection(
  Shape({
    agreement_id: Id,
    organization_id: Id,
    episode_id: Id,
    resident_profile_id: Id,
    amount: Amount,
    frequency: Label(paymentFrequencies),
    effective_date: IsoDate,
    superseded_on: Type.Optional(IsoDate),
    signed_on: Type.Optional(IsoDate),
  }),
  {
    type: 'rh_agreement',
    label: 'Agreement',
    path: '/agreements',
    idField: 'agreement_id',
    notFound: 'AGREEMENT_NOT_FOUND',
    permissions: { view: 'rh.agreements.view', update: 'rh.agreements.update' },
    isSiteAware: true,
    subjectOf: ({ resident_profile_id }) => resident_profile_id,
    table: (db) => db.agreements,
    present: (rows) => rows.map((row) => ({ ...plain(row), amount: toAmount(row.amount_cents) })),
    list: {
      summary: 'List rent agreements, latest first',
      filters: { episode_id: Id },
      orderBy: [{ effective_date: 'desc' }],
    },
  },
);

export const signAgreement = command({
  method: 'POST',
  path: '/agreements/:id/sign',
  summary: 'Record that the resident has signed an agreement',
  permission: 'rh.agreements.update',
  params: ById,
  body: Shape({ signed_on: IsoDate }),
  writes: agreementEntity,
  response: agreementEntity.Record,
  async handle({ params: { id }, body: { signed_on } }, work) {
    const row = await work.query(`agreement ${id}`, (db) => db.agreements.findFirst({ where: { agreement_id: id } }));
    const known = found(row, 'AGREEMENT_NOT_FOUND');
    const today = await todayAt(work, known.site_id ?? undefined);
    await work.execute(episode, known.episode_id, sign, { agreementId: id, on: signed_on, today });
    return { ...plain(known), amount: toAmount(known.amount_cents), signed_on };
  },
});
