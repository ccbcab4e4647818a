import { eventually } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';

const books = await newBooks();
const { admin, controller, accounts, tenant } = books;

const newVendor = async (name, more = {}) => (await admin.post('/fa/vendors', { name, ...more })).vendor_id;
const enterBill = (vendor_id, bill_number, amount, bill_date = '2025-03-01') =>
  admin.post('/fa/bills', { vendor_id, bill_number, bill_date, lines: [{ account_id: accounts.utilities, amount }] });
const pay = (vendor_id, { bill_id }, amount_applied, more = {}) =>
  admin.post('/fa/vendor-payments', {
    vendor_id,
    payment_date: '2025-04-01',
    payment_method: 'check',
    applied_bills: [{ bill_id, amount_applied }],
    ...more,
  });

test('a bill must match its order and what came, is paid once, and is owed again when its payment is voided', async () => {
  const vendor_id = await newVendor('Mesa Furniture');
  const { po_id } = await admin.post('/fa/purchase-orders', {
    vendor_id,
    order_date: '2025-02-01',
    lines: [
      { item: 'Pillows', account_id: accounts.supplies, quantity: 10, unit_price: 20 },
      { item: 'Freezer', useful_life_months: 60, quantity: 1, unit_price: 1800 },
    ],
  });
  const receive = (...lines) => admin.post('/fa/receipts', { po_id, receipt_date: '2025-02-10', lines });
  expect(await refusalOf(receive({ line_number: 1, quantity: 6 }))).toEqual([
    'INVALID_STATUS',
    { current_status: 'submitted' },
  ]);
  expect(await refusalOf(admin.post(`/fa/purchase-orders/${po_id}/approve`, { approved: true }))).toEqual([
    'SELF_APPROVAL',
    {},
  ]);
  await books.approve(`/purchase-orders/${po_id}`);
  await receive({ line_number: 1, quantity: 6 }, { line_number: 2, quantity: 1 });
  expect(await refusalOf(receive({ line_number: 1, quantity: 5 }))).toEqual([
    'QUANTITY_TOO_LARGE',
    { line_number: 1, maximum: 4 },
  ]);

  const billFor = (bill_number, quantity, unit_price) =>
    admin.post('/fa/bills', {
      vendor_id,
      po_id,
      bill_number,
      bill_date: '2025-02-12',
      order_lines: [
        { line_number: 1, quantity, unit_price },
        { line_number: 2, quantity: 1, unit_price: 1800 },
      ],
    });
  expect(await refusalOf(billFor('1', 7, 20))).toEqual([
    'THREE_WAY_MISMATCH',
    { reason: 'quantity', line_number: 1, maximum: 6 },
  ]);
  expect(await refusalOf(billFor('1', 6, 20.41))).toEqual([
    'THREE_WAY_MISMATCH',
    { reason: 'price', line_number: 1, maximum: 20.4 },
  ]);
  await books.approve(`/bills/${(await billFor('1', 6, 20)).bill_id}`, { approved: false });
  const bill = await billFor('1', 6, 20.4);
  expect(await refusalOf(billFor('2', 1, 20))).toEqual([
    'THREE_WAY_MISMATCH',
    { reason: 'quantity', line_number: 1, maximum: 0 },
  ]);
  expect(await books.approve(`/bills/${bill.bill_id}`)).toMatchObject({
    status: 'approved',
    total: 1922.4,
    open_amount: 1922.4,
    due_date: '2025-03-14',
  });
  const owed = { 'Fixed assets': 1800, 'Accounts payable': -1922.4, Supplies: 122.4 };
  expect(await books.balances()).toEqual(owed);

  const attempts = await Promise.allSettled([pay(vendor_id, bill, 1922.4), pay(vendor_id, bill, 1922.4)]);
  expect(attempts.map(({ value, reason }) => value?.payment_number ?? reason.code).sort()).toEqual([
    'INVALID_STATUS',
    'PAY-000001',
  ]);
  expect(await refusalOf(admin.post(`/fa/bills/${bill.bill_id}/void`))).toEqual([
    'INVALID_STATUS',
    { current_status: 'paid' },
  ]);
  const [payment] = await books.heard('payment_processed');
  expect(payment).toMatchObject({
    vendor_id,
    payment_amount: 1922.4,
    bank_account_id: accounts.cash,
    applied_bills: [{ bill_id: bill.bill_id, amount_applied: 1922.4 }],
  });
  await admin.post(`/fa/vendor-payments/${payment.payment_id}/void`);
  expect(await books.balances()).toEqual(owed);
  await admin.post(`/fa/bills/${bill.bill_id}/void`);
  expect(await books.balances()).toEqual({ 'Fixed assets': 1800, 'Asset purchases clearing': -1800 });
  expect([
    (await books.heard('purchase_order_approved'))[0].po_total,
    (await books.heard('goods_received'))[0].receipt_number,
    (await books.heard('asset_created'))[0].purchase_cost,
  ]).toEqual([2000, 'RCV-000001', 1800]);
});

test('the same bill number is refused, even at the same moment, and a lookalike is held until someone releases it', async () => {
  const vendor_id = await newVendor('Desert Power');
  const attempts = await Promise.allSettled([
    enterBill(vendor_id, 'INV-0042', 310),
    enterBill(vendor_id, 'inv 42', 310),
  ]);
  const first = attempts.find(({ value }) => value).value;
  expect(attempts.find(({ reason }) => reason).reason).toMatchObject({
    code: 'DUPLICATE_BILL',
    details: { bill_id: first.bill_id },
  });
  const held = await enterBill(vendor_id, 'INV-0051', 310, '2025-03-07');
  expect([
    held.status,
    held.suspected_duplicate_of_id,
    (await enterBill(vendor_id, 'INV-0077', 310, '2025-04-01')).status,
  ]).toEqual(['held', first.bill_id, 'submitted']);
  expect(await refusalOf(books.approve(`/bills/${held.bill_id}`))).toEqual([
    'INVALID_STATUS',
    { current_status: 'held' },
  ]);
  expect((await admin.post(`/fa/bills/${held.bill_id}/release`)).status).toBe('submitted');
  expect(await books.heard('fa_bill_duplicate_flagged')).toMatchObject([
    { vendor_bill_id: held.bill_id, suspected_duplicate_of_id: first.bill_id, match_score: 0.7 },
  ]);
});

test('a 1099 is for a total at or above the threshold of its year, without cards, and a closed year is final', async () => {
  const [plumber, painter] = [
    await newVendor('Ona Pell', { classification: '1099-NEC' }),
    await newVendor('Bo Tarn', { classification: '1099-MISC' }),
  ];
  for (const [vendor_id, number, amount, more] of [
    [plumber, '1', 600, {}],
    [plumber, '2', 90, { payment_date: '2026-01-02' }],
    [painter, '1', 599.99, {}],
    [painter, '2', 400, { payment_method: 'card' }],
  ]) {
    const bill = await enterBill(vendor_id, number, amount);
    await books.approve(`/bills/${bill.bill_id}`);
    await pay(vendor_id, bill, amount, more);
  }
  const { tax_year_id } = await admin.post('/fa/tax/years', { tax_year: 2025, threshold: 600 });
  const generate = () =>
    admin.post('/fa/tax/1099/generate', { organization_id: tenant.id, tax_year_id, form_type: 'both' });
  const forms = await generate();
  expect(forms).toMatchObject({
    generated_count: 1,
    forms: [{ vendor_id: plumber, vendor_name: 'Ona Pell', total_payments: 600 }],
  });
  expect(await generate()).toEqual(forms);
  await admin.call('PATCH', `/fa/tax/years/${tax_year_id}`, { threshold: 500 });
  expect((await admin.post(`/fa/tax/years/${tax_year_id}/close`)).forms.map((form) => form.total_payments)).toEqual([
    600, 599.99,
  ]);
  expect(await refusalOf(generate())).toEqual(['INVALID_STATUS', { current_status: 'closed' }]);
  expect(await books.heard('tax_year_closed')).toMatchObject([{ tax_year: 2025 }]);
  expect((await tenant.published('tax_1099_generated')).map((form) => [form.vendor_id, form.form_type])).toEqual([
    [plumber, '1099-NEC'],
    [painter, '1099-MISC'],
  ]);
});

test('anyone can claim expenses; a cut is shared over the lines, and erasure leaves the amounts', async () => {
  const [staff, auditor] = await Promise.all([tenant.as('staff'), tenant.as('auditor')]);
  const expense_date = new Date().toISOString().slice(0, 10);
  const lines = [
    { expense_date, account_id: accounts.supplies, amount: 100, has_receipt: false, description: 'Groceries' },
    { expense_date, account_id: accounts.wages, amount: 50, has_receipt: true, description: 'Cover' },
  ];
  const claim = () => staff.post('/fa/expenses/reports', { purpose: 'Sunday dinner', lines });
  const [report, other] = [await claim(), await claim()];
  const path = `/expenses/reports/${report.expense_report_id}`;
  expect([report.has_policy_violations, report.lines.map((line) => line.violations)]).toEqual([
    true,
    [['no_receipt'], []],
  ]);
  expect([
    (await refusalOf(auditor.get(`/fa${path}`)))[0],
    (await auditor.get('/fa/expenses/my-reports')).total_count,
  ]).toEqual(['ACCESS_DENIED', 0]);
  expect(await refusalOf(books.approve(path, { approved_amount: 150.01 }))).toEqual([
    'AMOUNT_TOO_LARGE',
    { field: 'approved_amount', maximum: 150 },
  ]);
  const approval = await books.approve(path, { approved_amount: 100, comments: 'No receipt' });
  await books.approve(`/expenses/reports/${other.expense_report_id}`, { approved: false });
  await admin.post(`/fa${path}/reimburse`, {});
  expect(await refusalOf(admin.post(`/fa${path}/reimburse`, {}))).toEqual([
    'INVALID_STATUS',
    { current_status: 'reimbursed' },
  ]);
  expect(await books.heard('fa_reimbursement_processed')).toMatchObject([
    { employee_id: staff.userId, payment_amount: 100, payment_number: 'RMB-000001' },
  ]);
  expect(approval).toEqual({
    expense_report_id: report.expense_report_id,
    status: 'approved',
    approved_at: (await tenant.published('fa_expense_report_approved'))[0].approved_at,
  });
  expect(await books.heard('fa_expense_report_rejected')).toMatchObject([{ report_number: 'EXP-000002' }]);
  expect((await staff.get('/fa/expenses/my-reports')).expense_reports.map(({ status }) => status)).toEqual([
    'rejected',
    'reimbursed',
  ]);
  await eventually(async () =>
    expect((await staff.get('/pf/notifications')).notifications.map(({ title }) => title).sort()).toEqual([
      'Your expense report EXP-000001 was approved',
      'Your expense report EXP-000002 was rejected',
      'Your expenses were repaid with RMB-000001',
    ]),
  );

  const before = await books.balances();
  expect(before).toMatchObject({ Supplies: 66.67, Wages: 33.33 });
  await books.erase(staff.userId);
  await eventually(async () =>
    expect(JSON.stringify([await admin.get(`/fa${path}`), await admin.get('/fa/expenses/reports')])).not.toMatch(
      /Sunday|Groceries|No receipt/,
    ),
  );
  expect([await books.balances(), (await admin.get('/fa/reports/subledgers')).is_reconciled]).toEqual([before, true]);
});

test('a chain of approvers takes a bill out of our hands', async () => {
  const vendor_id = await newVendor('Chain Supply');
  const early = await enterBill(vendor_id, '1', 11);
  await admin.post('/fw/approval-chains', {
    name: 'Bills',
    starts_on: { event: 'fa_vendor_bill_submitted', source_id_field: 'bill_id', amount_field: 'total_amount' },
    steps: [{ name: 'Books', approvers: { roles: ['finance'] }, mode: 'any' }],
  });
  const decide = (id, decision) => controller.post(`/fw/approval-requests/${id}/decide`, { decision });

  const read = ({ bill_id }) => admin.get(`/fa/bills/${bill_id}`);
  const bills = [await enterBill(vendor_id, '2', 22), await enterBill(vendor_id, '3', 33)];
  await eventually(async () =>
    expect((await Promise.all(bills.map(read))).filter((bill) => bill.approval_request_id)).toHaveLength(2),
  );
  const [yes, no] = (await Promise.all(bills.map(read))).map((bill) => bill.approval_request_id);
  expect(await refusalOf(books.approve(`/bills/${bills[0].bill_id}`))).toEqual([
    'IN_APPROVAL_CHAIN',
    { request_id: yes },
  ]);
  await Promise.all([decide(yes, 'approved'), decide(no, 'rejected')]);
  await eventually(async () =>
    expect(
      (await Promise.all([early, ...bills].map(read))).map((bill) => [bill.status, bill.open_amount, bill.decided_by]),
    ).toEqual([
      ['submitted', 0, undefined],
      ['approved', 22, controller.userId],
      ['rejected', 0, controller.userId],
    ]),
  );
});
