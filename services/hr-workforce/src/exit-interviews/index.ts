import { exitInterviewCompleted, Id, Instant, Line, Shape, Text, Version } from '@hearth/contracts';
import {
  about,
  aggregate,
  derivedId,
  type Feature,
  plainRows,
  published,
  type Row,
  recordOf,
  refuse,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { exit_interviewsModel } from '../../prisma/generated/models.ts';
import { checklist, tick } from '../checklists/checklist.ts';
import { ofEmployee } from '../employees/employee.ts';
import { collection, command, react, stateView } from '../toolkit.ts';

const { Optional } = Type;

const completed = published(exitInterviewCompleted).withPersonal<{ reason_for_leaving: string; comments?: string }>();

const interview = aggregate<Row<exit_interviewsModel>>('exit_interview').startsWith(
  completed,
  ({ data: { offboarding_instance_id, ...data }, personal, recordedAt }) => ({
    ...data,
    ...personal,
    offboarding_id: offboarding_instance_id,
    completed_at: recordedAt,
  }),
);

const interviewEntity = collection(
  Shape({
    exit_interview_id: Id,
    organization_id: Id,
    employee_id: Id,
    offboarding_id: Id,
    reason_for_leaving: Optional(Line(500)),
    comments: Optional(Text(4000)),
    would_recommend: Type.Boolean(),
    completed_at: Instant,
    version: Version,
  }),
  {
    type: 'hr_exit_interview',
    label: 'Exit interview',
    path: '/exit-interviews',
    idField: 'exit_interview_id',
    notFound: 'EXIT_INTERVIEW_NOT_FOUND',
    permissions: { view: 'hr.exit_interviews.read', update: 'hr.exit_interviews.update' },
    ...ofEmployee,
    table: (db) => db.exit_interviews,
    present: plainRows,
    list: {
      summary: 'List exit interviews, latest first',
      filters: { employee_id: Id, would_recommend: Type.Boolean() },
      orderBy: [{ completed_at: 'desc' }],
    },
  },
);

export const tickInterview = react(exitInterviewCompleted, ({ payload }, { execute }) =>
  execute(checklist, payload.offboarding_instance_id, tick, 'exit_interview'),
);

export const exitInterviews: Feature = {
  aggregates: [interview],
  views: [stateView('exit_interviews', interview, (state) => [state])],
  entities: [interviewEntity],
  routes: [
    interviewEntity.list,
    command({
      method: 'POST',
      path: '/exit-interviews',
      summary: "Record a leaver's interview, against their offboarding checklist",
      permission: 'hr.exit_interviews.create',
      body: Shape({
        offboarding_id: Id,
        reason_for_leaving: Line(500),
        would_recommend: Type.Boolean(),
        comments: Optional(Text(4000)),
      }),
      status: 201,
      writes: interviewEntity,
      response: interviewEntity.Record,
      async handle({ body: { offboarding_id, would_recommend, ...said } }, work) {
        const { kind, employee_id } = await work.load(checklist, offboarding_id);
        if (kind !== 'offboarding') throw refuse('CHECKLIST_NOT_FOUND');
        const id = derivedId(offboarding_id, 'interview');
        if (await work.find(interview, id)) throw refuse('EXIT_INTERVIEW_EXISTS', { exit_interview_id: id });
        const facts = { exit_interview_id: id, employee_id, offboarding_instance_id: offboarding_id, would_recommend };
        return recordOf(work, await work.append(interview, id, completed(facts, about(employee_id, said))));
      },
    }),
  ],
};
