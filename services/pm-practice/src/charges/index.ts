import { Amount, ById, Choice, Id, IsoDate, Label, pmResidentialChargeHeld, Shape, Version } from '@hearth/contracts';
import {
  addMonths,
  asDate,
  consumer,
  type Feature,
  inAmounts,
  invalid,
  notice,
  outOfRange,
  plainRows,
  recordOf,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { encounter } from '../encounters/encounter.ts';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { provider } from '../providers/provider.ts';
import { Modifiers, PlaceOfService, ProcedureCode } from '../records/codes.ts';
import { insist, unless } from '../records/guards.ts';
import { serviceTypes } from '../records/levels.ts';
import { watchStaysOf } from '../stays/accrual.ts';
import { collection, command, stateView, timer } from '../toolkit.ts';
import { amended, approve, charge, chargeSources, chargeStatuses, holdReasons } from './charge.ts';
import { followJurisdiction, onJurisdictionChange } from './jurisdiction.ts';
import { autoApprove, dropCharge, repriceCharge } from './pricing.ts';
import { chargeAttendance, chargeVisit, reactions } from './reactions.ts';
import { type Review, reviewCharges } from './review.ts';

const { Optional } = Type;

const REVIEWED_AT_ONCE = 200;

const chargeEntity = collection(
  Shape({
    charge_id: Id,
    organization_id: Id,
    patient_id: Id,
    provider_id: Optional(Id),
    site_id: Optional(Id),
    source: Label(chargeSources),
    encounter_id: Optional(Id),
    episode_id: Optional(Id),
    service_date: IsoDate,
    duration_minutes: Optional(Type.Integer()),
    procedure_code: ProcedureCode,
    modifiers: Modifiers,
    place_of_service: PlaceOfService,
    units: Type.Integer(),
    amount: Amount,
    service_type: Label(serviceTypes),
    revenue_code: Optional(Type.String()),
    payer_id: Optional(Id),
    authorization_id: Optional(Id),
    status: Label(chargeStatuses),
    hold_reason: Optional(Label(holdReasons)),
    claim_id: Optional(Id),
    is_outside_stay: Type.Boolean(),
    version: Version,
  }),
  {
    type: 'pm_charge',
    label: 'Service charge',
    path: '/charges',
    idField: 'charge_id',
    notFound: 'CHARGE_NOT_FOUND',
    permissions: { view: 'pm.charges.read', update: 'pm.charges.update' },
    auditsReads: true,
    ...ofPatient,
    table: (db) => db.charges,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List charges, latest first',
      filters: {
        status: Choice(chargeStatuses),
        hold_reason: Choice(holdReasons),
        source: Choice(chargeSources),
        patient_id: Id,
        payer_id: Id,
        encounter_id: Id,
        episode_id: Id,
      },
      orderBy: [{ service_date: 'desc' }],
    },
  },
);

/** In the order of their days, so that an authorization's units go to the earliest. */
const review = timer<Review>(reviewCharges.name, async ({ patientId, after }, work) => {
  const later = after && [
    { service_date: { gt: asDate(after.day) } },
    { service_date: asDate(after.day), charge_id: { gt: after.chargeId } },
  ];
  const rows = await work.query(`open charges ${work.newId()}`, (db) =>
    db.charges.findMany({
      where: { patient_id: patientId, status: { in: ['held', 'pending'] }, OR: later },
      orderBy: [{ service_date: 'asc' }, { charge_id: 'asc' }],
      take: REVIEWED_AT_ONCE,
    }),
  );
  const open = await Promise.all(rows.map((row) => work.load(charge, row.charge_id)));
  for (const state of open) if (!unless(state, 'held', 'pending')) await repriceCharge(work, state.charge_id);
  const last = open[REVIEWED_AT_ONCE - 1];
  if (last) work.schedule(reviewCharges, { patientId, after: { day: last.service_date, chargeId: last.charge_id } });
  else if (patientId) await watchStaysOf(work, patientId);
});

const service = {
  duration_minutes: Optional(Type.Integer({ minimum: 1, maximum: 1440 })),
  modifiers: Optional(Modifiers),
  place_of_service: Optional(PlaceOfService),
};

const changing = {
  method: 'POST',
  permission: 'pm.charges.update',
  params: ById,
  target: charge,
  body: Shape({}),
  response: chargeEntity.Record,
} as const;

const routes = [
  chargeEntity.list,
  command({
    method: 'POST',
    path: '/charges',
    summary: 'Charge a service that is documented outside Hearth. An encounter that has its charge keeps that one',
    permission: 'pm.charges.create',
    body: Shape({
      patient_id: Id,
      provider_id: Id,
      service_date: IsoDate,
      procedure_code: ProcedureCode,
      ...service,
      encounter_id: Optional(Id),
    }),
    status: 201,
    writes: chargeEntity,
    response: chargeEntity.Record,
    async handle(
      { body: { procedure_code: code, duration_minutes: minutes, place_of_service: place, ...facts } },
      work,
    ) {
      const patientId = await currentIdOf(work, facts.patient_id);
      const { site_id } = await work.load(provider, facts.provider_id);
      if (facts.encounter_id && (await work.load(encounter, facts.encounter_id)).patient_id !== patientId)
        throw invalid([{ field: 'encounter_id', problem: "is another patient's" }]);
      const today = await todayAt(work, site_id);
      insist(outOfRange('service_date', facts.service_date, addMonths(today, -24), today));
      const isRemote = place === '02' || place === '10';
      const visit = { ...facts, site_id, code, minutes, place, isRemote, recordId: work.newId() };
      return inAmounts(recordOf(work, await chargeVisit(work, { ...visit, source: 'manual' })));
    },
  }),

  command({
    ...changing,
    path: '/charges/:id/correct',
    summary: 'Correct a charge that is on no claim, and price it again. It then needs a new approval',
    body: Shape({ procedure_code: Optional(ProcedureCode), ...service }),
    async handle({ params: { id }, body }, work) {
      const state = await work.load(charge, id);
      insist(unless(state, 'held', 'pending', 'approved'));
      const was = state.service;
      const {
        procedure_code: code = was.code,
        duration_minutes: minutes = was.minutes,
        place_of_service: place = was.place,
      } = body;
      await work.append(
        charge,
        id,
        amended({ ...was, code, minutes, place, modifiers: body.modifiers ?? was.modifiers }),
      );
      return inAmounts(recordOf(work, await repriceCharge(work, id)));
    },
  }),

  command({
    ...changing,
    path: '/charges/:id/approve',
    summary: 'Approve a charge for a claim',
    permission: 'pm.charges.approve',
    handle: async ({ params }, work) =>
      inAmounts(recordOf(work, await work.execute(charge, params.id, approve, work.userId))),
  }),

  command({
    ...changing,
    path: '/charges/:id/void',
    summary: 'Void a charge that is on no claim',
    async handle({ params }, work) {
      const outcome = await dropCharge(work, params.id);
      // Its units may release another day.
      work.schedule(reviewCharges, { patientId: outcome.state.patient_id });
      return inAmounts(recordOf(work, outcome));
    },
  }),
];

export const charges: Feature = {
  aggregates: [charge],
  views: [stateView('charges', charge, (state) => [state])],
  entities: [chargeEntity],
  routes,
  jobs: [review, chargeAttendance, followJurisdiction],
  consumers: [consumer('charges', [...reactions, onJurisdictionChange])],
  moduleSettings: [autoApprove],
  notices: [
    notice(pmResidentialChargeHeld, {
      title: 'Days of a residential stay cannot be billed yet',
      link: '/pm/patients/{chart_ref}',
      to: { permission: 'pm.charges.approve' },
      once: { per: ['chart_ref', 'hold_reason'], minutes: 7 * 24 * 60 },
    }),
  ],
};
