import { Choice, Id, Instant, Label, Line, Shape } from '@hearth/contracts';
import { type Feature, plain } from '@hearth/platform';
import { Type } from 'typebox';
import { chartOf, idsOf } from '../charts/chart.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { disclose, readingBy } from '../consents/check.ts';
import { basketItem, complete } from '../in-basket/item.ts';
import { command, route, stateView } from '../toolkit.ts';
import {
  listMedication,
  medication,
  medicationStatuses,
  occasions,
  reconcile,
  reconciliation,
  stop,
} from './medication.ts';

const { Optional } = Type;

const MAX_ACTIVE = 100;

const RxNormCode = Type.String({ pattern: '^\\d{1,8}$' });
const Ids = Type.Array(Id, { maxItems: MAX_ACTIVE, uniqueItems: true });

const listing = chartRecords(
  Shape({
    medication_id: Id,
    ...entryFields,
    status: Label(medicationStatuses),
    name: Optional(Line(200)),
    rxnorm_code: Optional(RxNormCode),
    dosage: Optional(Line(200)),
    stopped_at: Optional(Instant),
  }),
  {
    type: 'cl_medication',
    label: 'Medication',
    path: '/medications',
    idField: 'medication_id',
    notFound: 'MEDICATION_NOT_FOUND',
    permissions: chartPermissions,
    category: 'medications',
    table: (db) => db.medications,
    present: (row) => plain(row),
    filters: { status: Choice(medicationStatuses) },
  },
);

const reconciling = chartRecords(
  Shape({
    reconciliation_id: Id,
    ...entryFields,
    occasion: Label(occasions),
    continued_medication_ids: Ids,
    stopped_medication_ids: Ids,
  }),
  {
    type: 'cl_reconciliation',
    label: 'Medication reconciliation',
    path: '/reconciliations',
    idField: 'reconciliation_id',
    notFound: 'RECONCILIATION_OF_MEDICATIONS_NOT_FOUND',
    permissions: chartPermissions,
    category: 'medications',
    table: (db) => db.reconciliations,
    present: (row) => plain(row),
  },
);

export const medications: Feature = {
  aggregates: [medication, reconciliation],
  views: [
    stateView('medications', medication, (state) => [state]),
    stateView('reconciliations', reconciliation, (state) => [state]),
  ],
  entities: [listing.entity, reconciling.entity],
  routes: [
    listing.list,
    reconciling.list,
    command({
      ...listing.creating,
      summary: 'Add a medication that the patient takes, or took',
      body: Shape({
        ...onChart,
        name: Line(200),
        dosage: Line(200),
        rxnorm_code: Optional(RxNormCode),
        status: Optional(Choice(medicationStatuses)),
      }),
      async handle({ body: { status, ...body } }, work) {
        const [{ chart_id }, id] = [await chartOf(work, body.chart_id), work.newId()];
        const added = await work.start(medication, id, listMedication, { ...body, chart_id });
        return entryRecord(work, status === 'stopped' ? await work.execute(medication, id, stop, undefined) : added);
      },
    }),

    command({
      ...listing.changing,
      path: '/medications/:id/stop',
      summary: 'Stop a medication. For a new dose, add it again',
      target: medication,
      body: Shape({}),
      handle: async ({ params }, work) => entryRecord(work, await work.execute(medication, params.id, stop, undefined)),
    }),

    route({
      ...reconciling.creating,
      summary: 'Continue or stop each active medication',
      body: Shape({
        chart_id: Id,
        occasion: Choice(occasions),
        continued_medication_ids: Optional(Ids),
        stopped_medication_ids: Optional(Ids),
      }),
      async handle({ body: { continued_medication_ids = [], stopped_medication_ids = [], ...body } }, context) {
        const chart = await context.inspect((work) => chartOf(work, body.chart_id));
        const own = { chart_id: { in: idsOf(chart) } };
        const { all, requests } = await context.read(async (db) => ({
          all: await db.medications.findMany({
            where: { ...own, status: 'active' },
            orderBy: { medication_id: 'asc' },
            take: MAX_ACTIVE,
          }),
          requests: await db.basket_items.findMany({
            where: { ...own, status: 'open', item_type: 'medication_reconciliation' },
          }),
        }));
        // A refusal names what is missing, so it is a disclosure too.
        const seesAll =
          all.some(({ is_protected }) => is_protected) &&
          (await context.log((work) => disclose(work, chart.chart_id, readingBy(context.member, 'medications'))))
            .isAllowed;
        return context.transact(async (work) => {
          const id = work.newId();
          const outcome = await work.start(reconciliation, id, reconcile, {
            id,
            by: context.member.userId,
            chart_id: chart.chart_id,
            occasion: body.occasion,
            active: all.filter(({ is_protected }) => seesAll || !is_protected),
            continued_medication_ids,
            stopped_medication_ids,
          });
          for (const each of stopped_medication_ids) await work.execute(medication, each, stop, undefined);
          for (const each of requests) await work.execute(basketItem, each.basket_item_id, complete, undefined);
          return entryRecord(work, outcome);
        });
      },
    }),
  ],
};
