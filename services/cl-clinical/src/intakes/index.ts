import { ById, Choice, Id, Instant, Key, Label, type PatientVisits, Shape, Text } from '@hearth/contracts';
import {
  actorOf,
  consumer,
  type Feature,
  found,
  invalid,
  jurisdictionOf,
  knownSite,
  plain,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf, idsOf } from '../charts/chart.ts';
import { fromPractice } from '../charts/practice.ts';
import { chartPermissions, chartRecords, Diagnoses, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { screening } from '../social-needs/needs.ts';
import { command, route, stateView } from '../toolkit.ts';
import { begin, elementsIn, type Findings, finalize, intake, intakeStatuses, revise } from './intake.ts';
import { leadReactions, leadScreening, origin, screeningOf } from './prefill.ts';

const { Optional } = Type;

const History = Optional(Text(10_000));

const findings = {
  chief_complaint: History,
  history_of_present_illness: History,
  medical_history: History,
  mental_health_history: History,
  substance_use_history: History,
  social_history: History,
  preliminary_diagnoses: Optional(Diagnoses),
  recommended_level_of_care: Optional(Key),
  sdoh_screening_id: Optional(Id),
};
const links = { site_id: Optional(Id), appointment_id: Optional(Id) };

const { entity, list, creating, changing } = chartRecords(
  Shape({
    intake_id: Id,
    ...entryFields,
    status: Label(intakeStatuses),
    ...links,
    lead_screening_id: Optional(Id),
    ...findings,
    finalized_at: Optional(Instant),
  }),
  {
    type: 'cl_intake',
    label: 'Intake',
    path: '/intakes',
    idField: 'intake_id',
    notFound: 'INTAKE_NOT_FOUND',
    permissions: chartPermissions,
    category: 'notes',
    hasDrafts: true,
    table: (db) => db.intakes,
    present: (row) => plain(row),
    filters: { status: Choice(intakeStatuses) },
  },
);

const requiredAt = async (work: Work, siteId: string | undefined) =>
  (await jurisdictionOf(work, siteId)).clinical.intake_required_elements ?? [];

async function checkScreening(work: Work, chartId: string, { sdoh_screening_id }: Findings): Promise<void> {
  if (!sdoh_screening_id) return;
  const { chart_id } = await work.load(screening, sdoh_screening_id);
  if (!idsOf(await chartOf(work, chartId)).includes(chart_id)) throw refuse('SOCIAL_SCREENING_NOT_FOUND');
}

export const intakes: Feature = {
  aggregates: [intake, leadScreening, origin],
  views: [stateView('intakes', intake, (state) => [state])],
  entities: [entity],
  consumers: [consumer('lead_screenings', leadReactions)],
  routes: [
    list,
    route({
      ...creating,
      summary: "Begin an intake. It starts from the level of care that the person's screening recommended",
      body: Shape({ ...onChart, ...links, ...findings }),
      async handle({ body: { chart_id: given, site_id, appointment_id, ...written } }, context) {
        const { chart_id, personId } = await context.inspect((work) => chartOf(work, given));
        if (appointment_id) {
          const visits = await fromPractice<PatientVisits>(
            context,
            context.member.organizationId,
            `/patients/${chart_id}/visits`,
          );
          if (!visits.appointments.some((each) => each.appointment_id === appointment_id))
            throw invalid([{ field: 'appointment_id', problem: "is not one of this patient's" }]);
        }
        return context.transact(async (work) => {
          if (site_id) await work.load(knownSite, site_id);
          await checkScreening(work, chart_id, written);
          const { lead_screening_id, ...prefilled } = (await screeningOf(work, personId)) ?? {};
          const command = {
            links: { chart_id, site_id, appointment_id, lead_screening_id },
            findings: { ...prefilled, ...written },
          };
          return entryRecord(work, await work.start(intake, work.newId(), begin, command));
        });
      },
    }),

    command({
      ...changing,
      method: 'PATCH',
      path: '/intakes/:id',
      summary: 'Change a draft intake',
      target: intake,
      body: Shape({ ...findings, is_protected: onChart.is_protected }),
      async handle({ params: { id }, body }, work) {
        await checkScreening(work, (await work.load(intake, id)).chart_id, body);
        return entryRecord(work, await work.execute(intake, id, revise, body));
      },
    }),

    route({
      method: 'GET',
      path: '/intakes/:id/elements',
      summary: 'Say which required elements an intake has',
      permission: chartPermissions.view,
      params: ById,
      query: Shape({
        required_elements: Optional(
          Type.String({
            pattern: '^[a-z0-9_,]*$',
            maxLength: 2000,
            description: "With commas between. By default, the jurisdiction's",
          }),
        ),
      }),
      response: Type.Record(Type.String(), Type.Boolean()),
      async handle({ params: { id }, query }, context) {
        found(await entity.spec.find(id, context), 'INTAKE_NOT_FOUND');
        return context.inspect(async (work) => {
          const state = await work.load(intake, id);
          return elementsIn(
            state,
            query.required_elements?.split(',').filter(Boolean) ?? (await requiredAt(work, state.site_id)),
          );
        });
      },
    }),

    command({
      ...changing,
      path: '/intakes/:id/finalize',
      summary: 'Sign off an intake that has all that its jurisdiction requires',
      permission: 'cl.notes.sign',
      target: intake,
      body: Shape({}),
      async handle({ params: { id } }, work) {
        const required = await requiredAt(work, (await work.load(intake, id)).site_id);
        return entryRecord(work, await work.execute(intake, id, finalize, { by: actorOf(work), required }));
      },
    }),
  ],
};
