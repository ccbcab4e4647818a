import {
  ById,
  Choice,
  grPolicyAssigned,
  Id,
  Instant,
  IsoDate,
  Key,
  Label,
  Line,
  Page,
  paging,
  policyAcknowledged,
  policyCreated,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  type Feature,
  found,
  notice,
  type Outcome,
  pageOf,
  plain,
  plainRows,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { addEvidence } from '../requirements/recording.ts';
import { checkRequirements, RequirementIds } from '../requirements/requirement.ts';
import { assignToEveryone, audiences } from '../staff/member.ts';
import { collection, command, eventView, query, react, route, stateView } from '../toolkit.ts';
import { acknowledge, acknowledgment, acknowledgmentStatuses, readingDays } from './acknowledgment.ts';
import {
  approve,
  approved,
  begun,
  created,
  draft,
  drafted,
  type Policy,
  policy,
  policyStatuses,
  retire,
  revised,
} from './policy.ts';

const { Optional } = Type;

const PolicyText = Type.String({ minLength: 1, maxLength: 20_000 });
const wording = { text: PolicyText, effective_date: IsoDate };
const details = {
  title: Line(200),
  category: Key,
  audience: Choice(audiences),
  requirement_ids: Optional(RequirementIds),
};

const policyEntity = collection(
  Shape({
    policy_id: Id,
    organization_id: Id,
    ...details,
    audience: Label(audiences),
    status: Label(policyStatuses),
    policy_version: Type.Integer(),
    effective_date: IsoDate,
    draft_text: Optional(PolicyText),
    draft_effective_date: Optional(IsoDate),
    version: Version,
  }),
  {
    type: 'gr_policy',
    label: 'Policy',
    path: '/policies',
    idField: 'policy_id',
    notFound: 'POLICY_NOT_FOUND',
    permissions: { view: 'gr.policies.view', update: 'gr.policies.update' },
    table: (db) => db.policies,
    present: plainRows,
    list: { summary: 'List policies', filters: { status: Choice(policyStatuses) }, orderBy: [{ title: 'asc' }] },
  },
);

const acknowledgmentEntity = collection(
  Shape({
    acknowledgment_id: Id,
    organization_id: Id,
    policy_id: Id,
    policy_title: Optional(Line(200)),
    policy_version: Type.Integer(),
    employee_id: Id,
    due_date: IsoDate,
    status: Label(acknowledgmentStatuses),
    acknowledged_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'gr_acknowledgment',
    label: 'Acknowledgment',
    path: '/acknowledgments',
    idField: 'acknowledgment_id',
    notFound: 'ACKNOWLEDGMENT_NOT_FOUND',
    permissions: { view: 'gr.acknowledgments.read', update: 'gr.policies.update' },
    subjectOf: ({ employee_id }) => employee_id,
    table: (db) => db.acknowledgments,
    async present(rows, db) {
      const where = { policy_id: { in: rows.map((row) => row.policy_id) } };
      const titles = await db.policies.findMany({ where, select: { policy_id: true, title: true } });
      return rows.map((row) => ({
        ...plain(row),
        policy_title: titles.find((each) => each.policy_id === row.policy_id)?.title,
      }));
    },
    list: {
      summary: 'List who has read which version of a policy, and who is to',
      filters: { policy_id: Id, employee_id: Id, status: Choice(acknowledgmentStatuses) },
      orderBy: [{ due_date: 'desc' }],
    },
  },
);

export const policyReactions = [
  react(policyCreated, async ({ payload: { policy_id } }, work) =>
    addEvidence(work, (await work.load(policy, policy_id)).requirement_ids, { kind: 'policy', source_id: policy_id }),
  ),
  react(policyAcknowledged, async ({ payload: { policy_id, employee_id, acknowledgment_id } }, work) =>
    addEvidence(work, (await work.load(policy, policy_id)).requirement_ids, {
      kind: 'acknowledgment',
      source_id: acknowledgment_id,
      employee_id,
    }),
  ),
];

function reassigning(work: Work, outcome: Outcome<Policy>) {
  work.schedule(assignToEveryone, {});
  return recordOf(work, outcome);
}

const PolicyVersion = Shape({
  policy_version: Type.Integer(),
  ...wording,
  approved_by: Optional(Id),
  approved_at: Instant,
});
const acting = {
  method: 'POST',
  permission: 'gr.policies.update',
  params: ById,
  target: policy,
  response: policyEntity.Record,
} as const;

const routes = [
  policyEntity.list,
  acknowledgmentEntity.list,
  acknowledgmentEntity.own('List the policies that you have read, or are to', 'employee_id'),

  command({
    method: 'POST',
    path: '/policies',
    summary: 'Draft a policy. Once it is approved, its audience is asked to acknowledge it',
    permission: 'gr.policies.create',
    body: Shape({ ...details, ...wording }),
    status: 201,
    writes: policyEntity,
    response: policyEntity.Record,
    async handle({ body: { text, requirement_ids = [], ...rest } }, work) {
      await checkRequirements(work, requirement_ids);
      const [policy_id, { category, effective_date }] = [work.newId(), rest];
      const told = created({ policy_id, category, effective_date, status: 'draft', created_by: actorOf(work) });
      return recordOf(
        work,
        await work.append(
          policy,
          policy_id,
          begun({ ...rest, requirement_ids }),
          drafted({ text, effective_date }),
          told,
        ),
      );
    },
  }),

  command({
    ...acting,
    method: 'PATCH',
    path: '/policies/:id',
    summary: 'Change what a policy is called, whom it is for and what it counts toward',
    body: Shape(Type.Partial(Shape(details)).properties),
    writes: policyEntity,
    async handle({ params, body }, work) {
      await checkRequirements(work, body.requirement_ids);
      return reassigning(work, await work.execute(policy, params.id, () => [revised(body)], undefined));
    },
  }),

  command({
    ...acting,
    path: '/policies/:id/draft',
    summary: 'Write the next version, in place of any draft. The one in force stays until this is approved',
    body: Shape(wording),
    handle: async ({ params, body }, work) => recordOf(work, await work.execute(policy, params.id, draft, body)),
  }),

  command({
    ...acting,
    path: '/policies/:id/approve',
    summary: 'Make the draft the next version, and ask its audience to acknowledge it',
    permission: 'gr.policies.approve',
    handle: async ({ params }, work) => reassigning(work, await work.execute(policy, params.id, approve, undefined)),
  }),

  command({
    ...acting,
    path: '/policies/:id/retire',
    summary: 'Take a policy out of force. Its versions and acknowledgments are kept',
    permission: 'gr.policies.approve',
    handle: async ({ params }, work) => reassigning(work, await work.execute(policy, params.id, retire, undefined)),
  }),

  query({
    path: '/policies/:id/versions',
    summary: "List a policy's approved versions, latest first. Any member may read them",
    permission: 'gr.self.view',
    params: ById,
    query: Shape(paging),
    response: Page({ versions: Type.Array(PolicyVersion) }),
    async handle({ params, query }, db) {
      const [where, { window, counts }] = [{ policy_id: params.id }, pageOf(query)];
      const { policy_version: total } = found(await db.policies.findFirst({ where }), 'POLICY_NOT_FOUND');
      const rows = await db.policy_versions.findMany({ where, orderBy: { policy_version: 'desc' }, ...window });
      return { versions: plainRows(rows), ...counts(total) };
    },
  }),

  route({
    method: 'POST',
    path: '/acknowledgments/:id/acknowledge',
    summary: 'Say that you have read this version of a policy',
    permission: 'gr.self.update',
    params: ById,
    response: acknowledgmentEntity.Record,
    handle: ({ params: { id } }, { transact, member }) =>
      transact(async (work) => {
        if (!member.session) throw refuse('SESSION_REQUIRED');
        const inForce = await work.load(policy, (await work.load(acknowledgment, id)).policy_id);
        return recordOf(work, await work.execute(acknowledgment, id, acknowledge, { by: member.userId, inForce }));
      }),
  }),
];

export const policies: Feature = {
  aggregates: [policy, acknowledgment],
  views: [
    stateView('policies', policy, (state) => [state]),
    stateView('acknowledgments', acknowledgment, (state) => [state]),
    eventView('policy_versions', policy, approved, ({ streamId, data, userId, recordedAt }) => [
      { policy_id: streamId, ...data, approved_by: userId, approved_at: recordedAt },
    ]),
  ],
  entities: [policyEntity, acknowledgmentEntity],
  routes,
  moduleSettings: [readingDays],
  notices: [
    notice(policyCreated, {
      title: 'A policy awaits approval',
      link: '/gr/policies/{policy_id}',
      to: { permission: 'gr.policies.approve' },
    }),
    notice(grPolicyAssigned, {
      title: 'You have a policy to read',
      link: '/gr/my-duties',
      to: { users: ['employee_id'] },
      once: { per: ['employee_id'], minutes: 60 },
    }),
  ],
};
