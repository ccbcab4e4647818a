import { eventually } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { newBooks, refusalOf } from '../support/finance.ts';
import { inDays } from '../support/workforce.ts';

const today = inDays(0);

const becomes = (api, path, fields) =>
  eventually(async () => {
    const record = await api.get(path);
    expect(record).toMatchObject(fields);
    return record;
  });

describe.concurrent('equipment', () => {
  test('a purchase request is approved, ordered, received, capitalized, depreciated and disposed of', async () => {
    const { tenant, admin, controller, approve, balances } = await newBooks();
    const [it, { site_id }, payee] = await Promise.all([
      tenant.as('technology'),
      admin.post('/pf/sites', { name: 'North', time_zone: 'UTC' }),
      admin.post('/fa/vendors', { name: 'Byte Supply' }),
      admin.post('/fw/approval-chains', {
        name: 'IT purchases',
        starts_on: {
          event: 'it_purchase_request_submitted',
          source_id_field: 'request_id',
          amount_field: 'estimated_cost',
        },
        steps: [{ name: 'Books', approvers: { roles: ['finance'] }, mode: 'any' }],
      }),
    ]);
    const { vendor_id } = await it.post('/it/vendors', {
      vendor_name: 'Byte Supply',
      vendor_type: 'hardware',
      finance_vendor_id: payee.vendor_id,
    });
    const { request_id, estimated_cost } = await it.post('/it/purchase-requests', {
      title: 'For the front desk',
      vendor_id,
      site_id,
      lines: [
        { item: 'Laptop', quantity: 2, unit_cost: 1800, asset_type: 'laptop' },
        { item: 'Dock', quantity: 2, unit_cost: 150, asset_type: 'peripheral' },
        { item: 'Cables', quantity: 1, unit_cost: 20 },
      ],
    });
    expect(estimated_cost).toBe(3920);
    const request = `/it/purchase-requests/${request_id}`;

    const { approval_request_id } = await becomes(it, request, { approval_request_id: expect.any(String) });
    expect((await refusalOf(admin.post(`${request}/approve`, { approved: true })))[0]).toBe('IN_APPROVAL_CHAIN');
    await controller.post(`/fw/approval-requests/${approval_request_id}/decide`, { decision: 'approved' });
    const { requisitions } = await becomes(admin, '/fa/requisitions', { requisitions: [{ status: 'ordered' }] });
    const [{ po_id }] = requisitions;
    expect(await refusalOf(it.post(`${request}/receive`, {}))).toEqual([
      'INVALID_STATUS',
      { current_status: 'approved' },
    ]);
    await approve(`/purchase-orders/${po_id}`);
    await becomes(it, request, { status: 'ordered', po_id, po_number: 'PO-000001' });

    const first = { line_number: 1, quantity: 1 };
    expect((await refusalOf(admin.post('/fa/receipts', { po_id, lines: [first] })))[0]).toBe('KEPT_BY_IT');
    await it.post(`${request}/receive`, { lines: [{ ...first, serial_numbers: ['SN-1'] }] });
    expect(await refusalOf(it.post(`${request}/receive`, { lines: [{ ...first, serial_numbers: ['sn-1'] }] }))).toEqual(
      ['SERIAL_NUMBER_TAKEN', { field: 'serial_number', asset_tag: 'IT-000001' }],
    );
    expect((await it.post(`${request}/receive`, {})).status).toBe('received');
    const { assets } = await it.get('/it/assets');
    expect(assets.map((each) => [each.asset_tag, each.serial_number, each.purchase_cost, each.location])).toEqual([
      ['IT-000001', 'SN-1', 1800, { site_id }],
      ['IT-000002', undefined, 1800, { site_id }],
      ['IT-000003', undefined, 150, { site_id }],
      ['IT-000004', undefined, 150, { site_id }],
    ]);
    const [laptop, , dock] = assets.map(({ asset_id }) => asset_id);

    await becomes(admin, '/fa/receipts', { total_count: 2 });
    await becomes(admin, '/fa/assets', { assets: Array(2).fill({ purchase_cost: 1800, useful_life_months: 36 }) });
    expect(await admin.get(`/fa/assets/${laptop}`)).toMatchObject({ asset_name: 'IT-000001 Laptop', site_id });
    const { bill_id } = await admin.post('/fa/bills', {
      vendor_id: payee.vendor_id,
      po_id,
      bill_number: 'B-1',
      bill_date: today,
      order_lines: [
        { line_number: 1, quantity: 2, unit_price: 1800 },
        { line_number: 2, quantity: 2, unit_price: 150 },
        { line_number: 3, quantity: 1, unit_price: 20 },
      ],
    });
    await approve(`/bills/${bill_id}`);
    await admin.post('/fa/assets/depreciation/process', { depreciation_month: `${today.slice(0, 8)}01` });

    const sale = { disposal_method: 'sale', proceeds: 1500 };
    expect((await refusalOf(admin.post(`/fa/assets/${laptop}/dispose`, sale)))[0]).toBe('KEPT_BY_IT');
    expect((await refusalOf(it.post(`/it/assets/${laptop}/dispose`, sale)))[0]).toBe('DATA_NOT_WIPED');
    await it.post(`/it/assets/${laptop}/dispose`, { ...sale, is_data_wiped: true });
    await it.post(`/it/assets/${dock}/dispose`, { ...sale, proceeds: 40 });
    // The laptop had 1,750 left, and so lost 250. The dock was an expense, and gained 40.
    await eventually(async () =>
      expect(await balances()).toEqual({
        Cash: 1540,
        'Fixed assets': 1800,
        'Accumulated depreciation': -50,
        'Accounts payable': -3920,
        'Gains and losses on disposals': 210,
        'Small equipment and software': 320,
        Depreciation: 100,
      }),
    );
    await eventually(async () =>
      expect(
        (await admin.get('/fm/assets')).assets.map((each) => [
          each.asset_name,
          each.purchase_cost,
          each.site_id,
          each.status,
        ]),
      ).toEqual([
        ['Laptop', 1800, site_id, 'disposed'],
        ['Laptop', 1800, site_id, 'in_service'],
        ['Dock', undefined, site_id, 'disposed'],
        ['Dock', undefined, site_id, 'in_service'],
      ]),
    );
    await eventually(async () =>
      expect((await it.get('/pf/notifications')).notifications.map(({ title }) => title)).toContain(
        'PR-000001 was approved',
      ),
    );
  });

  test('a request with no vendor waits for finance, can be ordered again after a rejection, and called off', async () => {
    const { tenant, admin, controller, approve } = await newBooks();
    const ask = async () => {
      const lines = [{ item: 'Toner', quantity: 3, unit_cost: 60 }];
      return (await admin.post('/it/purchase-requests', { title: 'Toner', lines })).request_id;
    };
    const [it, id, other, { vendor_id }] = await Promise.all([
      tenant.as('technology'),
      ask(),
      ask(),
      admin.post('/fa/vendors', { name: 'Ink' }),
    ]);
    const judge = (api, which, approved) => api.post(`/it/purchase-requests/${which}/approve`, { approved });
    expect((await refusalOf(judge(admin, id, true)))[0]).toBe('SELF_APPROVAL');
    expect((await judge(it, other, false)).status).toBe('rejected');
    await judge(it, id, true);

    const order = () => admin.post(`/fa/requisitions/${id}/order`, { vendor_id });
    const first = await eventually(order);
    expect(await refusalOf(order())).toEqual(['INVALID_STATUS', { current_status: 'ordered' }]);
    await approve(`/purchase-orders/${first.po_id}`, { approved: false });
    const { po_id } = await order();
    await it.post(`/it/purchase-requests/${id}/cancel`, undefined);
    await becomes(controller, `/fa/purchase-orders/${po_id}`, { status: 'closed', total: 180, requisition_id: id });
    await becomes(controller, '/fa/requisitions', { requisitions: [{ status: 'cancelled' }] });
  });

  describe('in facilities', () => {
    let tenant, admin, north, south;

    beforeAll(async () => {
      ({ tenant, admin } = await newBooks());
      const site = async (name) => (await admin.post('/pf/sites', { name, time_zone: 'UTC' })).site_id;
      [north, south] = await Promise.all([site('North'), site('South')]);
    });

    test("a repair becomes a work order, whose end puts IT's equipment back in service", async () => {
      const { asset_id } = await admin.post('/it/assets', {
        asset_name: 'Server',
        asset_type: 'server',
        location: { site_id: north, room: 'Attic' },
        purchase: { cost: 1000, date: today },
      });
      await admin.call('PATCH', `/it/assets/${asset_id}`, { location: { site_id: south } });
      await admin.post(`/it/assets/${asset_id}/send-for-repair`, { problem: 'The fan rattles' });
      const { work_orders } = await becomes(admin, `/fm/work-orders?asset_id=${asset_id}`, {
        work_orders: [
          { title: 'Repair IT-000001', description: 'The fan rattles', site_id: south, due_date: inDays(7) },
        ],
      });
      const entry = await becomes(admin, `/fm/assets/${asset_id}`, { source: 'it', purchase_cost: 1000 });
      expect([entry.site_id, entry.room]).toEqual([south, undefined]);
      expect((await refusalOf(admin.call('PATCH', `/fm/assets/${asset_id}`, { room: '2' })))[0]).toBe('KEPT_BY_IT');
      await admin.post(`/fm/work-orders/${work_orders[0].work_order_id}/complete`, { cost: 35.5 });
      await becomes(admin, `/it/assets/${asset_id}`, { status: 'available' });
    });

    test("upkeep of finance's van falls overdue, repeats, is seen only at its site, and ends with the van", async () => {
      const { asset_id } = await admin.post('/fa/assets', {
        asset_name: 'Van',
        in_service_date: today,
        useful_life_months: 60,
        purchase_cost: 30_000,
        method: 'straight_line',
        site_id: north,
      });
      await becomes(admin, `/fm/assets/${asset_id}`, { asset_name: 'Van', source: 'finance', site_id: north });
      const upkeep = { title: 'Change the oil', asset_id, repeat_days: 90, due_date: inDays(-1) };
      const order = `/fm/work-orders/${(await admin.post('/fm/work-orders', upkeep)).work_order_id}`;
      await admin.post(`${order}/assign`, { assigned_user_id: admin.userId });
      await becomes(admin, order, { status: 'assigned', is_overdue: true });

      const manager = await tenant.as('house_manager');
      const site_roles = [{ role: 'house_manager', site_ids: [south] }];
      await admin.call('PATCH', `/pf/users/${manager.userId}`, { roles: [], site_roles });
      await eventually(async () => expect((await refusalOf(manager.get(order)))[0]).toBe('WORK_ORDER_NOT_FOUND'));
      const post = (path, body) => refusalOf(manager.post(path, body));
      expect((await post(`${order}/complete`, {}))[0]).toBe('WORK_ORDER_NOT_FOUND');
      expect((await post('/fm/work-orders', upkeep))[0]).toBe('ASSET_NOT_FOUND');
      expect(await post('/fm/work-orders', { title: 'Paint', site_id: north })).not.toBe('accepted');
      expect(await post('/fm/assets', { asset_name: 'Boiler', site_id: south })).toBe('accepted');

      await admin.post(`${order}/complete`, {});
      const orders = `/fm/work-orders?asset_id=${asset_id}`;
      expect((await admin.get(orders)).work_orders).toMatchObject([
        { title: 'Change the oil', status: 'open', due_date: inDays(90) },
        { status: 'completed', completed_on: today, is_overdue: false },
      ]);
      expect((await refusalOf(admin.post(`/fm/assets/${asset_id}/dispose`, undefined)))[0]).toBe('KEPT_BY_FINANCE');
      await admin.post(`/fa/assets/${asset_id}/dispose`, { disposal_method: 'scrap' });
      await becomes(admin, orders, { work_orders: [{ status: 'cancelled' }, { status: 'completed' }] });
    });
  });
});
