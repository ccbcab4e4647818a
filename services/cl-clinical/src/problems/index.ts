import { Choice, DiagnosisCode, Id, Instant, IsoDate, Label, Line, Shape } from '@hearth/contracts';
import { type Feature, outOfRange, plain, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { command, stateView } from '../toolkit.ts';
import { add, problem, problemStatuses, reactivate, resolve } from './problem.ts';

const { Optional } = Type;

const { entity, list, creating, changing } = chartRecords(
  Shape({
    problem_id: Id,
    ...entryFields,
    status: Label(problemStatuses),
    icd10_code: Optional(DiagnosisCode),
    description: Optional(Line(200)),
    onset_on: Optional(IsoDate),
    resolved_at: Optional(Instant),
  }),
  {
    type: 'cl_problem',
    label: 'Problem',
    path: '/problems',
    idField: 'problem_id',
    notFound: 'PROBLEM_NOT_FOUND',
    permissions: chartPermissions,
    category: 'diagnoses',
    table: (db) => db.problems,
    present: (row) => plain(row),
    filters: { status: Choice(problemStatuses) },
  },
);

const ofProblem = { ...changing, target: problem, body: Shape({}) };

export const problems: Feature = {
  aggregates: [problem],
  views: [stateView('problems', problem, (state) => [state])],
  entities: [entity],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Add a diagnosis to the problem list',
      body: Shape({
        ...onChart,
        icd10_code: DiagnosisCode,
        description: Line(200),
        onset_on: Optional(IsoDate),
        status: Optional(Choice(problemStatuses)),
      }),
      async handle({ body: { status, ...body } }, work) {
        const [{ chart_id }, problem_id] = [await chartOf(work, body.chart_id), work.newId()];
        const refusal =
          body.onset_on && outOfRange('onset_on', body.onset_on, '1900-01-01', await todayAt(work, undefined));
        if (refusal) throw refusal;
        const added = await work.start(problem, problem_id, add, { ...body, chart_id, problem_id });
        return entryRecord(
          work,
          status === 'resolved' ? await work.execute(problem, problem_id, resolve, undefined) : added,
        );
      },
    }),
    command({
      ...ofProblem,
      path: '/problems/:id/resolve',
      summary: 'Mark a problem as resolved',
      handle: async ({ params }, work) => entryRecord(work, await work.execute(problem, params.id, resolve, undefined)),
    }),
    command({
      ...ofProblem,
      path: '/problems/:id/reactivate',
      summary: 'Put a resolved problem back on the list',
      handle: async ({ params }, work) =>
        entryRecord(work, await work.execute(problem, params.id, reactivate, undefined)),
    }),
  ],
};
