import {
  Choice,
  clRestraintEventDocumented,
  Id,
  Instant,
  Label,
  Shape,
  Text,
  tellsOfSubstanceUse,
} from '@hearth/contracts';
import {
  addMinutes,
  aggregate,
  type Feature,
  internal,
  jurisdictionOf,
  knownMember,
  knownSite,
  plain,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { restraintsModel } from '../../prisma/generated/models.ts';
import { chartOf } from '../charts/chart.ts';
import { entryOf, pastInstant, type Sealed, sealed } from '../charts/entry.ts';
import { chartRecords, entryFields, entryRecord, onChart, Prose } from '../charts/records.ts';
import { incidentPermissions } from '../incidents/index.ts';
import { raise } from '../notifications/dispatch.ts';
import { command, stateView, timer } from '../toolkit.ts';

// 42 CFR 482.13(e): it takes an order, and the patient is seen face to face within the hour.

const { Optional } = Type;

const restraintTypes = ['restraint', 'seclusion'] as const;
const statuses = ['in_progress', 'awaiting_evaluation', 'closed'] as const;

type Restraint = Row<restraintsModel>;
type Facts = Pick<
  Restraint,
  'chart_id' | 'site_id' | 'restraint_type' | 'ordered_by' | 'started_at' | 'ended_at' | 'evaluation_due_at'
>;

const begun = internal('cl_restraint_begun').of<Facts>().withPersonal<Sealed<{ reason: string }>>();
const documented = published(clRestraintEventDocumented);
const ended = internal('cl_restraint_ended').of<{ ended_at: string }>();
const evaluated = internal('cl_restraint_evaluated')
  .of<{ evaluated_at: string }>()
  .withPersonal<Sealed<{ findings: string }>>();

const withStatus = (state: Omit<Restraint, 'status'>): Restraint => ({
  ...state,
  status: !state.ended_at ? 'in_progress' : state.evaluated_at ? 'closed' : 'awaiting_evaluation',
});

const restraint = aggregate<Restraint>('restraint', {
  notFound: 'RESTRAINT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(begun, (event) =>
    withStatus({ restraint_id: event.streamId, ...entryOf(event), ...event.data, ...event.personal }),
  )
  .on(documented)
  .on(ended, (state, { data }) => withStatus({ ...state, ...data }))
  .on(evaluated, (state, { data, personal, userId }) =>
    withStatus({ ...state, ...data, ...personal, evaluated_by: userId }),
  );

const end = (state: Restraint, at: string | undefined, now: string) =>
  state.ended_at
    ? refuse('CHART_ENTRY_CLOSED')
    : [ended({ ended_at: pastInstant('ended_at', at ?? now, now, state.started_at) })];

function evaluate(
  state: Restraint,
  { findings, evaluated_at: at }: { findings: string; evaluated_at?: string },
  now: string,
) {
  if (state.evaluated_at) return refuse('CHART_ENTRY_CLOSED');
  const evaluated_at = pastInstant('evaluated_at', at ?? now, now, state.started_at);
  return [
    evaluated({ evaluated_at }, sealed(state, { findings }, state.is_protected || tellsOfSubstanceUse(findings))),
  ];
}

const facts = { site_id: Optional(Id), ordered_by: Id, started_at: Instant, ended_at: Optional(Instant) };

const { entity, list, creating, changing } = chartRecords(
  Shape({
    restraint_id: Id,
    ...entryFields,
    restraint_type: Label(restraintTypes),
    status: Label(statuses),
    ...facts,
    reason: Optional(Text(5000)),
    evaluation_due_at: Instant,
    evaluated_at: Optional(Instant),
    evaluated_by: Optional(Id),
    findings: Optional(Text(5000)),
  }),
  {
    type: 'cl_restraint',
    label: 'Restraint',
    path: '/restraints',
    idField: 'restraint_id',
    notFound: 'RESTRAINT_NOT_FOUND',
    permissions: incidentPermissions,
    category: 'notes',
    table: (db) => db.restraints,
    present: (row) => plain(row),
    filters: { status: Choice(statuses) },
  },
);

const checkEvaluation = timer<{ id: string }>('check_restraint_evaluation', async ({ id }, work) => {
  const { evaluated_at, chart_id } = await work.load(restraint, id);
  if (!evaluated_at) raise(work, 'restraint_evaluation_overdue', { chart_id, source_record_id: id });
});

export const restraints: Feature = {
  aggregates: [restraint],
  views: [stateView('restraints', restraint, (state) => [state])],
  entities: [entity],
  jobs: [checkEvaluation],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Document a restraint or a seclusion, which opens an incident in governance',
      body: Shape({ ...onChart, restraint_type: Choice(restraintTypes), ...facts, reason: Prose(5000) }),
      async handle({ body: { reason, is_protected, ...body } }, work) {
        const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
        await work.load(knownMember, body.ordered_by);
        if (body.site_id) await work.load(knownSite, body.site_id);
        const started_at = pastInstant('started_at', body.started_at, work.now);
        const ended_at = body.ended_at && pastInstant('ended_at', body.ended_at, work.now, started_at);
        const { restraint_evaluation_minutes = 60 } = (await jurisdictionOf(work, body.site_id)).clinical;
        const evaluation_due_at = addMinutes(started_at, restraint_evaluation_minutes);
        work.schedule(checkEvaluation, { id }, evaluation_due_at);
        const outcome = await work.append(
          restraint,
          id,
          begun(
            { ...body, chart_id, started_at, ended_at, evaluation_due_at },
            sealed({ chart_id }, { reason }, is_protected || tellsOfSubstanceUse(reason)),
          ),
          documented({ chart_id, restraint_type: body.restraint_type }),
        );
        return entryRecord(work, outcome);
      },
    }),

    command({
      ...changing,
      path: '/restraints/:id/end',
      summary: 'Record that the patient was released',
      target: restraint,
      body: Shape({ ended_at: Optional(Instant) }),
      handle: async ({ params, body }, work) =>
        entryRecord(work, await work.execute(restraint, params.id, end, body.ended_at)),
    }),

    command({
      ...changing,
      path: '/restraints/:id/evaluate',
      summary: 'Record the face-to-face evaluation',
      target: restraint,
      body: Shape({ findings: Prose(5000), evaluated_at: Optional(Instant) }),
      handle: async ({ params, body }, work) =>
        entryRecord(work, await work.execute(restraint, params.id, evaluate, body)),
    }),
  ],
};
