import { Amount, Choice, Id, Instant, IsoDate, Label, Shape, Version } from '@hearth/contracts';
import { inAmounts, type Outcome, plainRows, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { ofPatient } from '../patients/patient.ts';
import { collection } from '../toolkit.ts';
import { type Claim, claim, claimHolds, claimStatuses, claimTypes, tiers } from './claim.ts';

const { Optional } = Type;

const Line = Shape({
  line_number: Type.Integer(),
  charge_id: Id,
  service_date: IsoDate,
  procedure_code: Type.String(),
  modifiers: Type.Array(Type.String()),
  revenue_code: Optional(Type.String()),
  units: Type.Integer(),
  amount: Amount,
  service_type: Type.String(),
  authorization_id: Optional(Id),
});

export const claimOf = (work: Work, outcome: Outcome<Claim>) => inAmounts(recordOf(work, outcome));

export const claimEntity = collection(
  Shape({
    claim_id: Id,
    organization_id: Id,
    claim_number: Type.String(),
    patient_id: Id,
    payer_id: Id,
    claim_type: Label(claimTypes),
    service_date: IsoDate,
    status: Label(claimStatuses),
    hold_reason: Optional(Label(claimHolds)),
    batch_id: Optional(Id),
    submitted_at: Optional(Instant),
    payer_claim_number: Optional(Type.String()),
    payer_status_code: Optional(Type.String()),
    adjudication_date: Optional(IsoDate),
    total: Amount,
    paid: Amount,
    patient_paid: Amount,
    adjusted: Amount,
    written_off: Amount,
    balance: Amount,
    patient_due: Amount,
    denial_id: Optional(Id),
    collections_tier: Optional(Label(tiers)),
    lines: Optional(Type.Array(Line, { description: 'Left out of lists' })),
    version: Version,
  }),
  {
    type: 'pm_claim',
    label: 'Claim',
    path: '/claims',
    idField: 'claim_id',
    notFound: 'CLAIM_NOT_FOUND',
    permissions: { view: 'pm.claims.read', update: 'pm.claims.update' },
    auditsReads: true,
    ...ofPatient,
    find: (id, { inspect }) =>
      inspect(async (work) => (await work.find(claim, id)) && claimOf(work, await work.append(claim, id))),
    table: (db) => db.claims,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List claims, latest first',
      filters: {
        status: Choice(claimStatuses),
        patient_id: Id,
        payer_id: Id,
        batch_id: Id,
        collections_tier: Choice(tiers),
      },
      search: ['claim_number'],
      orderBy: [{ claim_number: 'desc' }],
    },
  },
);
