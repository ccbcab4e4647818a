import { expect, test } from 'vitest';
import { withGrant, withoutGrant } from './grants.ts';

const permissions = ['rh.beds.view', 'rh.beds.create', 'rh.rooms.view', 'rh.rooms.create', 'fa.ledger.view'];

test('a wildcard replaces the grants that it covers', () => {
  expect(withGrant(['rh.beds.view', 'rh.beds.create', 'fa.ledger.view'], 'rh.*.view')).toEqual([
    'rh.beds.create',
    'fa.ledger.view',
    'rh.*.view',
  ]);
});

test.each([
  [['rh.beds.view', 'fa.*.*'], 'rh.beds.view', ['fa.*.*']],
  [['rh.*.view'], 'rh.beds.view', ['rh.rooms.view']],
  [['*.*.*'], 'rh.beds.create', ['rh.beds.view', 'rh.rooms.*', 'fa.*.*']],
  [['rh.beds.*', 'rh.rooms.view'], 'rh.*.view', ['rh.beds.create']],
  [['*.*.view'], 'rh.*.*', ['fa.*.view']],
])('%j without %s is %j', (grants, removed, left) => {
  expect(withoutGrant(grants, removed, permissions)).toEqual(left);
});
