import {
  ById,
  Choice,
  Id,
  Instant,
  Label,
  Line,
  procedureGapIdentified,
  qiProjectCreated,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  aggregate,
  derivedId,
  type Feature,
  fromJson,
  internal,
  knownMember,
  notice,
  plain,
  recordOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { procedure } from '../procedures/procedure.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import {
  advance,
  complete,
  created,
  type Details,
  Measurement,
  measure,
  phases,
  project,
  projectStatuses,
  proposed,
  Reading,
  revise,
} from './project.ts';

const { Optional } = Type;

const Prose = Type.String({ minLength: 1, maxLength: 4000 });
const Measurements = Type.Array(Measurement);
const details = {
  title: Line(200),
  problem: Prose,
  owner_user_id: Optional(Id),
  measure: Optional(Line(200)),
  baseline: Optional(Reading),
  target: Optional(Reading),
};

const projectEntity = collection(
  Shape({
    qi_project_id: Id,
    organization_id: Id,
    ...details,
    procedure_id: Optional(Id),
    status: Label(projectStatuses),
    phase: Optional(Label(phases)),
    measurements: Measurements,
    outcome: Optional(Prose),
    created_at: Instant,
    version: Version,
  }),
  {
    type: 'gr_qi_project',
    label: 'Quality project',
    path: '/qi-projects',
    idField: 'qi_project_id',
    notFound: 'QI_PROJECT_NOT_FOUND',
    permissions: { view: 'gr.quality.view', update: 'gr.quality.update' },
    table: (db) => db.qi_projects,
    present: (rows) => rows.map((row) => ({ ...plain(row), measurements: fromJson(Measurements, row.measurements) })),
    list: {
      summary: 'List quality improvement projects, latest first',
      filters: { status: Choice(projectStatuses), procedure_id: Id },
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

function propose({ append, newId }: Work, proposal: Details) {
  const project_id = newId();
  return append(project, project_id, proposed(proposal), created({ project_id }));
}

const taken = internal('gr_gap_taken_up').of<{ projectId: string }>();

/** A procedure's latest project. */
const gapProject = aggregate<string>('gap_project').startsWith(taken, ({ data }) => data.projectId);

/** A procedure has one project at a time, however often its gap is reported. */
export const takeUpGap = react(
  procedureGapIdentified,
  async ({ payload: { procedure_id, completion_rate_pct, overdue_count } }, work) => {
    const key = derivedId(procedure_id, 'gap');
    const latest = await work.find(gapProject, key);
    if (latest && (await work.load(project, latest)).status !== 'completed') return;
    const { title, owner_user_id } = await work.load(procedure, procedure_id);
    const { state } = await propose(work, {
      title: `Follow the procedure: ${title}`,
      problem: `${completion_rate_pct}% of its runs were completed. Overdue: ${overdue_count}.`,
      measure: 'Percent of runs completed',
      baseline: completion_rate_pct,
      procedure_id,
      owner_user_id,
    });
    await work.append(gapProject, key, taken({ projectId: state.qi_project_id }));
  },
);

const acting = {
  method: 'POST',
  permission: 'gr.quality.update',
  params: ById,
  target: project,
  response: projectEntity.Record,
} as const;

export const quality: Feature = {
  aggregates: [project, gapProject],
  views: [stateView('qi_projects', project, (state) => [state])],
  entities: [projectEntity],
  notices: [
    notice(qiProjectCreated, {
      title: 'A quality project was proposed',
      link: '/gr/qi-projects/{project_id}',
      to: { permission: 'gr.quality.update' },
    }),
  ],
  routes: [
    projectEntity.list,
    command({
      method: 'POST',
      path: '/qi-projects',
      summary: 'Propose a quality improvement project',
      permission: 'gr.quality.create',
      body: Shape(details),
      status: 201,
      writes: projectEntity,
      response: projectEntity.Record,
      async handle({ body }, work) {
        if (body.owner_user_id) await work.load(knownMember, body.owner_user_id);
        return recordOf(work, await propose(work, body));
      },
    }),

    command({
      ...acting,
      method: 'PATCH',
      path: '/qi-projects/:id',
      summary: 'Change a project that is not completed',
      body: Shape(Type.Partial(Shape(details)).properties),
      writes: projectEntity,
      async handle({ params, body }, work) {
        if (body.owner_user_id) await work.load(knownMember, body.owner_user_id);
        return recordOf(work, await work.execute(project, params.id, revise, body));
      },
    }),

    command({
      ...acting,
      path: '/qi-projects/:id/advance',
      summary: 'Begin a project, or move it to the next of plan, do, study and act',
      handle: async ({ params }, work) => recordOf(work, await work.execute(project, params.id, advance, undefined)),
    }),

    command({
      ...acting,
      path: '/qi-projects/:id/measure',
      summary: "Record a day's value of the measure, in place of any for that day",
      body: Measurement,
      handle: async ({ params, body }, work) =>
        recordOf(
          work,
          await work.execute(project, params.id, measure, { ...body, today: await todayAt(work, undefined) }),
        ),
    }),

    command({
      ...acting,
      path: '/qi-projects/:id/complete',
      summary: 'End a project, and say what came of it',
      body: Shape({ outcome: Prose }),
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(project, params.id, complete, body.outcome)),
    }),
  ],
};
