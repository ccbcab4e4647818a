import { addDays, derivedId } from '@hearth/platform';
import { given, STREAM_ID, testId } from '@hearth/platform/testing';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { account, applied, credited, ended, invoiced, opened, owedCents, paid, termsAgreed } from './account.ts';
import { agree, bill, end, open } from './billing.ts';
import { applyFunds, pay } from './payments.ts';
import { entryFor } from './posting.ts';

const residentId = testId(2);
const terms = { agreementId: testId(3), cents: 21_000, frequency: 'weekly', startsOn: '2026-03-01' };
const WEEKS = ['2026-03-01', '2026-03-08', '2026-03-15', '2026-03-22'];
const invoiceId = (week) => derivedId(STREAM_ID, 'invoice', week);
const invoice = (week) =>
  invoiced({ id: invoiceId(week), start: WEEKS[week], end: WEEKS[week + 1], dueOn: WEEKS[week], cents: 21_000 });
const credit = (week, date, days, cents) =>
  credited({
    id: derivedId(STREAM_ID, 'credit', week),
    invoiceId: invoiceId(week),
    invoiceDueOn: WEEKS[week],
    date,
    days,
    cents,
  });
const weekly = (...events) => given(account, opened({ residentId }), termsAgreed(terms), ...events);
const payment = (cents, today = '2026-03-15') => ({ id: testId(4), cents, method: 'cash', date: '2026-03-09', today });
const receipt = (payment_amount, new_balance, payment_status) =>
  paid({
    episode_id: STREAM_ID,
    payment_id: testId(4),
    payment_amount,
    payment_method: 'cash',
    payment_date: '2026-03-09',
    new_balance,
    payment_status,
  });

describe('billing', () => {
  test('a second report of one admission neither opens nor agrees again', () => {
    weekly().when(open, { residentId }).thenEvents();
    weekly().when(agree, terms).thenEvents();
  });

  test('nothing is billed before the start', () => weekly().when(bill, '2026-02-28').thenEvents());

  test('a back-dated admission catches up to the period that begins today, once', () => {
    weekly().when(bill, '2026-03-15').thenEvents(invoice(0), invoice(1), invoice(2));
    weekly().when(bill, '2026-03-15').andThen().when(bill, '2026-03-21').thenEvents();
  });

  test('a free bed is not invoiced', () =>
    given(account, opened({ residentId }), termsAgreed({ ...terms, cents: 0 }))
      .when(bill, '2026-03-15')
      .thenEvents());
});

describe('discharge', () => {
  test('credits the rest of its period on the day, and each later period on its own first day', () =>
    weekly(invoice(0), invoice(1), invoice(2))
      .when(end, { endsOn: '2026-03-10', today: '2026-03-16' })
      .thenEvents(
        ended({ endsOn: '2026-03-10' }),
        credit(1, '2026-03-10', 5, 15_000),
        credit(2, '2026-03-15', 7, 21_000),
      ));

  test('on the day that a period would begin, leaves it unbilled', () =>
    weekly(invoice(0))
      .when(end, { endsOn: '2026-03-08', today: '2026-03-07' })
      .andThen()
      .when(bill, '2026-04-01')
      .thenEvents());

  test('of a paid-up resident leaves them in credit', () => {
    const { state } = weekly(
      invoice(0),
      receipt(21_000, 0, 'paid_in_full'),
      applied({ invoiceId: invoiceId(0), cents: 21_000 }),
    )
      .when(end, { endsOn: '2026-03-06', today: '2026-03-09' })
      .andThen();
    expect([state.open, owedCents(state)]).toEqual([[], -6000]);
  });
});

describe('a payment', () => {
  test('settles the oldest invoice first', () =>
    weekly(invoice(0), invoice(1), invoice(2))
      .when(pay, payment(30_000))
      .andThen()
      .when(applyFunds)
      .thenEvents(
        applied({ invoiceId: invoiceId(0), cents: 21_000 }),
        applied({ invoiceId: invoiceId(1), cents: 9000 }),
      ));

  test.each([
    [42_000, '2026-03-15', 0, 'paid_in_full'],
    [50_000, '2026-03-15', -8000, 'paid_in_full'],
    [20_999, '2026-03-31', 21_001, 'current'],
    [20_999, '2026-04-01', 21_001, 'past_due'],
    [21_000, '2026-04-01', 21_000, 'current'],
  ])('of %d on %s leaves %d: %s', (cents, today, balance, status) =>
    weekly(invoice(0), invoice(1))
      .when(pay, payment(cents, today))
      .thenEvents(receipt(cents, balance, status)),
  );

  test('cannot be dated tomorrow', () =>
    weekly().when(pay, payment(100, '2026-03-08')).thenRefused('DATE_OUT_OF_RANGE'));
});

test('whenever billing, payment and the news of discharge come, the account equals its entries, and 30.00 is charged a night', async () => {
  const step = fc.record({ days: fc.nat(12), cents: fc.nat(40_000) });
  await fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 6 }), fc.nat(50), fc.nat(5), (steps, nights, toldAt) => {
      let [history, today, receivable, totalPaid] = [weekly(), '2026-03-09', 0, 0];
      const book = (decide, command) => {
        const events = decide(history.state, command);
        receivable += events
          .flatMap((event) => entryFor(event, history.state)?.lines ?? [])
          .reduce((sum, line) => sum + (line.account === 'resident_receivables' ? line.cents : 0), 0);
        history = history
          .when(() => events)
          .andThen()
          .when(applyFunds)
          .andThen();
        expect(owedCents(history.state)).toBe(receivable);
        expect(history.state.open.length === 0 || history.state.spareCents === 0).toBe(true);
      };
      for (const [index, { days, cents }] of steps.entries()) {
        today = addDays(today, days);
        if (index === toldAt % steps.length) book(end, { endsOn: addDays('2026-03-01', nights), today });
        book(bill, today);
        book(pay, payment(cents + 1, today));
        totalPaid += cents + 1;
      }
      book(bill, '2027-01-01');
      expect(receivable).toBe(3000 * nights - totalPaid);
    }),
    { seed: 4, numRuns: 60 },
  );
});
