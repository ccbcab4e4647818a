import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import {
  asset,
  assign,
  assigned,
  describing,
  dispose,
  disposed,
  handIn,
  restore,
  retire,
  sendForRepair,
} from './asset.ts';

const which = { asset_id: STREAM_ID, asset_tag: 'IT-000001' };
const a = (asset_type, ...events) => given(asset, ...describing(which, { asset_name: 'Thing', asset_type }), ...events);
const handedOut = assigned({ ...which, employee_id: testId(2) });
const facts = { disposal_date: '2026-03-15', disposal_method: 'scrap', proceeds: 0 };
const disposal = { ...facts, is_data_wiped: false, today: '2026-03-15' };

test('equipment has one holder, who keeps it through a repair', () => {
  a('laptop', handedOut).when(assign, testId(3)).thenRefused('INVALID_STATUS');
  const inRepair = a('laptop', handedOut)
    .when(sendForRepair, { repair_id: testId(4), problem: 'Cracked' })
    .andThen();
  expect(inRepair.when(restore).andThen().state.status).toBe('assigned');
  expect(inRepair.when(handIn).andThen().when(restore).andThen().state.status).toBe('available');
  inRepair.when(retire).thenRefused('EQUIPMENT_NOT_RETURNED');
});

test('only a peripheral goes without being wiped', () =>
  a('peripheral')
    .when(dispose, disposal)
    .thenEvents(disposed({ ...which, ...facts })));

test.each([
  ['DATA_NOT_WIPED', [], {}],
  ['EQUIPMENT_NOT_RETURNED', [handedOut], { is_data_wiped: true }],
  ['DATE_OUT_OF_RANGE', [], { is_data_wiped: true, disposal_date: '2026-03-16' }],
  ['VALIDATION_FAILED', [], { is_data_wiped: true, disposal_method: 'donation', proceeds: 1 }],
  ['INVALID_STATUS', [disposed({ ...which, ...facts })], { is_data_wiped: true }],
])('a disposal is refused with %s', (code, events, more) =>
  a('server', ...events)
    .when(dispose, { ...disposal, ...more })
    .thenRefused(code),
);
