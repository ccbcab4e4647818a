import { Amount, ById, Choice, Id, IsoDate, Label, Shape, toAmount, Version } from '@hearth/contracts';
import {
  actorOf,
  aggregate,
  asDate,
  type Decision,
  type EventOf,
  type Feature,
  found,
  inAmounts,
  internal,
  plainRows,
  type Row,
  recordOf,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { contractor_time_entriesModel } from '../../prisma/generated/models.ts';
import { checkNear } from '../dates.ts';
import { collection, command, query, stateView } from '../toolkit.ts';
import { contractor, priceOf } from './contractor.ts';

const { Optional } = Type;

type Entry = Row<contractor_time_entriesModel>;

const entered =
  internal('hr_contractor_time_entered').of<Omit<Entry, 'time_entry_id' | 'approval_status' | 'decided_by'>>();
const decided = internal('hr_contractor_time_decided').of<{ approval_status: string; decided_by: string }>();

const entry = aggregate<Entry>('contractor_time_entry', { notFound: 'TIME_ENTRY_NOT_FOUND' })
  .startsWith(entered, ({ streamId, data }) => ({ time_entry_id: streamId, ...data, approval_status: 'pending' }))
  .on(decided, (state, { data }) => ({ ...state, ...data }));

/** An approved entry can still be rejected, which is how a mistake leaves the totals. */
const decide = (
  { approval_status: status }: Entry,
  verdict: { approval_status: string; decided_by: string },
): Decision<EventOf<typeof entry>> =>
  status === 'rejected' || status === verdict.approval_status ? wrongStatus({ status }) : [decided(verdict)];

const statuses = ['pending', 'approved', 'rejected'] as const;
const worked = {
  contractor_id: Id,
  work_date: IsoDate,
  hours: Type.Number({ minimum: 0.25, maximum: 24, multipleOf: 0.25 }),
};

const entryEntity = collection(
  Shape({
    time_entry_id: Id,
    organization_id: Id,
    ...worked,
    amount: Amount,
    approval_status: Label(statuses),
    entered_by: Id,
    decided_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'hr_contractor_time_entry',
    label: 'Contractor time entry',
    path: '/contractor-time-entries',
    idField: 'time_entry_id',
    notFound: 'TIME_ENTRY_NOT_FOUND',
    permissions: { view: 'hr.contractors.read', update: 'hr.contractors.update' },
    subjectOf: ({ contractor_id }) => contractor_id,
    table: (db) => db.contractor_time_entries,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: "List contractors' hours, latest first",
      filters: { contractor_id: Id, approval_status: Choice(statuses) },
      orderBy: [{ work_date: 'desc' }],
    },
  },
);

export const contractorTime: Feature = {
  aggregates: [entry],
  views: [stateView('contractor_time_entries', entry, (state) => [state])],
  entities: [entryEntity],
  routes: [
    entryEntity.list,
    command({
      method: 'POST',
      path: '/contractor-time-entries',
      summary: "Enter a day's hours, which are priced at that day's contract",
      permission: 'hr.contractors.update',
      body: Shape(worked),
      status: 201,
      writes: entryEntity,
      response: entryEntity.Record,
      async handle({ body }, work) {
        const amount_cents = found(
          priceOf(await work.load(contractor, body.contractor_id), body.work_date, body.hours),
          'NO_CONTRACT_THAT_DAY',
        );
        await checkNear(work, 'work_date', body.work_date, 10, 0);
        return inAmounts(
          recordOf(
            work,
            await work.append(entry, work.newId(), entered({ ...body, amount_cents, entered_by: actorOf(work) })),
          ),
        );
      },
    }),

    command({
      method: 'POST',
      path: '/contractor-time-entries/:id/decide',
      summary: 'Approve hours, or reject them for good',
      permission: 'hr.contractors.approve',
      params: ById,
      target: entry,
      body: Shape({ decision: Choice(['approved', 'rejected']) }),
      response: entryEntity.Record,
      handle: async ({ params, body }, work) =>
        inAmounts(
          recordOf(
            work,
            await work.execute(entry, params.id, decide, { approval_status: body.decision, decided_by: actorOf(work) }),
          ),
        ),
    }),

    query({
      path: '/contractor-1099-totals',
      summary: "Total each contractor's approved hours of a calendar year, by the day on which they were worked",
      permission: 'hr.contractors.read',
      query: Shape({ tax_year: Type.Integer({ minimum: 2000, maximum: 2200 }) }),
      response: Shape({
        totals: Type.Array(Shape({ contractor_id: Id, total_amount: Amount, entry_count: Type.Integer() })),
      }),
      async handle({ query: { tax_year } }, db) {
        const sums = await db.contractor_time_entries.groupBy({
          by: ['contractor_id'],
          where: {
            approval_status: 'approved',
            work_date: { gte: asDate(`${tax_year}-01-01`), lte: asDate(`${tax_year}-12-31`) },
          },
          orderBy: { contractor_id: 'asc' },
          _sum: { amount_cents: true },
          _count: true,
        });
        return {
          totals: sums.map(({ contractor_id, _sum, _count }) => ({
            contractor_id,
            total_amount: toAmount(Number(_sum.amount_cents)),
            entry_count: _count,
          })),
        };
      },
    }),
  ],
};
