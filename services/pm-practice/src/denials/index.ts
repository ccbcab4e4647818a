import { Amount, Choice, denialReceived, Id, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import { type Feature, inAmounts, notice, plainRows } from '@hearth/platform';
import { Type } from 'typebox';
import { ofPatient } from '../patients/patient.ts';
import { collection, stateView } from '../toolkit.ts';
import { denial, denialStatuses } from './denial.ts';

const { Optional } = Type;

const denialEntity = collection(
  Shape({
    denial_id: Id,
    organization_id: Id,
    claim_id: Id,
    patient_id: Id,
    payer_id: Id,
    codes: Type.Array(Type.String()),
    remark_codes: Type.Array(Type.String()),
    amount: Amount,
    denied_on: IsoDate,
    resubmit_by_date: Optional(IsoDate),
    status: Label(denialStatuses),
    resubmission_reason: Optional(Type.String()),
    correction_notes: Optional(Type.String()),
    version: Version,
  }),
  {
    type: 'pm_denial',
    label: 'Denial',
    path: '/denials',
    idField: 'denial_id',
    notFound: 'DENIAL_NOT_FOUND',
    permissions: { view: 'pm.denials.read', update: 'pm.denials.update' },
    ...ofPatient,
    table: (db) => db.denials,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List what payers refused to pay, latest first',
      filters: { status: Choice(denialStatuses), payer_id: Id, claim_id: Id },
      orderBy: [{ denied_on: 'desc' }],
    },
  },
);

export const denials: Feature = {
  aggregates: [denial],
  views: [stateView('denials', denial, (state) => [state])],
  entities: [denialEntity],
  routes: [denialEntity.list],
  notices: [
    notice(denialReceived, {
      title: 'A payer denied a claim',
      link: '/pm/claims/{claim_id}',
      to: { permission: 'pm.denials.resubmit' },
    }),
  ],
};
