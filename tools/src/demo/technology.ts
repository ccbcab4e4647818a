import { setTimeout } from 'node:timers/promises';
import { Fault } from '@hearth/platform';
import type { DemoApi } from './api.ts';

// Every firm, product and number here is invented.

/** Posts below `/it` once per key, and resolves to one field of the answer. */
const add = async (api: DemoApi, key: string, path: string, body: unknown, field = '') =>
  (await api.create<Record<string, string>>(`it ${key}`, `/it${path}`, body))[field] ?? '';

/** Reads until an event from another core has had its effect. */
async function awaited<Answer, Result>(api: DemoApi, path: string, pick: (answer: Answer) => Result | undefined) {
  for (let tries = 1; tries <= 40; tries++) {
    const result = pick(await api.client.get<Answer>(path));
    if (result) return result;
    await setTimeout(40 * tries);
  }
  throw new Fault(`The demo waited in vain for ${path}`);
}

async function loadPurchases(api: DemoApi, site_id: string): Promise<void> {
  const name = 'Copperline Computers';
  const payee = await api.create<{ vendor_id: string }>('it payee', '/fa/vendors', { name });
  const supplier = {
    vendor_name: name,
    vendor_type: 'hardware',
    contact_name: 'Ottilie Fenn',
    finance_vendor_id: payee.vendor_id,
  };
  const vendor_id = await add(api, 'supplier', '/vendors', supplier, 'vendor_id');
  const ask = (title: string, ...lines: object[]) =>
    add(api.as('technology'), title, '/purchase-requests', { title, vendor_id, site_id, lines }, 'request_id');
  const [id] = await Promise.all([
    ask(
      'Laptops for case managers',
      { item: 'Slate 14 laptop', quantity: 2, unit_cost: 1380, asset_type: 'laptop' },
      { item: 'Carrying case', quantity: 2, unit_cost: 35 },
    ),
    ask('A tablet for intake', { item: 'Folio 11 tablet', quantity: 1, unit_cost: 460, asset_type: 'tablet' }),
  ]);
  const request = `/purchase-requests/${id}`;
  await add(api, 'approval', `${request}/approve`, { approved: true });
  const po_id = await awaited(
    api,
    '/fa/requisitions',
    (page: { requisitions: { po_id?: string }[] }) => page.requisitions[0]?.po_id,
  );
  await api.as('finance').create('it order', `/fa/purchase-orders/${po_id}/approve`, { approved: true });
  await awaited(api, `/it${request}`, (record: { po_id?: string }) => record.po_id);
  await add(api, 'delivery', `${request}/receive`, {
    lines: [{ line_number: 1, quantity: 1, serial_numbers: ['SL14-90417'] }],
  });
}

async function loadPeople(api: DemoApi, assetIds: readonly string[]): Promise<void> {
  const vendor_id = await add(
    api,
    'publisher',
    '/vendors',
    { vendor_name: 'Quillfeather Software', vendor_type: 'software' },
    'vendor_id',
  );
  const term = {
    vendor_id,
    software_name: 'Quill Dictation',
    license_count: 2,
    cost: 840,
    expiration_date: api.daysAgo(-24),
  };
  const [license, { checklists }] = await Promise.all([
    add(api, 'dictation', '/licenses', term, 'license_id'),
    api.client.get<{ checklists: { employee_id: string; workflow_type: string }[] }>('/it/checklists?page_size=100'),
    add(api, 'office', '/licenses', {
      ...term,
      software_name: 'Quill Office',
      license_count: 15,
      cost: 2160,
      expiration_date: api.daysAgo(-200),
    }),
    add(api, 'support', '/contracts', {
      vendor_id,
      title: 'Support and hosting',
      contract_type: 'support',
      start_date: api.daysAgo(340),
      expiration_date: api.daysAgo(-25),
      annual_cost: 3600,
    }),
  ]);
  const leaving = new Set(
    checklists.flatMap((each) => (each.workflow_type === 'offboarding' ? [each.employee_id] : [])),
  );
  const staying = checklists.map(({ employee_id }) => employee_id).filter((id) => !leaving.has(id));
  for (const [index, employee_id] of staying.slice(0, 3).entries()) {
    await add(api, `seat ${employee_id}`, `/licenses/${license}/assign`, { employee_id });
    if (assetIds[index]) await add(api, `issue ${employee_id}`, `/assets/${assetIds[index]}/assign`, { employee_id });
  }
}

async function loadSecurity(api: DemoApi, affected_asset_ids: readonly string[]): Promise<void> {
  const finding = { vulnerability_name: 'Wireless driver accepts forged frames', severity: 'high', affected_asset_ids };
  const vulnerability_id = await add(api, 'weakness', '/vulnerabilities', finding, 'vulnerability_id');
  await Promise.all([
    add(api, 'patch', '/patches', { patch_name: 'Wireless driver 22.4', vulnerability_id }),
    add(api, 'phishing', '/security-incidents', {
      incident_type: 'phishing',
      severity: 'medium',
      description:
        'Three people were sent a false payroll notice. One opened the link, and has changed their password.',
    }),
  ]);
}

async function loadDesk(api: DemoApi, router: string): Promise<void> {
  const technician = api.as('technology');
  const problem = { subject: 'The office printer jams', description: 'Only on two-sided pages.', category: 'hardware' };
  const [ticket] = await Promise.all([
    add(api, 'printer', '/my-tickets', problem, 'ticket_id'),
    add(api.as('staff'), 'wifi', '/my-tickets', {
      subject: 'No wireless upstairs',
      category: 'network',
      priority: 'high',
    }),
    add(technician, 'firmware', '/changes', {
      title: 'Update the router firmware',
      description: 'The network will be down for about ten minutes.',
      rollback_plan: 'Start from the second firmware slot.',
      change_type: 'normal',
      risk: 'medium',
      asset_ids: [router],
      planned_at: `${api.daysAgo(-3)}T05:00:00Z`,
    }),
  ]);
  await Promise.all([
    add(technician, 'taken', `/tickets/${ticket}/assign`, { assigned_user_id: technician.client.userId }),
    add(technician, 'started', `/tickets/${ticket}/move`, { status: 'in_progress' }),
    add(technician, 'answer', `/tickets/${ticket}/comments`, {
      text: 'A new roller is on its way. Print on one side until then.',
    }),
  ]);
}

async function loadInventory(api: DemoApi, site_id: string): Promise<void> {
  const addAsset = (asset_name: string, asset_type: string, serial_number: string) =>
    add(
      api,
      serial_number,
      '/assets',
      { asset_name, asset_type, serial_number, location: { site_id, room: 'Office' } },
      'asset_id',
    );
  const [router, printer, ...laptops] = await Promise.all([
    addAsset('Office router', 'network_equipment', 'RT6-20551'),
    addAsset('Office printer', 'peripheral', 'PX3-77102'),
    addAsset('Slate 13 laptop', 'laptop', 'SL13-41826'),
    addAsset('Slate 13 laptop', 'laptop', 'SL13-41833'),
  ]);
  await Promise.all([
    loadPeople(api, laptops),
    loadSecurity(api, laptops),
    loadDesk(api, router),
    add(api, 'repair', `/assets/${printer}/send-for-repair`, { problem: 'The duplex roller is worn.' }),
    add(api, 'report', '/reports', { report_type: 'asset_inventory', format: 'xlsx' }),
  ]);
}

export async function loadTechnology(api: DemoApi, site_id: string): Promise<void> {
  await Promise.all([loadPurchases(api, site_id), loadInventory(api, site_id)]);
}
