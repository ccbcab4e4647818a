import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import { test } from 'vitest';
import { drafted, ordered, receive, request, submit } from './request.ts';

const today = '2026-03-15';
const line = { item: 'Laptop', quantity: 2, unit_cost_cents: 100_000 };
const draft = {
  request_id: STREAM_ID,
  request_number: 'PR-000001',
  requester_id: testId(2),
  title: 'Two',
  lines: [line],
};
const onOrder = given(
  request,
  drafted(draft),
  ordered({ po_id: testId(3), po_number: 'PO-000001', ordered_on: '2026-03-10' }),
);
const count = (line_number, quantity) => ({ line_number, quantity });

test.each([
  ['QUANTITY_TOO_LARGE', [count(1, 3)], today],
  ['QUANTITY_TOO_LARGE', [count(2, 1)], today],
  ['VALIDATION_FAILED', [count(1, 2), count(1, 2)], today],
  ['DATE_OUT_OF_RANGE', [count(1, 1)], '2026-03-09'],
])('a delivery is refused with %s for %j on %s', (code, lines, received_on) =>
  onOrder
    .when(receive, { delivery_id: testId(4), received_by: testId(2), received_on, lines, today })
    .thenRefused(code),
);

test('a total is held to the limit of any amount', () =>
  given(request)
    .when(submit, { ...draft, lines: [{ ...line, unit_cost_cents: 500_000_000_000 }] })
    .thenRefused('AMOUNT_TOO_LARGE'));
