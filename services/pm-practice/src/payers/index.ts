import { ById, Choice, Id, Label, Line, OrNull, Shape, Version } from '@hearth/contracts';
import { type Feature, fromJson, invalid, plain, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { reviewCharges } from '../charges/review.ts';
import { clearinghouse } from '../clearinghouses/clearinghouse.ts';
import { Identifier, Modifiers, ProcedureCode } from '../records/codes.ts';
import { insist } from '../records/guards.ts';
import { serviceTypes } from '../records/levels.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { added, defaultsFor, payer, payerKinds, revised, TimeRules, unorderedRules } from './payer.ts';
import { profile, profileRoutes } from './profile.ts';

const { Optional } = Type;

const terms = {
  payer_identifier: Optional(Identifier(15)),
  clearinghouse_id: Optional(Id),
  time_rules: Optional(TimeRules),
  unit_rounding_minutes: Optional(Type.Integer({ minimum: 0, maximum: 14 })),
  telehealth_modifiers: Optional(Modifiers),
  authorization_required_for: Optional(
    Type.Array(Choice(serviceTypes), { uniqueItems: true, maxItems: serviceTypes.length }),
  ),
  filing_days: Optional(Type.Integer({ minimum: 1, maximum: 730 })),
  per_diem_code: Optional(ProcedureCode),
  exempt_days: Optional(Type.Integer({ minimum: 0, maximum: 30 })),
  allows_collections: Optional(Type.Boolean()),
};

const payerEntity = collection(
  Shape({
    payer_id: Id,
    organization_id: Id,
    name: Line(60),
    kind: Label(payerKinds),
    ...terms,
    authorization_required_for: Type.Array(Label(serviceTypes)),
    version: Version,
  }),
  {
    type: 'pm_payer',
    label: 'Health plan',
    path: '/payers',
    idField: 'payer_id',
    notFound: 'PAYER_NOT_FOUND',
    permissions: { view: 'pm.payers.read', update: 'pm.payers.update' },
    table: (db) => db.payers,
    present: (rows) => rows.map((row) => ({ ...plain(row), time_rules: fromJson(TimeRules, row.time_rules) })),
    list: {
      summary: 'List payers',
      filters: { kind: Choice(payerKinds) },
      search: ['name'],
      orderBy: [{ name: 'asc' }],
    },
  },
);

async function check(work: Work, given: { clearinghouse_id?: string | null; time_rules?: TimeRules }) {
  if (given.clearinghouse_id) await work.load(clearinghouse, given.clearinghouse_id);
  insist(unorderedRules(given.time_rules));
}

export const payers: Feature = {
  aggregates: [payer, profile],
  views: [stateView('payers', payer, (state) => [state])],
  entities: [payerEntity],
  routes: [
    ...profileRoutes,
    payerEntity.list,
    command({
      method: 'POST',
      path: '/payers',
      summary: 'Add a payer. Rules that are left out take their defaults',
      permission: 'pm.payers.create',
      body: Shape({ name: Line(60), kind: Choice(payerKinds), ...terms }),
      status: 201,
      writes: payerEntity,
      response: payerEntity.Record,
      async handle({ body }, work) {
        await check(work, body);
        if (body.kind !== 'self_pay' && !body.payer_identifier)
          throw invalid([{ field: 'payer_identifier', problem: 'is required of any payer but self_pay' }]);
        return recordOf(work, await work.append(payer, work.newId(), added({ ...defaultsFor(body.kind), ...body })));
      },
    }),

    command({
      method: 'PATCH',
      path: '/payers/:id',
      summary: "Change a payer's rules. Charges that are not yet approved are priced again",
      permission: 'pm.payers.update',
      params: ById,
      target: payer,
      body: Shape({ name: Optional(Line(60)), ...terms, clearinghouse_id: Optional(OrNull(Id)) }),
      writes: payerEntity,
      response: payerEntity.Record,
      async handle({ params, body }, work) {
        await work.load(payer, params.id);
        await check(work, body);
        work.schedule(reviewCharges, {});
        return recordOf(work, await work.append(payer, params.id, revised(body)));
      },
    }),
  ],
};
