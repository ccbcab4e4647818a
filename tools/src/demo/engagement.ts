import type { DemoApi } from './api.ts';
import type { Lodge } from './lodge.ts';

// Everyone here is invented, and so are the addresses and the numbers.

async function addContact(api: DemoApi, first_name: string, last_name: string, more: object): Promise<string> {
  const details = { first_name, last_name, email: `${first_name}.${last_name}@mail.example`, ...more };
  return (await api.create<{ contact_id: string }>(`contact ${first_name}`, '/ce/contacts', details)).contact_id;
}

async function loadLeads(api: DemoApi, site_id: string): Promise<void> {
  const addresses = [{ kind: 'home', line1: '18 Quarry Lane', city: 'Juniper Flats', region: 'AZ' }];
  const [{ partner_id }, { household_id }, applicant, mother, caller] = await Promise.all([
    api.create<{ partner_id: string }>('partner', '/ce/partners', {
      name: 'Mesa Verde Detox',
      kind: 'treatment_provider',
      contract_ends_on: api.daysAgo(-45),
    }),
    api.create<{ household_id: string }>('household', '/ce/households', { name: 'The Varga family' }),
    addContact(api, 'Milo', 'Varga', { date_of_birth: '1996-02-11', phone: '555-010-4471', addresses }),
    addContact(api, 'Ilona', 'Varga', { addresses }),
    addContact(api, 'Theda', 'Winslow', { date_of_birth: '1983-08-30', phone: '555-010-9925' }),
  ]);
  const openLead = (key: string, lead: object) =>
    api.create<{ lead_id: string }>(key, '/ce/leads', { site_id, ...lead });
  const [referred, phoned] = await Promise.all([
    openLead('lead Milo', { contact_id: applicant, source: 'partner', partner_id }),
    openLead('lead Theda', { contact_id: caller, source: 'phone', note: 'Would like a tour first.' }),
  ]);
  await Promise.all([
    api.create('son', `/ce/households/${household_id}/add-member`, { contact_id: applicant, relationship: 'child' }),
    api.create('mother', `/ce/households/${household_id}/add-member`, { contact_id: mother, relationship: 'head' }),
    api.create('no calls', '/ce/suppressions', {
      contact_id: mother,
      channels: ['phone', 'sms'],
      reason: 'opted_out',
      source: 'contact',
    }),
    api.create('call', '/ce/messages', {
      contact_id: caller,
      channel: 'phone',
      subject: 'Tour',
      text: 'Offered Thursday at two.',
    }),
    api.create('reached', `/ce/leads/${phoned.lead_id}/mark-contacted`, {}),
    api.create('screening', '/ce/screenings', {
      lead_id: referred.lead_id,
      program_type: 'residential',
      disposition: 'proceed',
      consent_obtained: true,
      notes: 'Finishes detox on Friday. Has work lined up nearby.',
    }),
  ]);
}

async function loadWebForm(api: DemoApi, site_id: string): Promise<void> {
  const { web_form_id } = await api.create<{ web_form_id: string }>('web form', '/ce/web-forms', {
    name: 'Ask about a place',
    introduction: 'Tell us how to reach you, and someone from our admissions team will be in touch within a day.',
    site_id,
  });
  await api.create('enquiry', `/ce/public/web-forms/${api.client.organizationId}/${web_form_id}`, {
    first_name: 'Jory',
    last_name: 'Pellerin',
    email: 'jory.pellerin@mail.example',
    message: 'I leave treatment next month and am looking for somewhere steady.',
  });
}

async function loadGiving(api: DemoApi): Promise<void> {
  const [{ campaign_id }, contact_id] = await Promise.all([
    api.create<{ campaign_id: string }>('campaign', '/ce/campaigns', {
      name: 'A new roof for Larkspur',
      fund_type: 'temporarily_restricted',
      goal_amount: 18_000,
      start_date: api.daysAgo(20),
    }),
    addContact(api, 'Augusta', 'Penhallow', {}),
  ]);
  const gifts = [
    { contact_id, campaign_id, amount: 2500, payment_method: 'check' },
    { campaign_id, amount: 400, donor_type: 'anonymous', payment_method: 'cash' },
    { contact_id, amount: 750, payment_method: 'credit_card' },
  ];
  await Promise.all(
    gifts.map((gift, index) =>
      api.create(`gift ${index}`, '/ce/donations', { ...gift, donation_date: api.daysAgo(index) }),
    ),
  );
}

export async function loadEngagement(api: DemoApi, { site_id }: Lodge): Promise<void> {
  await Promise.all([loadLeads(api, site_id), loadWebForm(api, site_id), loadGiving(api)]);
}
