import type { DemoApi } from './api.ts';

// Everyone here is invented, and so are the payers and the numbers.

type Ids = Readonly<Record<string, string>>;

const address = (line1: string) => ({ line1, city: 'Juniper Flats', state: 'AZ', postal_code: '85004-2210' });

const hours = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'].map((weekday) => ({
  weekday,
  from: '09:00',
  to: '17:00',
}));

const FEES = [
  ['90791', 220, 'visit'],
  ['90832', 85, 'visit'],
  ['90834', 130, 'visit'],
  ['90837', 175, 'visit'],
  ['90853', 45, 'visit'],
  ['H0038', 18.5, '15_minutes'],
  ['H0018', 310, 'day'],
] as const;

const PATIENTS = [
  ['Odalys', 'Brandt', '1988-04-17', 'female', 'F41.1', 'Generalized anxiety'],
  ['Tobiah', 'Quill', '1975-11-02', 'male', 'F33.1', 'Recurrent depression'],
  ['Wren', 'Castellan', '1999-07-28', 'female', 'F43.10', 'Post-traumatic stress'],
] as const;

async function setUp(api: DemoApi) {
  const provider_id = api.as('clinician').client.userId;
  const effective_date = api.daysAgo(400);
  const [{ payer_id }] = await Promise.all([
    api.create<Ids>('plan Canyon', '/pm/payers', {
      name: 'Canyon Mutual Health',
      kind: 'commercial',
      payer_identifier: 'CMH01',
    }),
    api.create('plan Sonoran', '/pm/payers', {
      name: 'Sonoran Care Plan',
      kind: 'medicaid',
      payer_identifier: 'SCP02',
    }),
    api.create('plan self', '/pm/payers', { name: 'Self-pay', kind: 'self_pay' }),
    api.create('provider', '/pm/providers', {
      user_id: provider_id,
      first_name: 'Imogen',
      last_name: 'Saar',
      npi: '1234567893',
      hours,
      takes_intakes: true,
    }),
    // Switched off, so that the demo calls no one.
    api.create('clearinghouse', '/pm/clearinghouses', {
      name: 'Desert Relay',
      sender_id: 'JUNIPERROW',
      receiver_id: 'DRELAY',
      host: 'sftp.relay.example',
      username: 'juniper',
      password: 'not a real one',
      host_key_fingerprint: `SHA256:${'0'.repeat(43)}`,
      outbox_path: '/to-relay',
      inbox_path: '/from-relay',
      is_active: false,
    }),
    api.create('small balances', '/pm/billing-rules', {
      name: 'Balances up to five dollars',
      rule_type: 'small_balance_adjust',
      max_amount: 5,
    }),
    ...FEES.map(([procedure_code, amount, billed_per]) =>
      api.create(`fee ${procedure_code}`, '/pm/fees', { procedure_code, amount, billed_per, effective_date }),
    ),
  ]);
  await api.client.call('PUT', '/pm/billing-profile', {
    name: 'Juniper Row Counseling',
    npi: '1999999984',
    tax_id: '00-0000042',
    phone: '602-555-0142',
    address: address('400 Juniper Row'),
    attending_provider_id: provider_id,
  });
  return { payer_id, provider_id };
}

/** A patient with a past visit that is on a claim, and another to come. */
async function treat(
  api: DemoApi,
  { payer_id, provider_id }: Partial<Ids>,
  person: (typeof PATIENTS)[number],
  turn: number,
) {
  const [first_name, last_name, date_of_birth, sex, icd10_code, description] = person;
  const create = (what: string, path: string, body = {}) => api.create<Ids>(`${what} of ${first_name}`, path, body);
  const details = {
    first_name,
    last_name,
    date_of_birth,
    sex,
    phone: `602-555-017${turn}`,
    address: address(`${21 + turn} Ocotillo Way`),
  };
  const { patient_id } = await create('patient', '/pm/patients', details);
  const book = (daysAgo: number, more = {}) => {
    const time = { starts_at: `${api.daysAgo(daysAgo)}T${17 + turn}:00:00Z`, allow_outside_hours: true };
    return create(`visit ${daysAgo}`, '/pm/appointments', {
      patient_id,
      provider_id,
      visit_type: 'therapy',
      ...time,
      ...more,
    });
  };
  const daysAgo = 20 + 25 * turn;
  const [{ appointment_id }] = await Promise.all([
    book(daysAgo),
    book(-1 - turn, turn === 1 ? { telehealth_modality: 'audio_video' } : {}),
    create('coverage', '/pm/coverages', {
      patient_id,
      payer_id,
      member_id: `CM77310${turn}`,
      start_date: api.daysAgo(300),
    }),
  ]);
  const { encounter_id, service_date } = await create('arrival', `/pm/appointments/${appointment_id}/check-in`);
  const service = { patient_id, provider_id, procedure_code: '90834', duration_minutes: 45 + 5 * turn };
  const [{ charge_id }] = await Promise.all([
    create('charge', '/pm/charges', { ...service, encounter_id, service_date }),
    create('later charge', '/pm/charges', {
      ...service,
      service_date: api.daysAgo(2),
      ...(turn === 2 && { procedure_code: '90847' }),
    }),
    create('parting', `/pm/encounters/${encounter_id}/complete`, { duration_minutes: service.duration_minutes }),
  ]);
  await create('approval', `/pm/charges/${charge_id}/approve`);
  const claim = await create('claim', '/pm/claims', { charge_ids: [charge_id] });
  await create('submission', `/pm/claims/${claim.claim_id}/submit`);
  await create('problem', '/cl/problems', { chart_id: patient_id, icd10_code, description });
  return claim;
}

function remittanceFor(day: string, [paid, denied, owed]: readonly Ids[]): string {
  const segments = [
    'ST*835*0001',
    `BPR*I*140*C*ACH${'*'.repeat(12)}${day.replaceAll('-', '')}`,
    'TRN*1*EFT20418*1990000001',
    'N1*PR*CANYON MUTUAL HEALTH',
    `CLP*${paid?.claim_number}*1*130*90*20*12*CMH5501~CAS*CO*45*20~CAS*PR*3*20`,
    `CLP*${denied?.claim_number}*4*130*0**12*CMH5502~CAS*CO*16*130~LQ*HE*N290`,
    `CLP*${owed?.claim_number}*1*175*0*150*12*CMH5503~CAS*CO*45*25~CAS*PR*1*150`,
    'CLP*A-20931*1*50*50',
  ].flatMap((each) => each.split('~'));
  return [...segments, `SE*${segments.length + 1}*0001`, ''].join('~');
}

export async function loadPractice(api: DemoApi): Promise<void> {
  const office = await setUp(api);
  const { payer_id, provider_id } = office;
  const claims = await Promise.all(PATIENTS.map((person, turn) => treat(api, office, person, turn)));
  const [paid, , owed] = claims;
  const patient_id = paid?.patient_id;
  const [{ batch }] = await Promise.all([
    api.create<{ batch: Ids }>('batch', '/pm/batches', { payer_id }),
    api.create('eligibility', '/pm/eligibility-checks', { patient_id, payer_id, eligible: true }),
    api.create('inquiry', '/pm/eligibility', { patient_id: owed?.patient_id, payer_id }),
    api.create('waiting', '/pm/waitlist-entries', { patient_id, provider_id }),
    api.create('time off', '/pm/time-off', {
      provider_id,
      start_date: api.daysAgo(-3),
      end_date: api.daysAgo(-6),
      time_off_type: 'conference',
    }),
    api.create('patient referral', '/pm/referrals', {
      patient_id,
      direction: 'outbound',
      facility: 'Palo Verde Sleep Clinic',
      reason: 'Sleeps badly.',
    }),
    api.create('authorization', '/pm/authorizations', {
      patient_id,
      payer_id,
      service_type: 'iop',
      effective_date: api.daysAgo(20),
      expiration_date: api.daysAgo(-40),
      authorized_units: 24,
      authorization_number: 'PA-40417',
    }),
  ]);
  await api.create('batch sent', `/pm/batches/${batch.batch_id}/mark-sent`, {});
  await api.create('remittance', '/pm/remittances', remittanceFor(api.daysAgo(0), claims));
  await Promise.all([
    api.create('copay', '/pm/payments', { claim_id: paid?.claim_id, amount: 20, method: 'card' }),
    api.create('collections', '/pm/collections/transfer', {
      account_id: owed?.claim_id,
      collections_tier: 'early',
      transfer_reason: 'Two statements went unanswered.',
    }),
    api
      .as('biller')
      .create('claim write-off', '/pm/write-offs', { claim_id: owed?.claim_id, amount: 50, reason_code: 'charity' }),
  ]);
}
