import { expect, test } from 'vitest';
import { answerOf, problemsWithQuery } from './table-query.ts';

const table = { columns: ['label', 'rent'], max_rows: 2 };
const rows = [{ label: 'Attic', rent: 90, secret: 1 }, { label: 'Back room', rent: 700 }, { label: 'Cellar' }];

test.each([
  ['gt', 'rent', 90, ['Back room']],
  ['lte', 'rent', 90, ['Attic']],
  ['in', 'rent', [1, 700], ['Back room']],
  ['like', 'label', '%ROOM', ['Back room']],
  ['like', 'label', 'attic', ['Attic']],
  ['is_null', 'rent', undefined, ['Cellar']],
])('%s %s %j', (operator, column, value, labels) =>
  expect(answerOf(rows, table, { filters: [{ column, operator, value }] }).data.map(({ label }) => label)).toEqual(
    labels,
  ),
);

test('an answer has only allowed columns, and says how many rows the limit left out', () =>
  expect(answerOf(rows.toReversed(), table, { order_by: { column: 'rent', direction: 'asc' } })).toEqual({
    data: [
      { label: 'Attic', rent: 90 },
      { label: 'Back room', rent: 700 },
    ],
    count: 2,
    total_count: 3,
  }));

test('a column that is not allowed can be neither filtered nor sorted by', () =>
  expect(
    problemsWithQuery({ filters: [{ column: 'secret' }], order_by: { column: 'secret' }, limit: 3 }, table).map(
      ({ field }) => field,
    ),
  ).toEqual(['filters.0.column', 'order_by.column', 'limit']));
