import { given, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { asset, described, disposed, learn, listed, listForFinance, listForIt, takeOrder } from './asset.ts';

const steps = {
  it: [listForIt, 'IT-000001'],
  finance: [listForFinance, { tag: 'FA-000007', cents: 180_000 }],
  old: [learn, { asset_name: 'Laptop', room: '1', version: 2 }],
  new: [learn, { asset_name: 'Slate', version: 4 }],
  books: [learn, { asset_name: 'IT-000001 Laptop' }],
};

test.each([
  'it old finance new',
  'finance books it old new',
  'finance it new books old',
  'it new finance it finance old',
])('the entry is the same when it hears: %s', (order) => {
  const { state } = order.split(' ').reduce((entry, step) => entry.when(...steps[step]).andThen(), given(asset));
  expect(state).toMatchObject({ asset_tag: 'IT-000001', source: 'it', finance_tag: 'FA-000007', asset_name: 'Slate' });
  expect([state.purchase_cost_cents, state.room]).toEqual([180_000, undefined]);
});

test('a replay does not move back what facilities has moved, and what is gone takes no work', () => {
  const van = [
    listed({ asset_tag: 'FA-000001', source: 'finance' }),
    described({ asset_name: 'Van', site_id: testId(2) }),
  ];
  given(asset, ...van)
    .when(learn, { asset_name: 'Van', site_id: testId(3) })
    .thenEvents();
  given(asset, ...van, disposed({ disposal_date: '2026-03-01' }))
    .when(takeOrder, testId(4))
    .thenRefused('RECORD_INACTIVE');
});
