import {
  ById,
  Choice,
  Id,
  Key,
  Label,
  Line,
  procedureApproved,
  procedureExecutionCompleted,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  actorOf,
  derivedId,
  type Feature,
  knownMember,
  notice,
  plainRows,
  recordOf,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { policy } from '../policies/policy.ts';
import { addEvidence } from '../requirements/recording.ts';
import { checkRequirements, RequirementIds } from '../requirements/requirement.ts';
import { assignToEveryone } from '../staff/member.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import { COURSE_DEFAULTS, course, offered, revised } from '../training/course.ts';
import { gapRoutes, leastCompletion } from './gaps.ts';
import { approve, type Details, drafted, procedure, procedureStatuses, retire, revise } from './procedure.ts';
import { run } from './run.ts';
import { runEntity, runRoutes } from './run-routes.ts';

const { Optional } = Type;

const details = {
  title: Line(150),
  category: Key,
  steps: Type.Array(Line(500), { minItems: 1, maxItems: 50 }),
  due_days: Optional(Type.Integer({ minimum: 0, maximum: 365, description: 'How long a run may take' })),
  policy_id: Optional(Id),
  requirement_ids: Optional(RequirementIds),
  needs_training: Optional(Type.Boolean()),
  owner_user_id: Optional(Id),
};

const procedureEntity = collection(
  Shape({
    procedure_id: Id,
    organization_id: Id,
    ...details,
    status: Label(procedureStatuses),
    approved_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'gr_procedure',
    label: 'Procedure',
    path: '/procedures',
    idField: 'procedure_id',
    notFound: 'PROCEDURE_NOT_FOUND',
    permissions: { view: 'gr.self.view', update: 'gr.procedures.update' },
    table: (db) => db.procedures,
    present: plainRows,
    list: { summary: 'List procedures', filters: { status: Choice(procedureStatuses) }, orderBy: [{ title: 'asc' }] },
  },
);

async function checkLinks(work: Work, { policy_id, requirement_ids, owner_user_id }: Partial<Details>): Promise<void> {
  await checkRequirements(work, requirement_ids);
  if (policy_id) await work.load(policy, policy_id);
  if (owner_user_id) await work.load(knownMember, owner_user_id);
}

/** Its own, and those of the policy that it carries out. */
async function requirementsOf({ load }: Work, procedureId: string): Promise<string[]> {
  const { requirement_ids, policy_id } = await load(procedure, procedureId);
  return [...requirement_ids, ...(policy_id ? (await load(policy, policy_id)).requirement_ids : [])];
}

const courseIdOf = (procedureId: string) => derivedId(procedureId, 'course');

export const procedureReactions = [
  react(procedureApproved, async ({ payload: { procedure_id: id } }, work) => {
    await addEvidence(work, await requirementsOf(work, id), { kind: 'procedure', source_id: id });
    const { needs_training, title, requirement_ids, status } = await work.load(procedure, id);
    if (!needs_training || status !== 'approved' || (await work.find(course, courseIdOf(id)))) return;
    const taught = { title: `Procedure: ${title}`, audience: 'everyone', is_self_attested: true, requirement_ids };
    await work.append(course, courseIdOf(id), offered({ ...COURSE_DEFAULTS, ...taught }));
    work.schedule(assignToEveryone, {});
  }),
  react(procedureExecutionCompleted, async ({ payload }, work) =>
    addEvidence(work, await requirementsOf(work, payload.procedure_id), {
      kind: 'procedure_run',
      source_id: payload.execution_id,
    }),
  ),
];

const acting = {
  method: 'POST',
  permission: 'gr.procedures.approve',
  params: ById,
  target: procedure,
  response: procedureEntity.Record,
} as const;

const routes = [
  procedureEntity.list,

  command({
    method: 'POST',
    path: '/procedures',
    summary: 'Draft a procedure',
    permission: 'gr.procedures.create',
    body: Shape(details),
    status: 201,
    writes: procedureEntity,
    response: procedureEntity.Record,
    async handle({ body }, work) {
      await checkLinks(work, body);
      const defaults = { due_days: 1, requirement_ids: [], needs_training: false, owner_user_id: actorOf(work) };
      return recordOf(work, await work.append(procedure, work.newId(), drafted({ ...defaults, ...body })));
    },
  }),

  command({
    ...acting,
    method: 'PATCH',
    path: '/procedures/:id',
    summary: 'Change a draft',
    permission: 'gr.procedures.update',
    body: Shape(Type.Partial(Shape(details)).properties),
    writes: procedureEntity,
    async handle({ params, body }, work) {
      await checkLinks(work, body);
      return recordOf(work, await work.execute(procedure, params.id, revise, body));
    },
  }),

  command({
    ...acting,
    path: '/procedures/:id/approve',
    summary: 'Let a procedure be used. If it needs training, everyone gets a course for it',
    handle: async ({ params }, work) =>
      recordOf(work, await work.execute(procedure, params.id, approve, actorOf(work))),
  }),

  command({
    ...acting,
    path: '/procedures/:id/retire',
    summary: 'Let no more runs of a procedure begin, and end its course',
    async handle({ params: { id } }, work) {
      const outcome = await work.execute(procedure, id, retire, undefined);
      if (await work.find(course, courseIdOf(id))) {
        await work.append(course, courseIdOf(id), revised({ is_active: false }));
        work.schedule(assignToEveryone, {});
      }
      return recordOf(work, outcome);
    },
  }),
];

const toOwner = { link: '/gr/procedures/{procedure_id}', to: { users: ['owner_user_id'] } } as const;

export const procedures: Feature = {
  aggregates: [procedure, run],
  views: [stateView('procedures', procedure, (state) => [state]), stateView('procedure_runs', run, (state) => [state])],
  entities: [procedureEntity, runEntity],
  routes: [...routes, ...runRoutes, ...gapRoutes],
  moduleSettings: [leastCompletion],
  notices: [
    notice(procedureApproved, {
      title: 'A procedure was approved',
      ...toOwner,
      to: { ...toOwner.to, roles: ['compliance_officer'] },
    }),
    notice(procedureExecutionCompleted, {
      title: 'A procedure of yours was carried out',
      ...toOwner,
      once: { per: ['procedure_id'], minutes: 1440 },
    }),
  ],
};
