import type { Problem } from '../staging/rejections.ts';
import type { Row, RowProblem, Unit } from './kind.ts';

const MAX_PER_ROW = 10;

export interface Heading {
  readonly header: string;
  readonly field?: string;
}

export const isSound = ({ rows }: Unit) => rows.every(({ problems }) => problems.length === 0);

/** A unit's problems by row and column. Each row of a unit that has any gets one, as none of them is imported. */
export function problemsIn({ rows }: Unit, headings: readonly Heading[]): { row: Row; problems: Problem[] }[] {
  const cause = rows.find(({ problems }) => problems.length > 0);
  if (!cause) return [];
  const along: RowProblem = {
    code: 'REJECTED_WITH_OTHERS',
    message: `It belongs with row ${cause.number}, which is rejected.`,
  };
  return rows.map((row) => ({
    row,
    problems: (row.problems.length > 0 ? row.problems : [along])
      .slice(0, MAX_PER_ROW)
      .map(({ field, code, message }) => ({
        row: row.number,
        column: field && (headings.find((each) => each.field === field)?.header ?? field),
        code,
        message,
      })),
  }));
}
