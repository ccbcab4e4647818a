import { Page, Shape } from '@hearth/contracts';
import { addMinutes, aggregate, internal, mention, type Paging, pageOf, plain, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { type Db, job, stateView } from '../toolkit.ts';
import { type Packed, pack, unpack } from './packing.ts';

const { Optional } = Type;

const KEPT_DAYS = 30;

/** A problem of an import has a row, and mostly a column. One of a run has an entity and an outside id. */
export const Problem = Shape({
  row: Optional(Type.Integer({ description: 'As a spreadsheet numbers it' })),
  column: Optional(Type.String()),
  entity: Optional(Type.String()),
  outside_id: Optional(Type.String()),
  code: Type.String(),
  message: Type.String(),
});
export type Problem = Static<typeof Problem>;

export type Kept = Problem & { readonly cells?: readonly string[] };

const kept = internal('sync_problems_kept').of<{ ownerId: string }>().withPersonal<{ packed: Packed<Kept> }>();

export const rejection = aggregate<{ ownerId: string; packed?: Packed<Kept> }>('rejection').startsWith(
  kept,
  ({ data, personal }) => ({ ...data, ...personal }),
);

export const problemView = stateView('problems', rejection, ({ ownerId: owner_id, packed }, rejection_id) =>
  (packed ? unpack(packed) : []).map(({ row, column, cells = [], ...problem }, position) => ({
    ...problem,
    rejection_id,
    position,
    owner_id,
    row_number: row,
    column_name: column,
    cells,
  })),
);

export const forgetProblems = job<{ rejectionId: string }>('forget_problems', ({ rejectionId }, { erasePerson }) =>
  erasePerson(rejectionId),
);

/** They go after a month, or when one of the people whom they are about is erased. */
export async function keepProblems(
  work: Work,
  ownerId: string,
  problems: readonly Kept[],
  aboutIds: readonly string[],
) {
  if (problems.length === 0) return;
  const id = work.newId();
  await work.append(rejection, id, kept({ ownerId }, { subjectId: id, details: { packed: pack(problems) } }));
  await mention(work, id, aboutIds);
  work.schedule(forgetProblems, { rejectionId: id }, addMinutes(work.now, KEPT_DAYS * 24 * 60));
}

export const ProblemPage = Page({ problems: Type.Array(Problem) });

export async function problemsOf(db: Db, owner_id: string, paging: Paging) {
  const { window, counts } = pageOf(paging);
  const rows = await db.problems.findMany({
    where: { owner_id },
    omit: { cells: true },
    orderBy: [{ row_number: 'asc' }, { rejection_id: 'asc' }, { position: 'asc' }],
    ...window,
  });
  const problems = rows.map(plain).map((each) => ({ ...each, row: each.row_number, column: each.column_name }));
  return { problems, ...counts(await db.problems.count({ where: { owner_id } })) };
}
