import { expect, test } from 'vitest';
import { dealingsWithin } from './combining.ts';

const dealing = (transaction_id, to_entity_id) => ({ transaction_id, from_entity_id: 'parent', to_entity_id });
const group = (ours, theirs) => [
  { organizationId: 'parent', transactions: ours },
  { organizationId: 'child', transactions: theirs },
];

test('a dealing with an organization outside the group is not eliminated', () =>
  expect(dealingsWithin(group([dealing('a', 'child'), dealing('b', 'cousin')], [dealing('a', 'child')]))).toEqual([
    dealing('a', 'child'),
  ]));

test('a dealing that only one side has posted stops a consolidation', () =>
  expect(() => dealingsWithin(group([dealing('a', 'child')], []))).toThrow(
    expect.objectContaining({ code: 'INTERCOMPANY_OUT_OF_BALANCE', details: { transaction_ids: ['a'] } }),
  ));
