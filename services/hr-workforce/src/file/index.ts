import {
  actionAssigned,
  ById,
  type Envelope,
  enrollmentOverdue,
  Id,
  Instant,
  itAssetAssigned,
  Label,
  Page,
  paging,
  pmTimeOffApproved,
  Shape,
  trainingCompleted,
} from '@hearth/contracts';
import { aggregate, type Feature, found, internal, pageOf, plainRows, type Row, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import type { file_entriesModel } from '../../prisma/generated/models.ts';
import { creditTraining } from '../credentials/index.ts';
import { employee } from '../employees/employee.ts';
import { query, react, stateView } from '../toolkit.ts';

const kinds = [
  'equipment_issued',
  'action_assigned',
  'provider_time_off',
  'training_overdue',
  'training_completed',
] as const;

type Entry = Row<file_entriesModel>;

const noted = internal('hr_file_entry_noted').of<Entry>();
const entry = aggregate<Entry>('file_entry').startsWith(noted, ({ data }) => data);

/** Other cores also name users who are not employees, and those have no file. */
async function note(
  work: Work,
  { event_id, metadata }: Envelope<unknown>,
  kind: (typeof kinds)[number],
  employee_id: string,
  source_id: string,
) {
  if (!(await work.find(employee, employee_id))) return;
  const facts = { file_entry_id: event_id, employee_id, kind, source_id, noted_at: metadata.timestamp };
  await work.start(entry, event_id, (existing) => (existing ? [] : [noted(facts)]), undefined);
}

export const fileReactions = [
  react(itAssetAssigned, (event, work) =>
    note(work, event, 'equipment_issued', event.payload.employee_id, event.payload.asset_id),
  ),
  react(actionAssigned, (event, work) =>
    note(work, event, 'action_assigned', event.payload.assigned_to, event.payload.action_id),
  ),
  react(pmTimeOffApproved, (event, work) =>
    note(work, event, 'provider_time_off', event.payload.provider_id, event.payload.time_off_id),
  ),
  react(enrollmentOverdue, (event, work) =>
    note(work, event, 'training_overdue', event.payload.employee_profile_id, event.payload.course_id),
  ),
  react(trainingCompleted, async (event, work) => {
    await note(work, event, 'training_completed', event.payload.employee_profile_id, event.payload.course_id);
    await creditTraining(work, event.payload);
  }),
];

export const file: Feature = {
  aggregates: [entry],
  views: [stateView('file_entries', entry, (state) => [state])],
  routes: [
    query({
      path: '/employees/:id/file-entries',
      summary: 'List what other cores have told of an employee, latest first',
      permission: 'hr.performance.read',
      params: ById,
      query: Shape(paging),
      response: Page({
        file_entries: Type.Array(Shape({ file_entry_id: Id, kind: Label(kinds), source_id: Id, noted_at: Instant })),
      }),
      async handle({ params, query }, db) {
        const [where, { window, counts }] = [{ employee_id: params.id }, pageOf(query)];
        found(await db.employees.findFirst({ where }), 'EMPLOYEE_NOT_FOUND');
        const rows = await db.file_entries.findMany({
          where,
          orderBy: [{ noted_at: 'desc' }, { file_entry_id: 'desc' }],
          ...window,
        });
        return { file_entries: plainRows(rows), ...counts(await db.file_entries.count({ where })) };
      },
    }),
  ],
};
