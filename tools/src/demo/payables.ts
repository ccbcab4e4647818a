import type { Books } from './books.ts';

// Every vendor here is invented.

async function orderFurniture({ api, accounts, add, approve }: Books) {
  const vendor_id = await add('furniture', '/vendors', { name: 'Saguaro Furnishings' }, 'vendor_id');
  const lines = [
    { item: 'Mattresses', account_id: accounts.supplies, quantity: 6, unit_price: 189 },
    { item: 'Commercial washer', useful_life_months: 60, quantity: 1, unit_price: 2160 },
  ];
  const po_id = await add('order', '/purchase-orders', { vendor_id, order_date: api.daysAgo(30), lines }, 'po_id');
  await approve(`/purchase-orders/${po_id}`);
  const delivered = [
    { line_number: 1, quantity: 4, unit_price: 189 },
    { line_number: 2, quantity: 1, unit_price: 2160 },
  ];
  await add('receipt', '/receipts', {
    po_id,
    receipt_date: api.daysAgo(20),
    lines: delivered.map(({ unit_price: _unit_price, ...count }) => count),
  });
  await api.as('finance').create('fa order bill', '/fa/bills', {
    vendor_id,
    po_id,
    bill_number: 'SF-2291',
    bill_date: api.daysAgo(18),
    order_lines: delivered,
  });
}

async function payForPower({ api, accounts, add, approve }: Books) {
  const vendor_id = await add(
    'power',
    '/vendors',
    { name: 'Ocotillo Power and Water', payment_terms_days: 15 },
    'vendor_id',
  );
  const enter = (bill_number: string, daysAgo: number, amount: number) =>
    add(
      bill_number,
      '/bills',
      { vendor_id, bill_number, bill_date: api.daysAgo(daysAgo), lines: [{ account_id: accounts.utilities, amount }] },
      'bill_id',
    );
  await approve(`/bills/${await enter('884120', 25, 912.4)}`);
  await enter('884120-R', 22, 912.4);
}

async function payThePlumber({ api, accounts, add, approve }: Books) {
  const vendor_id = await add(
    'plumber',
    '/vendors',
    { name: 'Thaddeus Brightwater Plumbing', classification: '1099-NEC' },
    'vendor_id',
  );
  const bill = {
    vendor_id,
    bill_number: '1047',
    bill_date: api.daysAgo(70),
    description: 'Water heater',
    lines: [{ account_id: accounts.repairs, amount: 2850 }],
  };
  const bill_id = await add('plumbing', '/bills', bill, 'bill_id');
  await approve(`/bills/${bill_id}`);
  const payment_date = api.daysAgo(50);
  await add('plumbing paid', '/vendor-payments', {
    vendor_id,
    payment_date,
    payment_method: 'check',
    check_number: '3021',
    applied_bills: [{ bill_id, amount_applied: 2200 }],
  });
  const tax_year_id = await add(
    'tax year',
    '/tax/years',
    { tax_year: Number(payment_date.slice(0, 4)), threshold: 2000 },
    'tax_year_id',
  );
  await add('1099', '/tax/1099/generate', { tax_year_id });
}

async function claimExpenses({ api, accounts, add, approve }: Books) {
  const line = (daysAgo: number, description: string, account: string, amount: number, has_receipt = true) => ({
    expense_date: api.daysAgo(daysAgo),
    description,
    account_id: accounts[account],
    amount,
    has_receipt,
  });
  const trip = {
    purpose: 'Recovery housing conference',
    lines: [line(40, 'Registration', 'travel', 325), line(38, 'Hotel', 'travel', 268.4)],
  };
  const path = `/expenses/reports/${await add('trip', '/expenses/reports', trip, 'expense_report_id')}`;
  await approve(path);
  await add('trip repaid', `${path}/reimburse`, { payment_date: api.daysAgo(28) });
  await api.as('house_manager').create('fa dinner', '/fa/expenses/reports', {
    purpose: 'House dinner',
    lines: [line(4, 'Groceries', 'supplies', 112.35, false), line(4, 'Bus passes', 'travel', 32)],
  });
}

export const loadPayables = (books: Books) =>
  Promise.all([orderFurniture, payForPower, payThePlumber, claimExpenses].map((load) => load(books)));
