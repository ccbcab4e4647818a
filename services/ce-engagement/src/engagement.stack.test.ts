import { addDays } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, describe, expect, test } from 'vitest';

const today = new Date().toISOString().slice(0, 10);
const codeOf = async (answer) => (await answer.catch((error) => error)).code;

let tenant, api;

beforeAll(async () => {
  tenant = await newTenant();
  api = await tenant.as('admissions');
});

const add = async (first_name, more) =>
  (await api.post('/ce/contacts', { first_name, last_name: 'Testerly', date_of_birth: '1990-01-01', ...more }))
    .contact_id;
const leadFor = async (contact_id) => (await api.post('/ce/leads', { contact_id, source: 'phone' })).lead_id;
const becomes = (path, fields) => eventually(async () => expect(await api.get(path)).toMatchObject(fields));
const expectPublished = (event, ...payloads) =>
  eventually(async () => expect(await tenant.published(event)).toEqual(payloads));

describe.concurrent('engagement', () => {
  test('a contact who seems to exist is pointed out, and has one lead at a time and one household', async () => {
    const addresses = [{ kind: 'home', line1: '1 Elm St', city: 'Alder' }];
    const first = await add('Bea', { phone: '555-010-1111', addresses });
    await expect(add('Bo', { phone: '+1 555 010 1111' })).rejects.toMatchObject({
      code: 'DUPLICATE_CONTACT',
      details: { contact_ids: [first] },
    });
    const second = await add('Bo', { phone: '+1 555 010 1111', allow_duplicate: true });
    expect((await api.get(`/ce/contacts/${first}/duplicates`)).duplicates).toEqual([
      { contact_id: second, matched_on: ['phone'], is_same_person: false },
    ]);
    const opened = await Promise.all(
      [1, 2, 3].map(() => api.request('POST', '/ce/leads', { contact_id: second, source: 'family' })),
    );
    expect(opened.map(({ body }) => body.error?.code ?? body.possible_duplicate_contact_ids[0]).sort()).toEqual([
      first,
      'LEAD_ALREADY_OPEN',
      'LEAD_ALREADY_OPEN',
    ]);

    const homes = [];
    for (const name of ['Old', 'New']) {
      homes.push((await api.post('/ce/households', { name })).household_id);
      await api.post(`/ce/households/${homes.at(-1)}/add-member`, { contact_id: first, relationship: 'head' });
    }
    expect((await api.get('/ce/households')).households.map(({ name, members }) => [name, members.length])).toEqual([
      ['New', 1],
      ['Old', 0],
    ]);
    expect(await api.get(`/ce/contacts/${first}`)).toMatchObject({ household_id: homes[1], addresses });
  });

  test('the web form keeps a repeat with its lead, changes no contact, drops robots, and can be closed', async () => {
    const { web_form_id } = await api.post('/ce/web-forms', { name: 'Ask us' });
    const send = (body) =>
      api.post(
        `/ce/public/web-forms/${tenant.id}/${web_form_id}`,
        { first_name: 'Cy', last_name: 'Webb', ...body },
        { authorization: '', 'x-forwarded-for': '203.0.113.10' },
      );
    const email = 'cy@mail.example';
    const answers = [
      await send({ email }),
      await send({ email, phone: '555-010-2222', message: '<b>Again</b>' }),
      await send({ email, website: 'x' }),
    ];
    expect(answers).toEqual(Array(3).fill({ is_received: true }));
    const { enquiries } = await api.get(`/ce/enquiries?web_form_id=${web_form_id}`);
    const [{ lead_id, contact_id }] = enquiries;
    expect(enquiries.map((each) => [each.lead_id, each.message])).toEqual([
      [lead_id, '<b>Again</b>'],
      [lead_id, undefined],
    ]);
    expect((await api.get(`/ce/contacts/${contact_id}`)).phone).toBeUndefined();
    expect(await codeOf(send({}))).toBe('VALIDATION_FAILED');
    await api.call('PATCH', `/ce/web-forms/${web_form_id}`, { is_active: false });
    expect(await codeOf(send({ email }))).toBe('WEB_FORM_NOT_FOUND');
  });

  test('only a screening with consent is published, and it converts an outpatient lead for the practice', async () => {
    const contact_id = await add('Dee');
    const lead_id = await leadFor(contact_id);
    const screen = (consent_obtained) =>
      api.post('/ce/screenings', {
        lead_id,
        program_type: 'iop',
        disposition: 'proceed',
        consent_obtained,
        asam_score: 11,
      });
    await screen(false);
    expect(await codeOf(api.post(`/ce/leads/${lead_id}/convert`, { to: 'patient' }))).toBe('CONVERSION_NEEDS_CONSENT');
    const { screening_id, screened_by, screened_at } = await screen(true);
    await becomes(`/ce/leads/${lead_id}`, { status: 'converted', converted_to: 'patient', outcome: 'registered' });
    await expectPublished('ce_screening_completed', {
      screening_id,
      lead_id,
      disposition: 'proceed',
      needs_clinical_escalation: false,
      screener_id: screened_by,
      screening_date: screened_at,
      program_type: 'iop',
      sla_status: 'on_time',
    });
    await expectPublished('ce_lead_converted_to_patient', {
      lead_id,
      contact_id,
      converted_by: screened_by,
      converted_at: expect.any(String),
    });
    expect(await codeOf(tenant.admin.get(`/ce/service/conversions/${lead_id}`))).toBe('ACCESS_DENIED');
  });

  test("a partner's contract that is about to end is brought up", async () => {
    const ends_on = addDays(today, 30);
    const { partner_id } = await api.post('/ce/partners', {
      name: 'Clinic',
      kind: 'hospital',
      contract_ends_on: ends_on,
    });
    await expectPublished('ce_partner_contract_expiring', { partner_id, ends_on, days_left: 30 });
  });

  test("gifts are totalled by restriction, and a campaign's total counts every one", async () => {
    const finance = await tenant.as('finance');
    const fund_type = 'temporarily_restricted';
    const { campaign_id } = await finance.post('/ce/campaigns', {
      name: 'Roof',
      fund_type,
      goal_amount: 100,
      start_date: today,
    });
    const give = (more) => finance.post('/ce/donations', { donation_date: today, ...more });
    await Promise.all([give({ campaign_id, amount: 10.1 }), give({ campaign_id, amount: 20.2 }), give({ amount: 5 })]);
    await finance.post(`/ce/campaigns/${campaign_id}/complete`, { completion_date: today });
    expect(await codeOf(give({ campaign_id, amount: 1 }))).toBe('CAMPAIGN_COMPLETED');
    expect((await finance.get('/ce/reports/giving')).rows).toEqual([
      { fund_type: 'unrestricted', donations: 1, amount: 5 },
      { fund_type, donations: 2, amount: 30.3 },
      { fund_type: 'permanently_restricted', donations: 0, amount: 0 },
    ]);
    await expectPublished('fundraising_campaign_completed', {
      campaign_id,
      total_raised: 30.3,
      goal_amount: 100,
      start_date: today,
      completion_date: today,
    });
  });
});
