import { addDays, derivedId } from '@hearth/platform';
import { signIn } from '@hearth/platform/runtime';
import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { beforeAll, expect, test } from 'vitest';
import { hearth } from '../support/cli.ts';
import { admitSomeone, monthly } from '../support/housing.ts';
import { sentMail } from '../support/mail.ts';

const stack = sharedStack();
const today = new Date().toISOString().slice(0, 10);
const ago = (days) => addDays(today, -days);

let tenant, admissions, manager, contact_id, lead_id, episode_id, north, south;

beforeAll(async () => {
  tenant = await newTenant();
  [admissions, manager] = await Promise.all([tenant.as('admissions'), tenant.as('house_manager')]);
  const site = async (name) => (await tenant.admin.post('/pf/sites', { name, time_zone: 'UTC' })).site_id;
  [north, south] = await Promise.all([site('North'), site('South')]);
});

const becomes = (api, path, fields) =>
  eventually(async () => {
    const record = await api.get(path);
    expect(record).toMatchObject(fields);
    return record;
  });

/** The published events of a causal tree, each under its cause. */
const outline = (nodes, indent = '') =>
  nodes.flatMap(({ is_published, service, event, effects }) =>
    is_published && event.startsWith(`${service}_`) && ['ce', 'rh'].includes(service)
      ? [`${indent}${service} ${event}`, ...outline(effects, `${indent}  `)]
      : [],
  );

const operate = (...args) => hearth(args, { HEARTH_URL: stack.url, HEARTH_OPERATOR_KEY: stack.operator_key });

async function traceOf(event) {
  const [{ event_id }] = await queryOnce(
    stack.database_url,
    `select event_id from ${event.slice(0, 2)}.events where organization_id = $1 and event = $2 order by event_id limit 1`,
    [tenant.id, event],
  );
  const { stdout } = await operate('trace', event_id, '--json');
  return outline(JSON.parse(stdout).events);
}

test('a web enquiry is screened, waits, gets a freed bed, tests positive, is transferred and leaves', async () => {
  const occupant = await admitSomeone(manager, monthly(0, ago(60)), { site_id: north });
  const { web_form_id } = await admissions.post('/ce/web-forms', { name: 'Ask us', site_id: north });
  const details = {
    first_name: 'Isolde',
    last_name: 'Thackeray',
    date_of_birth: '1991-04-09',
    email: 'isolde@mail.example',
  };
  const visitor = { authorization: '', 'x-forwarded-for': '203.0.113.11' };
  await admissions.post(`/ce/public/web-forms/${tenant.id}/${web_form_id}`, details, visitor);
  [{ lead_id, contact_id }] = (await admissions.get('/ce/leads?status=new&source=web_form')).leads;
  const lead = `/ce/leads/${lead_id}`;

  await admissions.post('/ce/screenings', {
    lead_id,
    program_type: 'residential',
    disposition: 'proceed',
    consent_obtained: true,
  });
  await becomes(admissions, lead, { status: 'waitlisted', converted_to: 'resident', outcome: 'waitlisted' });
  await admissions.post(`${lead}/convert`, { to: 'resident' });
  expect((await manager.get('/rh/residents?search=Thackeray')).residents).toMatchObject([
    { resident_profile_id: contact_id, ...details },
  ]);

  await manager.post(`/rh/episodes/${occupant.episode_id}/discharge`, {
    discharge_date: ago(14),
    discharge_type: 'completion',
  });
  await becomes(admissions, lead, { outcome: 'bed_offered' });
  expect(await manager.get(`/rh/beds/${occupant.bed_id}`)).toMatchObject({ status: 'held', held_for_id: contact_id });

  ({ episode_id } = await manager.post('/rh/episodes', {
    resident_profile_id: contact_id,
    bed_id: occupant.bed_id,
    admission_date: ago(10),
    payment_terms: { amount: 210, frequency: 'weekly', start_date: ago(10) },
  }));
  await becomes(admissions, lead, { status: 'converted', outcome: 'admitted', episode_id });

  await manager.post('/rh/result-consents', { episode_id, purposes: ['house_operations'], expires_on: ago(-30) });
  const finding = { result: 'positive', substances: ['alcohol'] };
  const { drug_test_id } = await manager.post('/rh/drug-tests', {
    episode_id,
    tested_at: `${ago(6)}T09:00:00Z`,
    specimen: 'breath',
    ...finding,
  });
  await becomes(manager, `/rh/drug-tests/${drug_test_id}/result?purpose=house_operations`, {
    ...finding,
    follow_up: { due_at: expect.any(String) },
  });

  const { residence_id } = await manager.post('/rh/residences', {
    name: 'Birch',
    facility_type: 'recovery_housing',
    site_id: south,
  });
  const { bed_id } = await manager.post(`/rh/residences/${residence_id}/beds`, { label: 'B' });
  const { sign_out_id } = await manager.post('/rh/sign-outs', { episode_id });
  await manager.post(`/rh/episodes/${episode_id}/transfer`, {
    bed_id,
    transfer_date: ago(5),
    rent_amount: 280,
    reason: 'More support',
  });
  await becomes(manager, `/rh/sign-outs/${sign_out_id}`, { residence_id, status: 'out' });
  await manager.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date: ago(1), discharge_type: 'planned' });
  await becomes(manager, `/rh/sign-outs/${sign_out_id}`, { status: 'discharged' });
  // Five nights of 30.00 and four of 40.00.
  await becomes(manager, `/fa/episode-balance?episode_id=${episode_id}`, {
    site_id: south,
    current_balance: 310,
    account_status: 'closed',
  });

  expect(await Promise.all(['ce_screening_completed', 'rh_bed_offered'].map(traceOf))).toEqual([
    [
      'ce ce_screening_completed',
      '  ce ce_lead_converted_to_resident',
      '    rh rh_applicant_waitlisted',
      '      ce ce_lead_waitlisted',
    ],
    ['rh rh_bed_released', '  rh rh_bed_offered', 'rh rh_resident_discharged'],
  ]);
  await eventually(async () => {
    const titles = async (api) => (await api.get('/pf/notifications')).notifications.map(({ title }) => title);
    expect((await titles(admissions)).sort()).toEqual([
      'A bed is on offer to someone on the waitlist',
      'An enquiry came in',
      'No bed is free for a lead',
    ]);
    expect(await titles(manager)).toContain('A drug test needs follow-up');
  });
});

test('the whole account and the tests go with a transfer: the new site sees them, and the old one no longer', async () => {
  async function seenAt(site) {
    const account = { email: `${site}@test.example`, password: tenant.credentials.password };
    await tenant.admin.post('/pf/users', {
      ...account,
      name: 'Manager',
      roles: [],
      site_roles: [{ role: 'house_manager', site_ids: [site] }],
    });
    const api = await signIn(stack.url, { ...tenant.credentials, ...account }, { 'x-forwarded-for': '203.0.113.12' });
    const { body } = await api.request('GET', `/fa/episode-balance?episode_id=${episode_id}&as_of_date=${ago(3)}`);
    const census = await api.get(`/rh/reports/census?date=${ago(6)}`);
    return [body.current_balance ?? body.error.code, (await api.get('/rh/drug-tests')).total_count, census.total];
  }
  // The second week is billed in advance: 230.00 and 280.00.
  expect(await Promise.all([north, south].map(seenAt))).toEqual([
    ['EPISODE_NOT_FOUND', 0, 1],
    [510, 1, 0],
  ]);
});

test('a conversion that housing hears of again, and a second lead of the same person, make no second resident', async () => {
  await operate('replay', 'rh/intake', '--org', tenant.id, '--force', '--yes');
  const fetches = "select from rh.inbox where organization_id = $1 and consumer = 'job:fetch_converted_lead'";
  await eventually(async () => expect(await queryOnce(stack.database_url, fetches, [tenant.id])).toHaveLength(2));

  const second = await admissions.post('/ce/leads', { contact_id, source: 'alumni', site_id: south });
  await Promise.all(
    [1, 2, 3].map(() =>
      admissions.post(`/ce/leads/${second.lead_id}/convert`, { to: 'resident', consent_obtained: true }),
    ),
  );
  await becomes(admissions, `/ce/leads/${second.lead_id}`, { outcome: 'bed_offered' });
  expect((await manager.get('/rh/residents?search=Thackeray')).total_count).toBe(1);
  const { waitlist_entries } = await manager.get(`/rh/waitlist-entries?resident_profile_id=${contact_id}`);
  expect(waitlist_entries.map((each) => [each.lead_id, each.status])).toEqual([
    [lead_id, 'admitted'],
    [second.lead_id, 'offered'],
  ]);
});

test('a suppression follows its contact to a new address, and is with pf-foundation, which sends all mail, until it is lifted', async () => {
  const [before, after] = ['before', 'after'].map((name) => `${name}.${tenant.id}@mail.example`);
  const person = await admissions.post('/ce/contacts', { first_name: 'Odo', last_name: 'Quill', email: before });
  const write = (subject) =>
    admissions.post('/ce/messages', { contact_id: person.contact_id, channel: 'email', subject, text: 'Hello' });
  const subjects = async (address) => (await sentMail(address)).map(({ subject }) => subject);
  await write('First');
  await eventually(async () => expect(await subjects(before)).toEqual(['First']));

  const optOut = { contact_id: person.contact_id, channels: ['email'], reason: 'opted_out', source: 'contact' };
  const { suppression_id } = await admissions.post('/ce/suppressions', optOut);
  await admissions.call('PATCH', `/ce/contacts/${person.contact_id}`, { email: after });
  await expect(write('Second')).rejects.toMatchObject({ code: 'CONTACT_SUPPRESSED' });
  const foundationHolds = (isSuppressed) =>
    eventually(async () => {
      const streams = [before, after].map((address) => derivedId(tenant.id, 'suppression', address));
      const latest =
        'select distinct on (stream_id) data from pf.events where stream_id = any($1) order by stream_id, recorded_at desc';
      expect(await queryOnce(stack.database_url, latest, [streams])).toEqual([
        { data: { isSuppressed } },
        { data: { isSuppressed } },
      ]);
    });
  await foundationHolds(true);

  await admissions.post(`/ce/suppressions/${suppression_id}/lift`, {});
  await foundationHolds(false);
  await write('Third');
  await eventually(async () => expect(await subjects(after)).toEqual(['Third']));
});

test('one erasure reaches the contact and the resident', async () => {
  const receipt = `/pf/organizations/${tenant.id}/erasures/${contact_id}`;
  await manager.post('/rh/shift-notes', {
    residence_id: (await manager.get(`/rh/episodes/${episode_id}`)).residence_id,
    shift: 'day',
    text: 'Isolde called',
    resident_profile_ids: [contact_id],
  });
  await tenant.operator.call('PUT', receipt, { reason: 'Asked for' });
  await becomes(tenant.operator, receipt, { status: 'complete' });
  const paths = [
    '/ce/contacts',
    '/ce/leads',
    '/ce/enquiries',
    '/ce/screenings',
    '/rh/residents',
    '/rh/episodes',
    '/rh/waitlist-entries',
    '/rh/shift-notes',
  ];
  const all = JSON.stringify(await Promise.all(paths.map((path) => tenant.admin.get(path))));
  expect([all.includes(contact_id), all.match(/isolde|thackeray|1991-04-09|More support|proceed/gi)]).toEqual([
    true,
    null,
  ]);
});
