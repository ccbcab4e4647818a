import {
  Amount,
  Choice,
  Id,
  IsoDate,
  Label,
  PositiveAmount,
  paymentMethods,
  Shape,
  toCents,
  Version,
} from '@hearth/contracts';
import { addMonths, type Feature, inAmounts, outOfRange, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { insist } from '../records/guards.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { payment, paymentTypes, recordPayment } from './payment.ts';
import { ofClaim, postToClaim, smallBalance } from './posting.ts';

const { Optional } = Type;

const paymentEntity = collection(
  Shape({
    payment_id: Id,
    organization_id: Id,
    payment_type: Label(paymentTypes),
    payment_date: IsoDate,
    total_amount: Amount,
    posted_amount: Amount,
    payer_id: Optional(Id),
    patient_id: Optional(Id),
    claim_id: Optional(Id),
    remittance_id: Optional(Id),
    method: Optional(Label(paymentMethods)),
    adjustment_code: Optional(Type.String()),
    reason: Optional(Type.String()),
    version: Version,
  }),
  {
    type: 'pm_payment',
    label: 'Claim payment',
    path: '/payments',
    idField: 'payment_id',
    notFound: 'PAYMENT_NOT_FOUND',
    permissions: { view: 'pm.payments.read', update: 'pm.payments.update' },
    subjectOf: (record) => record.patient_id ?? record.payment_id,
    table: (db) => db.payments,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List payments, refunds and adjustments, latest first',
      filters: { payment_type: Choice(paymentTypes), claim_id: Id, patient_id: Id, remittance_id: Id },
      orderBy: [{ payment_date: 'desc' }],
    },
  },
);

const moving = (path: string, payment_type: 'patient' | 'refund', summary: string) =>
  command({
    method: 'POST',
    path,
    summary,
    permission: payment_type === 'refund' ? 'pm.payments.refund' : 'pm.payments.create',
    body: Shape({
      claim_id: Id,
      amount: PositiveAmount,
      method: Choice(paymentMethods),
      payment_date: Optional(IsoDate),
    }),
    status: 201,
    writes: paymentEntity,
    response: paymentEntity.Record,
    async handle({ body: { claim_id, amount, method, ...given } }, work) {
      const cents = toCents(amount);
      const state = await postToClaim(work, claim_id, {
        patient_paid_cents: payment_type === 'refund' ? -cents : cents,
      });
      const today = await todayAt(work, state.site_id);
      const { payment_date = today } = given;
      insist(outOfRange('payment_date', payment_date, addMonths(today, -24), today));
      return inAmounts(
        recordOf(work, await recordPayment(work, { ...ofClaim(state, cents), payment_type, payment_date }, { method })),
      );
    },
  });

export const payments: Feature = {
  aggregates: [payment],
  views: [stateView('payments', payment, (state) => [state])],
  entities: [paymentEntity],
  moduleSettings: [smallBalance],
  routes: [
    paymentEntity.list,
    moving('/payments', 'patient', "Post a patient's payment to a claim"),
    moving('/refunds', 'refund', 'Give back what a patient paid on a claim'),
  ],
};
