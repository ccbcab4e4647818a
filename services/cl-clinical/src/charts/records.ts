import {
  DiagnosisCode,
  Id,
  Instant,
  isRecord,
  PART_2_NOTICE,
  Page,
  type ProtectedCategory,
  paging,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  type CollectionSpec,
  customFilter,
  type MemberContext,
  type Outcome,
  pageOf,
  recordOf,
  type Table,
  type Work,
} from '@hearth/platform';
import { type Static, type TObject, type TProperties, type TSchema, Type } from 'typebox';
import { disclose, readingBy, verdictOn } from '../consents/check.ts';
import { type Db, entity, route } from '../toolkit.ts';
import { chartOf, idsOf } from './chart.ts';
import type { Entry } from './entry.ts';

const { Optional } = Type;

export const entryFields = {
  organization_id: Id,
  chart_id: Id,
  is_protected: Type.Boolean(),
  notice: Optional(Type.String({ description: 'Must go wherever a protected record goes' })),
  author_id: Optional(Id),
  recorded_at: Instant,
  version: Version,
};

/** For the body of a new entry. */
export const onChart = {
  chart_id: Id,
  is_protected: Optional(Type.Boolean({ description: 'Protects it, even if no code or word in it would' })),
};

/** Text that is not blank. */
export const Prose = (maxLength: number) => Type.String({ maxLength, pattern: '\\S' });

export const Diagnoses = Type.Array(DiagnosisCode, {
  maxItems: 12,
  uniqueItems: true,
  description: 'The principal one first',
});

const noticeOn = (isProtected: boolean) => ({ notice: isProtected ? PART_2_NOTICE : undefined });

/** A command's answer. */
export const entryRecord = <State extends Entry>(work: Work, outcome: Outcome<State>) => ({
  ...recordOf(work, outcome),
  ...noticeOn(outcome.state.is_protected),
});

interface EntryRow {
  readonly chart_id: string;
  readonly is_protected: boolean;
  readonly author_id: string | null;
  readonly status?: string;
}

interface Spec<Model, Fields> extends Omit<CollectionSpec<Db, unknown, Fields>, 'find' | 'table' | 'present' | 'list'> {
  readonly table: (db: Db) => Table<Model>;
  /** What a consent must cover for a protected one to be shown. */
  readonly category: ProtectedCategory;
  /** Its author can read a draft: they are told nothing that they did not write. */
  readonly hasDrafts?: boolean;
  readonly present: (row: NoInfer<Model>) => Fields & object;
  /** Query parameters that must equal the column of the same name. */
  readonly filters?: Readonly<Record<string, TSchema>>;
}

/**
 * A kind of chart entry, with the only ways to read it: one, its history, and a list. Without consent a protected entry
 * does not exist, and nothing tells whether the chart has any. With consent, each reading is logged as a disclosure.
 */
export function chartRecords<Properties extends TProperties, Model extends EntryRow>(
  shape: TObject<Properties>,
  { table, present, category, hasDrafts, filters = {}, ...spec }: Spec<Model, NoInfer<Static<TObject<Properties>>>>,
) {
  const shown = (row: Model) => Object.assign(present(row), noticeOn(row.is_protected));
  const needsConsent = (row: Model, { member }: MemberContext<Db>) =>
    row.is_protected && !(hasDrafts && row.status === 'draft' && row.author_id === member.userId);

  const declared = entity(shape, {
    ...spec,
    auditsReads: true,
    subjectOf: (record: unknown) => String(isRecord(record) && record.chart_id),
    async find(id, context) {
      const [row] = await context.read(async (db) => table(db).findMany({ where: { [spec.idField]: id } }));
      if (!row || !needsConsent(row, context)) return row && shown(row);
      const verdict = await context.log((work) => disclose(work, row.chart_id, readingBy(context.member, category)));
      return verdict.isAllowed ? shown(row) : undefined;
    },
  });

  const name = spec.path.slice(1).replaceAll('-', '_');
  const columns = Object.entries(filters).map(([column, schema]) => [column, Optional(schema)] as const);

  async function pageFor(
    { chart_id, page, page_size, custom_fields, ...wanted }: ListQuery,
    context: MemberContext<Db>,
  ) {
    const reading = readingBy(context.member, category);
    const chart = chart_id ? await context.inspect((work) => chartOf(work, chart_id)) : undefined;
    const { window, counts } = pageOf({ page, page_size });
    const ownDrafts = hasDrafts ? [{ status: 'draft', author_id: context.member.userId }] : [];

    async function answer(is_restricted: boolean): Promise<object> {
      const where = {
        ...wanted,
        ...customFilter({ custom_fields }),
        ...(chart && { chart_id: { in: idsOf(chart) } }),
        ...(is_restricted && { OR: [{ is_protected: false }, ...ownDrafts] }),
      };
      const orderBy = [{ recorded_at: 'desc' }, { [spec.idField]: 'desc' }];
      const [rows, total] = await context.read(
        async (db) =>
          [await table(db).findMany({ where, orderBy, ...window }), await table(db).count({ where })] as const,
      );
      if (chart && rows.some((row) => needsConsent(row, context))) {
        const verdict = await context.log((work) => disclose(work, chart.chart_id, reading));
        // Revoked a moment ago.
        if (!verdict.isAllowed) return answer(true);
      }
      return { [name]: rows.map(shown), ...counts(total), is_restricted };
    }
    return answer(!chart || !(await context.inspect((work) => verdictOn(work, chart, reading))).isAllowed);
  }

  const response = Page({
    [name]: Type.Array(declared.Record),
    is_restricted: Type.Boolean({ description: 'Protected entries, if there are any, were left out' }),
  });
  const list = route({
    method: 'GET',
    path: spec.path,
    summary: `List ${name.replaceAll('_', ' ')}, latest first. Protected ones take a chart_id and consent`,
    permission: spec.permissions.view,
    auditsReads: true,
    query: Shape({ chart_id: Optional(Id), ...Object.fromEntries(columns), ...declared.filter, ...paging }),
    response: Type.Unsafe<object>(response),
    handle: (input, context) => pageFor(input.query, context),
  });

  const writing = {
    method: 'POST',
    permission: spec.permissions.update,
    writes: declared,
    response: declared.Record,
  } as const;
  return {
    entity: declared,
    list,
    creating: { ...writing, path: spec.path, status: 201 } as const,
    changing: { ...writing, params: Shape({ id: Id }) },
  };
}

type ListQuery = Parameters<typeof pageOf>[0] & Parameters<typeof customFilter>[0] & { readonly chart_id?: string };

export const chartPermissions = { view: 'cl.charts.view', update: 'cl.charts.update' } as const;
