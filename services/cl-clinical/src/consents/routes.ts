import {
  ById,
  Choice,
  consentPurposes,
  Id,
  Instant,
  IsoDate,
  Label,
  Line,
  protectedCategories,
  recipientTypes,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  addMinutes,
  invalid,
  knownMember,
  moduleSetting,
  plainRows,
  recordOf,
  refuse,
  settingOf,
  todayAt,
} from '@hearth/platform';
import { Type } from 'typebox';
import { chart, chartOf, consentsListed, emergencyListed } from '../charts/chart.ts';
import { raise } from '../notifications/dispatch.ts';
import { collection, command, route } from '../toolkit.ts';
import { consent, emergency, emergencyOpened, grant, isInForce, review, revoke, signers } from './consent.ts';

const { Optional } = Type;

const MAX_IN_FORCE = 50;
/** A few lapsed ones stay on the chart's list, so that a refusal can say "revoked" or "expired". */
const LAPSED_KEPT = 10;

export const emergencyMinutes = moduleSetting({
  key: 'cl.emergency_access_minutes',
  description: 'How long emergency access to a chart lasts',
  default: 60,
  minimum: 5,
  maximum: 720,
});

export const Categories = Type.Array(Choice(protectedCategories), {
  minItems: 1,
  uniqueItems: true,
  maxItems: protectedCategories.length,
});

export const consentEntity = collection(
  Shape({
    consent_id: Id,
    organization_id: Id,
    chart_id: Id,
    recipient_type: Label(recipientTypes),
    recipient_ids: Type.Array(Id),
    recipient_name: Optional(Line(200)),
    purposes: Type.Array(Label(consentPurposes)),
    categories: Type.Array(Label(protectedCategories)),
    signer: Optional(Label(signers)),
    signed_on: Optional(IsoDate),
    granted_at: Instant,
    expires_on: IsoDate,
    revoked_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'cl_consent',
    label: 'Consent',
    path: '/consents',
    idField: 'consent_id',
    notFound: 'CONSENT_NOT_FOUND',
    permissions: { view: 'cl.consents.view', update: 'cl.consents.update' },
    subjectOf: ({ chart_id }) => chart_id,
    table: (db) => db.consents,
    present: plainRows,
    list: {
      summary: 'List consents, latest first',
      filters: { chart_id: Id, recipient_type: Choice(recipientTypes) },
      orderBy: [{ granted_at: 'desc' }],
    },
  },
);

const emergencyStatuses = ['pending', 'justified', 'unjustified'] as const;

export const emergencyEntity = collection(
  Shape({
    emergency_access_id: Id,
    organization_id: Id,
    chart_id: Id,
    opened_by: Id,
    opened_at: Instant,
    expires_at: Instant,
    reason: Optional(Text(2000)),
    status: Label(emergencyStatuses),
    reviewed_by: Optional(Id),
    reviewed_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'cl_emergency_access',
    label: 'Emergency access',
    path: '/emergency-accesses',
    idField: 'emergency_access_id',
    notFound: 'EMERGENCY_ACCESS_NOT_FOUND',
    permissions: { view: 'cl.emergency_access.view', update: 'cl.emergency_access.review' },
    auditsReads: true,
    subjectOf: ({ chart_id }) => chart_id,
    table: (db) => db.emergency_accesses,
    present: plainRows,
    list: {
      summary: 'List emergency accesses, latest first',
      filters: { chart_id: Id, status: Choice(emergencyStatuses) },
      orderBy: [{ opened_at: 'desc' }],
    },
  },
);

const ofConsent = { method: 'POST', writes: consentEntity, response: consentEntity.Record } as const;
const ofEmergency = { method: 'POST', writes: emergencyEntity, response: emergencyEntity.Record } as const;

export const routes = [
  consentEntity.list,
  emergencyEntity.list,
  command({
    ...ofConsent,
    path: '/consents',
    summary: "Record a patient's written consent to the disclosure of substance-use records",
    permission: 'cl.consents.create',
    body: Shape({
      chart_id: Id,
      recipient_type: Choice(recipientTypes),
      recipient_ids: Optional(
        Type.Array(Id, {
          maxItems: 50,
          uniqueItems: true,
          description: 'Users, payers or API keys. Without any: all staff, or all payers',
        }),
      ),
      recipient_name: Optional(Line(200)),
      purposes: Type.Array(Choice(consentPurposes), {
        minItems: 1,
        uniqueItems: true,
        maxItems: consentPurposes.length,
      }),
      categories: Categories,
      signer: Optional(Choice(signers)),
      signed_on: Optional(IsoDate),
      expires_on: IsoDate,
    }),
    status: 201,
    async handle({ body: { recipient_ids = [], signer = 'patient', ...body } }, work) {
      const [{ chart_id, consentIds }, today] = [await chartOf(work, body.chart_id), await todayAt(work, undefined)];
      if (body.recipient_type === 'care_team' || body.recipient_type === 'application')
        await Promise.all(recipient_ids.map((id) => work.load(knownMember, id)));
      const earlier = await Promise.all(consentIds.map((id) => work.load(consent, id)));
      const { inForce = [], lapsed = [] } = Object.groupBy(earlier, (each) =>
        isInForce(each, today) ? 'inForce' : 'lapsed',
      );
      if (inForce.length >= MAX_IN_FORCE) throw refuse('CHART_LIMIT_REACHED', { max_consents: MAX_IN_FORCE });
      const id = work.newId();
      const kept = [...lapsed.slice(-LAPSED_KEPT), ...inForce].map(({ consent_id }) => consent_id);
      await work.append(chart, chart_id, consentsListed({ consentIds: [...kept, id] }));
      const terms = { ...body, chart_id, recipient_ids, signer, signed_on: body.signed_on ?? today };
      return recordOf(work, await work.start(consent, id, grant, { ...terms, id, today }));
    },
  }),

  command({
    ...ofConsent,
    path: '/consents/:id/revoke',
    summary: 'Revoke a consent, from this moment',
    permission: 'cl.consents.update',
    params: ById,
    body: Shape({}),
    async handle({ params: { id } }, work) {
      const { chart_id } = await chartOf(work, (await work.load(consent, id)).chart_id);
      return recordOf(work, await work.execute(consent, id, revoke, chart_id));
    },
  }),

  route({
    ...ofEmergency,
    path: '/emergency-accesses',
    summary: 'Break the glass: read all of one chart for a medical emergency. Supervisors are alerted',
    permission: 'cl.emergency_access.create',
    body: Shape({ chart_id: Id, reason: Text(2000) }),
    status: 201,
    handle: ({ body }, { transact, member }) =>
      transact(async (work) => {
        const { chart_id } = await chartOf(work, body.chart_id);
        if (!member.session) throw refuse('SESSION_REQUIRED');
        const reason = body.reason.trim();
        if (reason.length < 10) throw invalid([{ field: 'reason', problem: 'must say what the emergency is' }]);
        const [id, opened_by] = [work.newId(), actorOf(work)];
        const expires_at = addMinutes(work.now, await settingOf(work, emergencyMinutes));
        await work.append(chart, chart_id, emergencyListed({ userId: opened_by, id }));
        raise(work, 'break_glass', { chart_id, source_record_id: id });
        const facts = { emergency_access_id: id, chart_id, opened_by, expires_at };
        return recordOf(
          work,
          await work.append(emergency, id, emergencyOpened(facts, { subjectId: chart_id, details: { reason } })),
        );
      }),
  }),

  command({
    ...ofEmergency,
    path: '/emergency-accesses/:id/review',
    summary: "Judge someone else's emergency access. If it was not justified, it ends at once",
    permission: 'cl.emergency_access.review',
    params: ById,
    body: Shape({ is_justified: Type.Boolean() }),
    handle: async ({ params, body }, work) =>
      recordOf(
        work,
        await work.execute(emergency, params.id, review, { by: actorOf(work), isJustified: body.is_justified }),
      ),
  }),
];
