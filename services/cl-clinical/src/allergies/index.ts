import { Choice, Id, isSubstanceUseMedicine, Label, Line, Shape, tellsOfSubstanceUse } from '@hearth/contracts';
import { aggregate, type Feature, internal, plain, type Row } from '@hearth/platform';
import { Type } from 'typebox';
import type { allergiesModel } from '../../prisma/generated/models.ts';
import { chartOf } from '../charts/chart.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';
import { chartPermissions, chartRecords, entryFields, entryRecord, onChart } from '../charts/records.ts';
import { command, stateView } from '../toolkit.ts';

const { Optional } = Type;

const criticalities = ['low', 'high', 'unknown'] as const;
const statuses = ['active', 'inactive'] as const;

type Allergy = Row<allergiesModel>;

const noted = internal('cl_allergy_noted')
  .of<OnChart>()
  .withPersonal<Sealed<Pick<Allergy, 'substance' | 'reaction' | 'criticality'>>>();
const inactivated = internal('cl_allergy_inactivated').of<object>();

const allergy = aggregate<Allergy>('allergy', { notFound: 'ALLERGY_NOT_FOUND' })
  .startsWith(noted, (event) => ({
    allergy_id: event.streamId,
    ...entryOf(event),
    status: 'active',
    ...event.personal,
  }))
  .on(inactivated, (state) => ({ ...state, status: 'inactive' }));

const inactivate = ({ status }: Allergy) => (status === 'active' ? [inactivated({})] : []);

const { entity, list, creating, changing } = chartRecords(
  Shape({
    allergy_id: Id,
    ...entryFields,
    status: Label(statuses),
    substance: Optional(Line(200)),
    reaction: Optional(Line(200)),
    criticality: Optional(Label(criticalities)),
  }),
  {
    type: 'cl_allergy',
    label: 'Allergy',
    path: '/allergies',
    idField: 'allergy_id',
    notFound: 'ALLERGY_NOT_FOUND',
    permissions: chartPermissions,
    category: 'medications',
    table: (db) => db.allergies,
    present: (row) => plain(row),
    filters: { status: Choice(statuses) },
  },
);

export const allergies: Feature = {
  aggregates: [allergy],
  views: [stateView('allergies', allergy, (state) => [state])],
  entities: [entity],
  routes: [
    list,
    command({
      ...creating,
      summary: 'Record an allergy or an intolerance',
      body: Shape({
        ...onChart,
        substance: Line(200),
        reaction: Optional(Line(200)),
        criticality: Choice(criticalities),
        status: Optional(Choice(statuses)),
      }),
      async handle({ body: { chart_id: given, is_protected, status, ...details } }, work) {
        const { chart_id } = await chartOf(work, given);
        const isProtected =
          is_protected || isSubstanceUseMedicine(details.substance) || tellsOfSubstanceUse(details.reaction);
        return entryRecord(
          work,
          await work.append(
            allergy,
            work.newId(),
            noted({ chart_id }, sealed({ chart_id }, details, isProtected)),
            ...(status === 'inactive' ? [inactivated({})] : []),
          ),
        );
      },
    }),
    command({
      ...changing,
      path: '/allergies/:id/inactivate',
      summary: 'Mark an allergy as no longer present, or as entered in error',
      target: allergy,
      body: Shape({}),
      handle: async ({ params }, work) =>
        entryRecord(work, await work.execute(allergy, params.id, inactivate, undefined)),
    }),
  ],
};
