import { randomUUID } from 'node:crypto';
import { addMinutes } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { hireSomeone, inDays } from '../support/workforce.ts';

let tenant, admin, it;

beforeAll(async () => {
  tenant = await newTenant();
  [admin, it] = [tenant.admin, await tenant.as('technology')];
});

const codeOf = async (answer) => (await answer.catch((error) => error)).code;
const becomes = (path, fields) =>
  eventually(async () => {
    const record = await admin.get(path);
    expect(record).toMatchObject(fields);
    return record;
  });
const expectPublished = (event, ...payloads) =>
  eventually(async () => expect(await tenant.published(event)).toEqual(payloads));
const addAsset = async (asset_name, more) =>
  (await it.post('/it/assets', { asset_name, asset_type: 'laptop', ...more })).asset_id;

describe.concurrent('IT', () => {
  test('sets a joiner up, and takes back what a leaver holds', async () => {
    const [employee_id, colleague, asset_id] = await Promise.all([
      hireSomeone(admin),
      hireSomeone(admin),
      addAsset('Slate 100%', { serial_number: 'QX-77' }),
    ]);
    const pending = (type) => `/it/checklists?employee_id=${employee_id}&workflow_type=${type}&is_pending=true`;
    const { checklists } = await becomes(pending('onboarding'), {
      checklists: [
        { status: 'pending', tasks: [{ title: 'Set up an account and e-mail' }, { title: 'Issue a computer' }] },
      ],
    });
    const tick = ({ checklist_id }, { task_id }) =>
      it.post(`/it/checklists/${checklist_id}/complete-task`, { task_id });
    const [joining] = checklists;
    expect((await tick(joining, joining.tasks[0])).status).toBe('in_progress');
    await eventually(async () => {
      const { tasks } = await admin.get(`/hr/checklists/${joining.checklist_id}`);
      expect(tasks.filter(({ done_at }) => done_at).map(({ task_id }) => task_id)).toEqual([joining.tasks[0].task_id]);
    });

    await it.post(`/it/assets/${asset_id}/assign`, { employee_id });
    expect(await it.get(`/it/assets/${asset_id}`)).toMatchObject({
      status: 'assigned',
      assigned_to_name: 'Wren Testerly',
    });
    const found = async (search) => (await it.get(`/it/assets?search=${search}`)).assets.map((each) => each.asset_id);
    expect(await Promise.all(['qx-7', '%25', 'nothing'].map(found))).toEqual([[asset_id], [asset_id], []]);

    const term = { software_name: 'Scribe', license_count: 1, cost: 200, expiration_date: inDays(20) };
    const { license_id } = await it.post('/it/licenses', term);
    const license = `/it/licenses/${license_id}`;
    for (const id of [employee_id, colleague]) await it.post(`${license}/assign`, { employee_id: id });
    const seats = { license_id, software_name: 'Scribe', license_count: 1, usage_count: 2 };
    expect(await it.get(`/it/license-compliance?license_id=${license_id}`)).toEqual({
      licenses: [{ ...seats, compliance_status: 'non_compliant', variance: -1, variance_percent: -100 }],
    });
    await expectPublished('it_license_expiring', { license_id, expiration_date: inDays(20) });
    await becomes('/fa/software-costs', { software_costs: [{ license_id, total_cost: 200, is_over_license: true }] });

    await admin.post(`/hr/employees/${employee_id}/terminate`, {
      termination_date: inDays(0),
      termination_type: 'voluntary',
    });
    const tasks = [
      { kind: 'return_equipment', asset_id },
      { kind: 'release_license', license_id },
      { title: 'Close accounts and e-mail' },
    ];
    const [leaving] = (await becomes(pending('offboarding'), { checklists: [{ tasks }] })).checklists;
    await it.post(`/it/assets/${asset_id}/return`, undefined);
    expect(await codeOf(it.post(`/it/assets/${asset_id}/assign`, { employee_id }))).toBe('EMPLOYEE_IS_LEAVING');
    await tick(leaving, leaving.tasks[1]);
    expect(await tick(leaving, leaving.tasks[2])).toMatchObject({ status: 'completed', open_task_count: 0 });
    expect(await it.get(license)).toMatchObject({ employee_ids: [colleague], compliance_status: 'compliant' });

    await it.post(`${license}/renew`, { expiration_date: inDays(385), cost: 220.5 });
    await becomes('/fa/software-costs', {
      software_costs: [{ term_cost: 220.5, total_cost: 420.5, is_over_license: false }],
    });
  });

  test("answers a ticket, keeps its notes and others' tickets from the requester, and forgets it with them", async () => {
    const staff = await tenant.as('staff');
    const { ticket_id, reported_at, response_due_at } = await staff.post('/it/my-tickets', {
      subject: 'No sound',
      category: 'hardware',
      priority: 'high',
    });
    expect(response_due_at).toBe(addMinutes(reported_at, 60));
    const [theirs, ours] = [`/it/my-tickets/${ticket_id}`, `/it/tickets/${ticket_id}`];
    await it.post(`${ours}/assign`, { assigned_user_id: it.userId });
    await it.post(`${ours}/comments`, { text: 'Muted again?', is_internal: true });
    await it.post(`${ours}/comments`, { text: 'Is it plugged in?' });
    await it.post(`${ours}/move`, { status: 'waiting' });
    expect((await staff.post(`${theirs}/reply`, { text: 'Yes' })).status).toBe('in_progress');
    expect((await staff.get(theirs)).comments.map(({ text }) => text)).toEqual(['Is it plugged in?', 'Yes']);
    const refused = [staff.get(ours), it.get(theirs), it.post(`${theirs}/reply`, { text: 'Mine' })];
    expect(await Promise.all(refused.map(codeOf))).toEqual(['ACCESS_DENIED', 'TICKET_NOT_FOUND', 'TICKET_NOT_FOUND']);
    await eventually(async () =>
      expect((await staff.get('/pf/notifications')).notifications.map(({ link }) => link)).toEqual(
        Array(3).fill(theirs),
      ),
    );

    await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${staff.userId}`, { reason: 'Asked' });
    await eventually(async () => expect((await it.get(ours)).subject).toBeUndefined());
    expect((await it.get(`${ours}/comments`)).comments.map(({ text }) => text)).toEqual(Array(3).fill(undefined));
    expect((await it.post(`${ours}/move`, { status: 'closed' })).status).toBe('closed');
  });

  test('chases a patch, and counts a lost laptop as an incident and as no longer exposed', async () => {
    const affected_asset_ids = await Promise.all([addAsset('Kept'), addAsset('Lost')]);
    const [kept, lost] = affected_asset_ids;
    const finding = { cve_id: 'CVE-2026-0001', severity: 'critical', affected_asset_ids };
    const { vulnerability_id } = await it.post('/it/vulnerabilities', { vulnerability_name: 'Overflow', ...finding });
    await expectPublished('it_vulnerability_detected', { vulnerability_id, ...finding });
    const plan = { patch_name: 'Firmware 2', vulnerability_id };
    expect((await it.post('/it/patches', plan)).due_date).toBe(inDays(7));
    const { patch_id } = await it.post('/it/patches', { ...plan, asset_ids: [kept], due_date: inDays(-1) });
    const late = await becomes(`/it/patch-deployments?patch_id=${patch_id}`, {
      patch_deployments: [{ status: 'overdue' }],
    });
    await it.post(`/it/patch-deployments/${late.patch_deployments[0].deployment_id}/complete`, undefined);
    const weakness = `/it/vulnerabilities/${vulnerability_id}`;
    expect(await it.get(weakness)).toMatchObject({ status: 'open', exposed_asset_ids: [lost] });

    await it.post(`/it/assets/${lost}/dispose`, { disposal_method: 'loss' });
    expect((await it.get(weakness)).status).toBe('remediated');
    expect((await it.get(`/it/patch-deployments?asset_id=${lost}`)).patch_deployments).toMatchObject([
      { status: 'waived' },
    ]);
    const [{ incident_id, asset_ids }] = (await it.get('/it/security-incidents')).security_incidents;
    expect(asset_ids).toEqual([lost]);
    const opened = { incident_id, severity: 'high', incident_type: 'lost_device', response_status: 'open' };
    await expectPublished('it_security_incident_created', opened);
    expect(await it.post(`/it/security-incidents/${incident_id}/resolve`, { resolution: 'Encrypted' })).toMatchObject({
      response_status: 'resolved',
      contained_at: expect.any(String),
    });
  });

  test('names who asked for and who made a change', async () => {
    const proposal = {
      title: 'New firewall',
      change_type: 'normal',
      risk: 'medium',
      planned_at: new Date().toISOString(),
    };
    const change = `/it/changes/${(await it.post('/it/changes', proposal)).change_id}`;
    await admin.post(`${change}/approve`, { approved: true, comments: 'After hours' });
    await admin.post(`${change}/implement`, { outcome: 'succeeded' });
    const record = await it.get(change);
    expect(record).toMatchObject({
      status: 'completed',
      requester_name: 'Test technology',
      implementer_name: 'Test administrator',
      approvals: [{ decided_by: admin.userId, comments: 'After hours' }],
      implementations: [{ outcome: 'succeeded' }],
    });
    expect((await it.get('/it/changes?status=completed&limit=500')).changes).toEqual([record]);
  });

  test('counts what needs attention, and keeps a report as it was made', async () => {
    const own = await newTenant();
    const api = own.admin;
    const { vendor_id } = await api.post('/it/vendors', { vendor_name: 'Net', vendor_type: 'service' });
    const terms = { vendor_id, title: 'Line', contract_type: 'support', start_date: inDays(-400), annual_cost: 99.5 };
    const { contract_id } = await api.post('/it/contracts', { ...terms, expiration_date: inDays(30) });
    expect((await api.post('/it/contracts', { ...terms, expiration_date: inDays(-1) })).status).toBe('expired');
    await api.call('PATCH', `/it/vendors/${vendor_id}`, { contact_name: 'Pat' });
    expect(await api.get(`/it/vendors/${vendor_id}`)).toMatchObject({
      vendor_name: 'Net',
      contract_count: 2,
      active_contracts: [{ contract_id, contract_type: 'support', expiration_date: inDays(30) }],
    });
    await eventually(async () =>
      expect(await own.published('it_contract_expiring')).toEqual([
        { contract_id, vendor_id, expiration_date: inDays(30), days_remaining: 30 },
      ]),
    );
    const reported_at = addMinutes(new Date().toISOString(), -20);
    await api.post('/it/tickets', { subject: 'Down', category: 'network', priority: 'critical', reported_at });
    await api.post('/it/assets', { asset_name: '=cmd', asset_type: 'phone' });
    await hireSomeone(api);
    await eventually(async () =>
      expect(await api.get('/it/dashboard/summary')).toEqual({
        open_tickets: 1,
        critical_tickets: 1,
        breached_tickets: 1,
        assets_total: 1,
        assets_assigned: 0,
        licenses_expiring_30d: 0,
        licenses_non_compliant: 0,
        contracts_expiring_30d: 1,
        pending_onboarding: 1,
        pending_offboarding: 0,
        open_security_incidents: 0,
        overdue_patches: 0,
      }),
    );

    const fileOf = async (request) => api.get((await api.post('/it/reports', request)).file_url.replace('/api/v1', ''));
    const rowsOf = async (request) =>
      String(await fileOf(request))
        .split('\r\n')
        .slice(1, -1);
    const inventory = { run_id: randomUUID(), report_type: 'asset_inventory' };
    expect(await rowsOf(inventory)).toEqual(["IT-000001,'=cmd,phone,,available,,"]);
    await api.post('/it/assets', { asset_name: 'Later', asset_type: 'phone' });
    expect(await api.post('/it/reports', inventory)).toMatchObject({
      success: true,
      run_id: inventory.run_id,
      row_count: 1,
    });
    const others = ['ticket_summary', 'vendor_summary', 'security_posture', 'change_summary', 'license_compliance'];
    expect(await Promise.all(others.map(async (report_type) => (await rowsOf({ report_type }))[0]))).toEqual([
      'critical,1,0,1,0',
      'service,1,1,99.5',
      'critical,0,0,0,0',
      undefined,
      undefined,
    ]);
    expect((await rowsOf({ report_type: 'ticket_summary', parameters: { to: inDays(-2) } }))[0]).toBe(
      'critical,0,0,0,0',
    );
    const magicOf = async (format) =>
      (await fileOf({ report_type: 'asset_inventory', format })).toString('latin1', 0, 2);
    expect([await magicOf('pdf'), await magicOf('xlsx')]).toEqual(['%P', 'PK']);
  });
});
