import { expect, test } from 'vitest';
import { asGroup, blankTest, conditionInWords, type Testable, unfinished } from './conditions.ts';

const fields: Testable[] = [
  {
    field_name: 'payer',
    field_label: 'Payer',
    field_type: 'select',
    options: [{ value: 'county', label: 'County grant' }],
  },
  { field_name: 'starts', field_label: 'Start', field_type: 'date' },
  { field_name: 'ends', field_label: 'End', field_type: 'date' },
];
const county = { field: 'payer', operator: 'equals', value: 'county' } as const;
const backwards = { field: 'ends', operator: 'less_than', other_field: 'starts' } as const;
const open = { field: 'ends', operator: 'is_absent' } as const;

test('a condition is worded with labels, and brackets where they matter', () => {
  expect(conditionInWords({ all: [county, { any: [backwards, open] }] }, fields)).toBe(
    'Payer is County grant and (End is before Start or End is blank)',
  );
  expect(conditionInWords({ all: [{ any: [county, open] }] }, fields)).toBe('Payer is County grant or End is blank');
});

test('a condition that mixes a test with both lists keeps its meaning as one group', () => {
  expect(asGroup({ ...county, all: [backwards], any: [open] })).toEqual({
    match: 'all',
    parts: [county, backwards, { any: [open] }],
  });
  expect(asGroup({ any: [county, open] })).toEqual({ match: 'any', parts: [county, open] });
});

test.each([
  [undefined, false],
  [{ all: [county, backwards, open, { ...county, value: false }] }, false],
  [{ all: [county, { any: [blankTest()] }] }, true],
  [{ ...county, value: '' }, true],
])('%j is unfinished: %s', (condition, expected) => {
  expect(Boolean(unfinished(condition))).toBe(expected);
});
