import {
  ById,
  Choice,
  Id,
  IsoDate,
  Key,
  Label,
  pmAuthExpiring,
  priorAuthReceived,
  priorAuthRequired,
  Shape,
  Version,
} from '@hearth/contracts';
import { addDays, asDate, consumer, type Feature, notice, plainRows, recordOf, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { claim } from '../claims/claim.ts';
import { currentIdOf, ofPatient } from '../patients/patient.ts';
import { payer } from '../payers/payer.ts';
import { Identifier } from '../records/codes.ts';
import { serviceTypes } from '../records/levels.ts';
import { sumOf } from '../records/sums.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import {
  authorization,
  authorizationStatuses,
  authorizationsOf,
  open,
  revise,
  WARNING_DAYS,
  warn,
} from './authorization.ts';
import { follow, reactions, warnOfExpiry } from './reactions.ts';
import { failureReasons, validate } from './validation.ts';

const { Optional } = Type;

const MAX_SWEPT = 5000;

const Units = Type.Integer({ minimum: 0, maximum: 2000 });
const Terms = Shape({
  effective_date: IsoDate,
  expiration_date: IsoDate,
  authorized_units: Units,
  authorization_number: Optional(Identifier(50)),
  status: Optional(Choice(['pending', 'active', 'denied'])),
});

const authorizationEntity = collection(
  Shape({
    authorization_id: Id,
    organization_id: Id,
    patient_id: Id,
    payer_id: Id,
    service_type: Label(serviceTypes),
    ...Terms.properties,
    status: Label(authorizationStatuses),
    used_units: Type.Integer(),
    version: Version,
  }),
  {
    type: 'pm_authorization',
    label: 'Authorization',
    path: '/authorizations',
    idField: 'authorization_id',
    notFound: 'AUTHORIZATION_NOT_FOUND',
    permissions: { view: 'pm.managed_care_auth.read', update: 'pm.managed_care_auth.update' },
    hideable: ['authorization_number'],
    ...ofPatient,
    table: (db) => db.authorizations,
    present: plainRows,
    list: {
      summary: "List payers' authorizations, the last to expire first",
      filters: {
        patient_id: Id,
        payer_id: Id,
        status: Choice(authorizationStatuses),
        service_type: Choice(serviceTypes),
      },
      orderBy: [{ expiration_date: 'desc' }],
    },
  },
);

const routes = [
  authorizationEntity.list,
  command({
    method: 'POST',
    path: '/authorizations',
    summary: "Record a request for authorization. With the payer's number, it is active at once",
    permission: 'pm.managed_care_auth.create',
    body: Shape({ patient_id: Id, payer_id: Id, service_type: Choice(serviceTypes), ...Terms.properties }),
    status: 201,
    writes: authorizationEntity,
    response: authorizationEntity.Record,
    async handle({ body }, work) {
      const patient_id = await currentIdOf(work, body.patient_id);
      await work.load(payer, body.payer_id);
      const { status = body.authorization_number ? 'active' : 'pending' } = body;
      const id = work.newId();
      return recordOf(
        work,
        await follow(work, await work.start(authorization, id, open, { ...body, id, patient_id, status })),
      );
    },
  }),

  command({
    method: 'PATCH',
    path: '/authorizations/:id',
    summary: "Record the payer's answer, or an extension. Held days that it covers are released",
    permission: 'pm.managed_care_auth.update',
    params: ById,
    target: authorization,
    body: Shape(Type.Partial(Terms).properties),
    writes: authorizationEntity,
    response: authorizationEntity.Record,
    handle: async ({ params, body }, work) =>
      recordOf(work, await follow(work, await work.execute(authorization, params.id, revise, body))),
  }),

  route({
    method: 'POST',
    path: '/auth-claim-validation',
    summary: "Check lines, by default the claim's own, against its patient's authorizations. It changes nothing",
    permission: 'pm.managed_care_auth.validate',
    fieldErrors: { claim_id: 'CLAIM_NOT_FOUND', claim_lines: 'INVALID_REQUEST' },
    body: Shape({
      claim_id: Id,
      claim_lines: Optional(
        Type.Array(
          Shape({
            line_number: Type.Integer({ minimum: 1 }),
            date_of_service: IsoDate,
            units: Units,
            service_type: Key,
          }),
          { maxItems: 50 },
        ),
      ),
    }),
    response: Shape({
      valid: Type.Boolean(),
      results: Type.Array(
        Shape({
          line_number: Type.Integer(),
          status: Label(['pass', 'fail']),
          reason: Optional(Label(failureReasons)),
          authorization_id: Optional(Id),
        }),
      ),
    }),
    handle: ({ body }, { inspect }) =>
      inspect(async (work) => {
        const { patient_id, payer_id, lines } = await work.load(claim, body.claim_id);
        const needs = body.claim_lines?.map((line) => ({ ...line, service_date: line.date_of_service })) ?? lines;
        const results = validate(
          await authorizationsOf(work, patient_id, payer_id),
          needs,
          lines.map((line) => line.charge_id),
        );
        return { valid: results.every(({ status }) => status === 'pass'), results };
      }),
  }),

  command({
    method: 'POST',
    path: '/auth-expiration-alerts',
    summary: 'Give now any warning of expiry that is due. They are given by themselves at 06:00',
    permission: 'pm.managed_care_auth.update',
    body: Shape({}),
    response: Shape({ organizations_processed: Type.Integer(), alerts_sent: Type.Integer(), errors: Type.Integer() }),
    async handle(_, work) {
      const today = await todayAt(work, undefined);
      const expiration_date = { gte: asDate(today), lte: asDate(addDays(today, Math.max(...WARNING_DAYS))) };
      const rows = await work.query(`expiring ${today}`, (db) =>
        db.authorizations.findMany({
          where: { status: 'active', expiration_date },
          orderBy: { expiration_date: 'asc' },
          take: MAX_SWEPT,
        }),
      );
      const outcomes = await Promise.all(
        rows.map((row) => work.execute(authorization, row.authorization_id, warn, today)),
      );
      // One organization, in one commit: a failure is the whole request's.
      return { organizations_processed: 1, alerts_sent: sumOf(outcomes, ({ events }) => events.length), errors: 0 };
    },
  }),
];

const to = { permission: 'pm.managed_care_auth.update' } as const;
const link = '/pm/authorizations/{prior_authorization_id}';

export const authorizations: Feature = {
  aggregates: [authorization],
  views: [stateView('authorizations', authorization, (state) => [state])],
  entities: [authorizationEntity],
  routes,
  jobs: [warnOfExpiry],
  consumers: [consumer('authorizations', reactions)],
  notices: [
    notice(priorAuthRequired, { title: "A service needs the payer's authorization", link, to }),
    notice(priorAuthReceived, { title: 'A payer answered a request for authorization', link, to }),
    notice(pmAuthExpiring, {
      title: 'An authorization expires on {expiration_date}',
      link: '/pm/authorizations/{authorization_id}',
      to,
    }),
  ],
};
