import { Choice, Id, Label, Shape } from '@hearth/contracts';
import { actorOf, type Feature, plain } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { raise } from '../notifications/dispatch.ts';
import { command, stateView } from '../toolkit.ts';
import { assess, assessment, bands, instrumentCodes } from './assessment.ts';

const { Optional } = Type;

const Answers = Type.Array(Type.Integer({ minimum: 0, maximum: 3 }), { maxItems: 9 });

const { entity, list, creating } = chartRecords(
  Shape({
    clinical_assessment_id: Id,
    ...entryFields,
    instrument_code: Label(instrumentCodes),
    answers: Answers,
    score: Optional(Type.Integer()),
    severity: Optional(Label(bands)),
    has_self_harm_answer: Optional(Type.Boolean()),
  }),
  {
    type: 'cl_assessment',
    label: 'Assessment',
    path: '/assessments',
    idField: 'clinical_assessment_id',
    notFound: 'CLINICAL_ASSESSMENT_NOT_FOUND',
    permissions: chartPermissions,
    category: 'test_results',
    table: (db) => db.assessments,
    present: (row) => plain(row),
    filters: { instrument_code: Choice(instrumentCodes) },
  },
);

export const assessments: Feature = {
  aggregates: [assessment],
  views: [stateView('assessments', assessment, (state) => [state])],
  entities: [entity],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Score a PHQ-9 or a GAD-7. Any thought of self-harm raises an alert',
      body: Shape({ ...onChart, instrument_code: Choice(instrumentCodes), answers: Answers }),
      async handle({ body }, work) {
        const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
        const outcome = await work.start(assessment, id, assess, { ...body, chart_id, id, by: actorOf(work) });
        if (outcome.state.has_self_harm_answer) raise(work, 'assessment_alert', { chart_id, source_record_id: id });
        return entryRecord(work, outcome);
      },
    }),
  ],
};
