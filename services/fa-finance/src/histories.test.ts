import { addDays, addMonths, Refusal } from '@hearth/platform';
import { InMemory, testId } from '@hearth/platform/testing';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { adjustAgainst, billToPayer, charge, chargeLateFee, returnPayment } from './adjustments/adjusting.ts';
import { asset } from './assets/asset.ts';
import { acquire, disposeOf, postDepreciation } from './assets/booking.ts';
import { bookGift } from './donations/donation.ts';
import { decideReport, reimburse, submitReport } from './expenses/booking.ts';
import { expenseReport } from './expenses/report.ts';
import { accountIdOf, ledgerAccount } from './ledger/account.ts';
import { chart } from './ledger/chart.ts';
import { ledger, ledgerIdOf, lock } from './ledger/ledger.ts';
import { manualEntry, postManually, reverseManually } from './ledger/manual-entry.ts';
import { openStandardAccount } from './ledger/posting.ts';
import { bill } from './payables/bill.ts';
import { decideBill, enterBill, voidBill } from './payables/billing.ts';
import { payVendor, vendorPayment, voidPayment } from './payables/payment.ts';
import { issueInvoice, payerInvoice, voidInvoice, writeOffInvoice } from './payers/invoice.ts';
import { described, payer } from './payers/payer.ts';
import { payerPayment, returnPayment as returnPayerPayment, takePayment } from './payers/payment.ts';
import { cancelDrawdown, drawdown, receiveDrawdown, requestDrawdown } from './projects/drawdown.ts';
import { project, opened as projectOpened } from './projects/project.ts';
import { account, owedCents } from './rent/account.ts';
import { agree, bill as billRent, end, open } from './rent/billing.ts';
import { pay } from './rent/payments.ts';
import { book } from './rent/posting.ts';
import { changeRent } from './rent/revisions.ts';
import { balanceSheetOf } from './reports/statements.ts';
import { deferRevenue } from './revenue/deferring.ts';
import { recognizeRevenue, schedule } from './revenue/schedule.ts';
import { creditLine, opened as creditOpened, draw, repay, useCredit } from './treasury/credit-line.ts';
import { invest, investment, redeem } from './treasury/investment.ts';
import { describe, vendor } from './vendors/vendor.ts';

const [CLERK, CONTROLLER, VENDOR, PAYER, GRANT, CREDIT] = [1, 2, 3, 4, 5, 6].map(testId);
const SEEDED = { seed: 11, numRuns: 30 };

/** Everything that can move money, each given an amount, a day up to today, and a way to pick a record. */
function actionsOn(memory, { cents, day, today, choice }) {
  const pick = (items) => items[choice % items.length];
  const any = (aggregate) => pick(memory.all(aggregate)) ?? {};
  const happened = (type) => pick(memory.events.filter((event) => event.type === type))?.data;
  const [cash, expense, revenue] = ['cash', 'interest', 'service_revenue'].map((each) =>
    accountIdOf(memory.organizationId, chart[each].account_number),
  );
  const stay = any(account).id;
  const adjustment = (work, kind, sign) => ({
    id: work.newId(),
    episode_id: stay,
    kind,
    adjustment_date: day,
    amount_cents: sign * cents,
  });
  const verdict = { approved: choice % 5 > 0, by: CONTROLLER };
  return {
    async admit(work) {
      const id = work.newId();
      await work.start(account, id, open, { residentId: id });
      await work.execute(account, id, agree, {
        agreementId: id,
        cents,
        frequency: pick(['weekly', 'monthly']),
        startsOn: day,
        lateFeeCents: 2500,
      });
      await book(work, id, billRent, today);
    },
    billRent: (work) => book(work, stay, billRent, today),
    async changeRent(work) {
      await book(work, stay, changeRent, { from: day, cents, stayVersion: memory.events.length });
      await book(work, stay, billRent, today);
    },
    discharge: (work) => book(work, stay, end, { endsOn: today, today }),
    pay: (work) => book(work, stay, pay, { id: work.newId(), cents, method: 'check', date: day, today }),
    async bounce(work) {
      const payment = happened('payment_received');
      if (payment)
        await returnPayment(
          work,
          { ...payment, amount_cents: payment.payment_amount },
          { bank: 'cash', date: today, feeCents: 100 },
        );
    },
    charge: (work) => charge(work, { id: work.newId(), episodeId: stay, date: day, cents }),
    lateFee: (work) =>
      chargeLateFee(work, { episodeId: stay, invoiceId: any(account).open?.[0]?.id ?? CLERK, date: today }),
    async refund(work) {
      const overpayment = Math.max(0, owedCents(await work.load(account, stay))) + cents;
      await book(work, stay, pay, { id: work.newId(), cents: overpayment, method: 'ach', date: day, today });
      await adjustAgainst(work, 'cash', adjustment(work, 'refund', 1));
    },
    writeOff: (work) => adjustAgainst(work, 'bad_debts', adjustment(work, 'write_off', -1)),
    payerShare: (work) =>
      billToPayer(work, { ...adjustment(work, 'payer_share', -1), payer_id: PAYER, reason: 'Share' }),
    invoice: (work) =>
      issueInvoice(
        work,
        { payer_id: PAYER, amount_cents: cents, invoice_date: day, description: 'Care', revenue_account_id: revenue },
        'service_revenue',
      ),
    payerPays: (work) =>
      takePayment(work, {
        payer_id: PAYER,
        applied_invoices: [{ invoice_id: any(payerInvoice).invoice_id, amount_cents: cents }],
      }),
    payerBounces: (work) => returnPayerPayment(work, any(payerPayment).payment_id, today),
    dropInvoice: (work) => pick([voidInvoice, writeOffInvoice])(work, any(payerInvoice).invoice_id, {}),
    gift: (work) =>
      bookGift(work, {
        donation_id: work.newId(),
        donation_date: day,
        amount_cents: cents,
        restriction: pick(['unrestricted', 'permanently_restricted']),
      }),
    defer: (work) =>
      deferRevenue(work, {
        name: 'Care',
        method: pick(['daily', 'monthly']),
        start_date: day,
        end_date: addDays(day, choice),
        total_cents: cents,
        payer_id: pick([PAYER, undefined]),
      }),
    recognize: (work) => recognizeRevenue(work, any(schedule).revenue_schedule_id, today),
    async bill(work) {
      const { state } = await enterBill(work, {
        vendor_id: VENDOR,
        bill_number: `N${choice}`,
        bill_date: day,
        lines: [{ account_id: expense, amount_cents: cents }],
      });
      if (state.status === 'submitted' && choice % 7 > 0) await decideBill(work, state.bill_id, verdict);
    },
    payBill: (work) =>
      payVendor(work, {
        vendor_id: VENDOR,
        payment_method: 'ach',
        applied_bills: [{ bill_id: any(bill).bill_id, amount_applied_cents: cents }],
      }),
    voidPayment: (work) => voidPayment(work, any(vendorPayment).payment_id),
    voidBill: (work) => voidBill(work, any(bill).bill_id),
    async claim(work) {
      const lines = [cents, 333, 1].map((amount_cents) => ({
        expense_date: day,
        account_id: expense,
        amount_cents,
        has_receipt: true,
        description: 'Fare',
      }));
      await decideReport(work, (await submitReport(work, { purpose: 'Trip', lines })).expense_report_id, {
        ...verdict,
        cents,
      });
    },
    reimburse: (work) => reimburse(work, any(expenseReport).expense_report_id, {}),
    acquire: (work) =>
      acquire(
        work,
        {
          asset_name: 'Van',
          in_service_date: day,
          method: pick(['straight_line', 'declining_balance']),
          useful_life_months: 1 + (choice % 9),
          purchase_cost_cents: cents,
          salvage_value_cents: choice % 2,
        },
        'cash',
        pick([undefined, undefined, today]),
      ),
    depreciate: (work) => postDepreciation(work, any(asset).asset_id, addMonths(today, 0, 1)),
    dispose: (work) =>
      disposeOf(work, any(asset).asset_id, { disposal_method: 'sale', proceeds_cents: pick([0, cents]) }),
    drawGrant: (work) => requestDrawdown(work, { project_id: GRANT, amount_cents: cents }),
    endDrawdown: (work) => pick([receiveDrawdown, cancelDrawdown])(work, any(drawdown).drawdown_id, {}),
    invest: (work) =>
      invest(work, { investment_type: 'Deposit', amount_cents: cents, maturity_date: '2040-01-01', interest_rate: 1 }),
    redeem: (work) => redeem(work, any(investment).investment_id, { proceeds_cents: cents }),
    borrow: (work) => useCredit(work, CREDIT, draw, cents),
    repay: (work) => useCredit(work, CREDIT, repay, { principalCents: cents, interestCents: choice }),
    enter: (work) =>
      postManually(work, {
        entry_date: day,
        description: 'Fee',
        lines: [
          { account_id: expense, cents },
          { account_id: cash, cents: -cents },
        ],
      }),
    reverse: (work) => reverseManually(work, any(manualEntry).journal_entry_id, { description: 'Wrong' }),
    lock: (work) => work.start(ledger, ledgerIdOf(memory.organizationId), lock, addMonths(today, -1, 31)),
  };
}

const names = Object.keys(actionsOn(new InMemory(), { choice: 0 }));
const histories = fc.array(
  fc.record(
    {
      name: fc.constantFrom(...names),
      cents: fc.integer({ min: 1, max: 200_000 }),
      daysLater: fc.nat(6),
      daysBack: fc.nat(90),
      choice: fc.nat(400),
    },
    { noNullPrototype: true },
  ),
  { minLength: 60, maxLength: 120 },
);

/** The actions that have posted something in any history, so that a test cannot pass by having everything refused. */
const effective = new Set();
const entriesIn = (memory) =>
  memory.events.filter(({ type }) => type === 'journal_entry_posted').map(({ data }) => data);

async function live(history) {
  const memory = new InMemory();
  await memory.run(async (work) => {
    const [cash] = await Promise.all(
      ['cash', 'interest', 'service_revenue'].map((each) => openStandardAccount(work, each)),
    );
    await work.start(vendor, VENDOR, describe, { id: VENDOR, by: CLERK, name: 'Mesa' });
    await work.append(payer, PAYER, described({}));
    await work.append(
      project,
      GRANT,
      projectOpened({
        name: 'Grant',
        project_number: 'PRJ-1',
        start_date: '2020-01-01',
        end_date: '2040-01-01',
        award_cents: 400_000,
        budget: [],
      }),
    );
    await work.append(
      creditLine,
      CREDIT,
      creditOpened({ name: 'Line', bank_account_id: cash, credit_limit_cents: 400_000, warning_percent: 80 }),
    );
  });
  let today = '2025-10-01';
  for (const { name, daysLater, daysBack, ...step } of history) {
    today = addDays(today, daysLater);
    memory.now = `${today}T12:00:00.000Z`;
    const before = memory.events.length;
    await memory
      .run(actionsOn(memory, { ...step, today, day: addDays(today, -daysBack) })[name], CLERK)
      .catch((error) => {
        if (!(error instanceof Refusal) || error.code === 'UNBALANCED_ENTRY') throw error;
      });
    if (memory.events.length > before) effective.add(name);
  }
  return { memory, today };
}

const sum = (items, centsOf) => items.reduce((total, item) => total + centsOf(item), 0);

function balancesIn(memory, from, to) {
  const lines = entriesIn(memory).flatMap((entry) =>
    entry.entry_date >= from && entry.entry_date <= to ? entry.lines : [],
  );
  return memory.all(ledgerAccount).map((each) => ({
    ...each,
    cents: sum(lines, (line) => (line.account_id === each.account_id ? line.debit - line.credit : 0)),
  }));
}

function expectSoundJournal(memory) {
  let lockedThrough = '';
  const seen = new Map();
  for (const { id, type, data } of memory.events) {
    if (type === 'fa_periods_locked') lockedThrough = data.through;
    seen.set(id, type);
    if (type !== 'journal_entry_posted') continue;
    const funds = Object.values(Object.groupBy(data.lines, (line) => line.fund_id));
    expect({
      unbalanced: funds.filter((lines) => sum(lines, (line) => line.debit - line.credit) !== 0),
      isInOpenPeriod: data.entry_date > lockedThrough,
      cause: seen.get(data.source_event_id),
    }).toEqual({ unbalanced: [], isInOpenPeriod: true, cause: data.source_event });
  }
}

function expectControlAccountsToAgree(memory) {
  const balances = balancesIn(memory, '0', '9');
  const over = (aggregate, centsOf, status) =>
    sum(
      memory.all(aggregate).filter((each) => !status || each.status === status),
      centsOf,
    );
  const subledgers = {
    resident_receivables: over(account, (each) => owedCents(each)),
    payer_receivables: over(payerInvoice, (each) => each.open_amount_cents),
    grants_receivable: over(drawdown, (each) => each.amount_cents, 'requested'),
    investments: over(investment, (each) => each.amount_cents, 'active'),
    fixed_assets: over(asset, (each) => each.purchase_cost_cents, 'active'),
    accumulated_depreciation: over(asset, (each) => -each.total_depreciation_cents, 'active'),
    payables: over(bill, (each) => -each.open_amount_cents),
    reimbursements_payable: over(expenseReport, (each) => -each.approved_amount_cents, 'approved'),
    deferred_revenue: over(schedule, (each) => each.recognized_cents - each.total_cents),
    credit_lines: over(creditLine, (each) => -each.balance_cents),
  };
  const controlOf = (purpose) =>
    balances.find((each) => each.account_number === chart[purpose].account_number)?.cents ?? 0;
  expect(Object.fromEntries(Object.keys(subledgers).map((purpose) => [purpose, controlOf(purpose)]))).toEqual(
    subledgers,
  );
}

test('in any history debits equal credits, the balance sheet balances on any day, and each subledger equals its control account', async () => {
  await fc.assert(
    fc.asyncProperty(histories, fc.nat(300), async (history, daysBack) => {
      const { memory, today } = await live(history);
      expectSoundJournal(memory);
      expectControlAccountsToAgree(memory);
      const day = addDays(today, -daysBack);
      const sheet = balanceSheetOf(balancesIn(memory, '0', day), balancesIn(memory, `${day.slice(0, 4)}-01-01`, day));
      expect(sheet.assets.total_cents).toBe(
        sheet.liabilities.total_cents +
          sheet.equity.total_cents +
          sheet.surplus_earlier_years_cents +
          sheet.surplus_this_year_cents,
      );
    }),
    SEEDED,
  );
  expect(names.filter((name) => !effective.has(name))).toEqual([]);
});

test('after any history, running billing, depreciation and recognition a second time changes nothing', () =>
  fc.assert(
    fc.asyncProperty(histories, async (history) => {
      const { memory, today } = await live(history);
      const monthEnd = () =>
        memory.run(async (work) => {
          for (const { id } of memory.all(account)) await book(work, id, billRent, today);
          for (const { asset_id } of memory.all(asset)) await postDepreciation(work, asset_id, addMonths(today, 0, 1));
          for (const { revenue_schedule_id } of memory.all(schedule))
            await recognizeRevenue(work, revenue_schedule_id, today);
        });
      await monthEnd();
      const count = memory.events.length;
      await monthEnd();
      expect(memory.events.slice(count)).toEqual([]);
    }),
    { ...SEEDED, numRuns: 10 },
  ));
