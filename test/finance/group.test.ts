import { expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';

test('two organizations deal with each other and are consolidated, but only by someone who belongs to both', async () => {
  const [parent, child] = await Promise.all([newBooks(), newBooks()]);
  const { admin } = parent;
  const deal = (kind, amount, from_account_number, to_account_number, headers) =>
    admin.post(
      '/fa/intercompany/transactions',
      {
        to_entity_id: child.tenant.id,
        kind,
        amount,
        transaction_date: '2025-03-10',
        from_account_number,
        to_account_number,
      },
      headers,
    );
  const begin = (api) =>
    api.post('/fa/consolidations', { name: 'Group', as_of_date: '2025-03-31', organization_ids: [child.tenant.id] });
  const denied = ['ACCESS_DENIED', { organization_id: child.tenant.id }];
  expect([await refusalOf(deal('charge', 1, '4100', '5200')), await refusalOf(begin(admin))]).toEqual([denied, denied]);

  await admin.post('/pf/me/memberships', child.tenant.credentials);
  await parent.enter('2025-01-01', 5000, 'cash', 'opening_net_assets');
  await child.enter('2025-02-01', 700, 'cash', 'service_revenue');
  expect((await refusalOf(deal('charge', 1, '4100', '5999')))[0]).toBe('LEDGER_ACCOUNT_NOT_FOUND');
  const charge = () => deal('charge', 300, '4100', '5200', { 'idempotency-key': 'fee' });
  const fee = await charge();
  expect(await charge()).toEqual(fee);
  await deal('advance', 1000, '1000', '1000');
  // A repayment goes the other way.
  await child.admin.post('/fa/intercompany/transactions', {
    to_entity_id: parent.tenant.id,
    kind: 'repayment',
    amount: 400,
    transaction_date: '2025-02-20',
    from_account_number: '1000',
    to_account_number: '1000',
  });
  const apart = [
    { Cash: 4400, 'Due from affiliates': 900, 'Opening net assets': -5000, 'Service revenue': -300 },
    { Cash: 1300, 'Due to affiliates': -900, 'Service revenue': -700, Supplies: 300 },
  ];
  expect([await parent.balances(), await child.balances()]).toEqual(apart);
  for (const { admin: api } of [parent, child])
    expect((await api.get('/fa/reports/subledgers')).is_reconciled).toBe(true);

  const { consolidation_id } = await begin(admin);
  const fiscal_period_id = await parent.periodId('2025-03');
  const eliminate = (api) => api.post('/fa/intercompany/eliminations/generate', { consolidation_id, fiscal_period_id });
  const march = await eliminate(admin);
  expect(march).toMatchObject({
    elimination_count: 2,
    total_elimination_amount: 1300,
    eliminations: [
      {
        intercompany_account_id: parent.accounts.due_from_affiliates,
        elimination_amount: 300,
        journal_entry_id: fee.journal_entry_id,
      },
      { elimination_amount: 1000 },
    ],
  });
  expect(await eliminate(admin)).toEqual(march);

  const path = `/fa/consolidations/${consolidation_id}`;
  const { statement } = await admin.post(`${path}/complete`);
  expect([statement.assets, statement.liabilities, statement.net_assets]).toEqual([5700, 0, 5700]);
  expect(
    statement.accounts.map(({ account_number, combined, eliminated, consolidated }) => [
      account_number,
      combined,
      eliminated,
      consolidated,
    ]),
  ).toEqual([
    ['1000', 5700, 0, 5700],
    ['1190', 900, -900, 0],
    ['2190', 900, -900, 0],
    ['3000', 5000, 0, 5000],
    ['4100', 1000, -300, 700],
    ['5200', 300, -300, 0],
  ]);
  expect([await parent.balances(), await child.balances()]).toEqual(apart);
  expect(await parent.heard('consolidation_completed')).toMatchObject([
    {
      entities_included: [parent.tenant.id, child.tenant.id],
      total_eliminations: 3,
      elimination_amount: 900,
      consolidated_net_assets: 5700,
    },
  ]);
  expect([
    (await parent.tenant.published('intercompany_elimination_generated')).length,
    (await parent.heard('intercompany_transaction_created', 2)).length,
  ]).toEqual([3, 2]);

  const { controller } = parent;
  expect(
    await Promise.all([controller.get(path), controller.get(`${path}/history`), eliminate(controller)].map(refusalOf)),
  ).toEqual([denied, denied, denied]);
  expect(JSON.stringify(await controller.get('/fa/consolidations'))).not.toContain('5700');
});
