import { setTimeout as pause } from 'node:timers/promises';
import { protectedCategories } from '@hearth/contracts';
import { Fault } from '@hearth/platform';
import type { DemoApi } from './api.ts';

// Everyone here is invented, and so is everything that is said of them.

type Ids = Record<string, string>;

/** Writes on one patient's chart. Keys are that patient's own. */
const writerFor = (api: DemoApi, name: string, chart_id: string) => ({
  chart_id,
  add: (path: string, body: object, key = path) =>
    api.create<Ids>(`${name} ${key}`, `/cl/${path}`, { chart_id, ...body }),
  act: (path: string, body: object = {}, key = '') => api.create<Ids>(`${name} ${path} ${key}`, `/cl/${path}`, body),
});

type Writer = ReturnType<typeof writerFor>;

async function register(api: DemoApi, first_name: string, last_name: string, date_of_birth: string): Promise<string> {
  return (
    await api.create<{ patient_id: string }>(`charted ${first_name}`, '/pm/patients', {
      first_name,
      last_name,
      date_of_birth,
    })
  ).patient_id;
}

/** For a record that an event opens. */
async function arrival<Row>(api: DemoApi, path: string, isThere: (row: Row) => boolean): Promise<Row> {
  for (let tries = 0; tries < 600; tries++) {
    const { status, body } = await api.client.request<Row>('GET', path);
    if (status === 200 && isThere(body)) return body;
    await pause(Math.min(1000, 50 * (tries + 1)));
  }
  throw new Fault(`The demo waited in vain for ${path}`);
}

const careTeam = (api: DemoApi) => ({
  recipient_type: 'care_team',
  purposes: ['treatment'],
  categories: protectedCategories,
  expires_on: api.daysAgo(-365),
});

async function loadLists({ add, act }: Writer): Promise<void> {
  const [sertraline, buprenorphine, thyroid] = await Promise.all([
    add('medications', { name: 'Sertraline', dosage: '100 mg each morning' }),
    add('medications', { name: 'Buprenorphine and naloxone', dosage: '8 mg and 2 mg daily' }, 'protected medication'),
    add('lab-orders', { loinc_code: '3016-3', test_name: 'Thyrotropin' }),
    add('problems', { icd10_code: 'F33.1', description: 'Recurrent depression, moderate' }),
    add('problems', { icd10_code: 'F11.21', description: 'Opioid dependence, in remission' }, 'protected problem'),
    add('allergies', { substance: 'Penicillin', reaction: 'Hives', criticality: 'high' }),
    add('assessments', { instrument_code: 'phq9', answers: [2, 2, 1, 2, 1, 1, 1, 0, 0] }),
    add('assessments', { instrument_code: 'gad7', answers: [1, 1, 2, 1, 0, 1, 0] }, 'gad7'),
  ]);
  await Promise.all([
    add('reconciliations', {
      occasion: 'admission',
      continued_medication_ids: [sertraline.medication_id, buprenorphine.medication_id],
    }),
    act(`lab-orders/${thyroid.lab_order_id}/results`, {
      value: '5.9',
      unit: 'mIU/L',
      reference_range: '0.4 to 4.0',
      abnormal_flag: 'H',
    }),
  ]);
}

async function loadIntake({ add, act }: Writer): Promise<void> {
  const { sdoh_screening_id } = await add('sdoh-screenings', { needs: ['transportation', 'employment'] });
  const { intake_id } = await add('intakes', {
    chief_complaint: 'Low mood, and has stopped going to work.',
    history_of_present_illness: 'Worse over four months, since a bereavement.',
    medical_history: 'Nothing of note.',
    mental_health_history: 'One earlier episode, at 24.',
    substance_use_history: 'Two years in recovery, on medication.',
    social_history: 'Close to a sister. Has no car.',
    preliminary_diagnoses: ['F33.1'],
    sdoh_screening_id,
  });
  await act(`intakes/${intake_id}/finalize`);
  const { treatment_plan_id } = await add('treatment-plans', {
    summary: 'Lift mood enough to go back to work part-time.',
    goals: [
      { goal: 'A PHQ-9 under 10', intervention: 'Weekly individual therapy' },
      { goal: 'Leave the house every day', intervention: 'A morning walk with a peer' },
    ],
  });
  for (const signature_type of ['clinician', 'member'])
    await act(`treatment-plans/${treatment_plan_id}/sign`, { signature_type }, signature_type);
}

async function loadCrisis(api: DemoApi, { add, act }: Writer): Promise<void> {
  const at = (time: string) => `${api.daysAgo(2)}T${time}:00Z`;
  const [{ safety_plan_id }, { clinical_incident_id }] = await Promise.all([
    add('safety-plans', {
      warning_signs: 'Two nights without sleep. Not answering the phone.',
      coping_strategies: 'Cold water, then a walk around the block.',
      people_to_ask: 'His brother.',
      professionals: 'The clinic by day, and 988 at any hour.',
    }),
    add('incidents', {
      incident_type: 'serious_injury',
      severity: 'moderate',
      occurred_at: at('17:05'),
      description: 'Broke a wrist on the stairs.',
    }),
    add('problems', { icd10_code: 'F43.10', description: 'Post-traumatic stress' }),
    add('transitions', { transition_type: 'referral', destination: 'Saguaro Sleep Clinic' }),
    add('reconciliations', { occasion: 'review' }),
    add('intakes', { chief_complaint: 'Nightmares, most nights.' }),
    add('emergency-accesses', { reason: 'The ambulance crew asked what he takes.' }),
  ]);
  const { restraint_id } = await add('restraints', {
    restraint_type: 'seclusion',
    ordered_by: api.as('medical_director').client.userId,
    started_at: at('16:10'),
    ended_at: at('16:25'),
    reason: 'Was about to strike another patient, and talking did not help.',
  });
  await Promise.all([
    act(`restraints/${restraint_id}/evaluate`, { findings: 'Calm and unhurt.', evaluated_at: at('16:40') }),
    act(`safety-plans/${safety_plan_id}/activate`),
    act(`incidents/${clinical_incident_id}/report`),
  ]);
}

async function loadGroup(api: DemoApi, [first, second]: readonly [Writer, Writer]): Promise<void> {
  const hour = { service_date: api.daysAgo(1), begin_time: '10:00', end_time: '11:00' };
  const { group_session_id } = await api.create<Ids>('group', '/cl/group-sessions', {
    topic: 'Getting through a bad night',
    ...hour,
  });
  const path = `group-sessions/${group_session_id}/notes`;
  const [{ note_id }] = await Promise.all([
    first.add(path, {
      narrative: 'Spoke first, and offered a routine that works for her.',
      diagnosis_codes: ['F33.1'],
    }),
    second.add(path, { narrative: 'Came late, and listened.', diagnosis_codes: ['F43.10'], begin_time: '10:15' }),
    second.add('peer-encounters', {
      ...hour,
      begin_time: '15:00',
      end_time: '15:45',
      narrative: 'Practised the bus route to the clinic.',
    }),
  ]);
  await first.act(`notes/${note_id}/sign`);
  await first.act(`notes/${note_id}/addenda`, { text: 'Stayed behind to ask about the evening group.' });
}

async function loadReview(api: DemoApi): Promise<void> {
  const { authorizations } = await api.client.get<{ authorizations: Ids[] }>('/pm/authorizations?service_type=iop');
  const { authorization_id, patient_id: chart_id } = authorizations[0] ?? {};
  const review = { review_type: 'concurrent', level_of_care: 'iop', review_due_date: api.daysAgo(-10) };
  await api.create('payer review', '/cl/concurrent-reviews', { chart_id, authorization_id, ...review });
}

async function loadResidential(api: DemoApi): Promise<void> {
  const person = { first_name: 'Linnea', last_name: 'Strand-Obi', date_of_birth: '1994-03-27' };
  const [{ residence_id }, { resident_profile_id }] = await Promise.all([
    api.create<Ids>('ocotillo', '/rh/residences', { name: 'Ocotillo House', facility_type: 'psychiatric_residential' }),
    api.create<Ids>('resident Linnea', '/rh/residents', person),
  ]);
  const [{ bed_id }, { patient_id: chart_id }] = await Promise.all([
    api.create<Ids>('ocotillo bed', `/rh/residences/${residence_id}/beds`, { label: '1' }),
    api.create<Ids>('charted Linnea', '/pm/resident-registrations', { resident_profile_id }),
  ]);
  const admission_date = api.daysAgo(0);
  const payment_terms = { amount: 0, frequency: 'monthly', start_date: admission_date };
  const { episode_id } = await api.create<Ids>('stay Linnea', '/rh/episodes', {
    resident_profile_id,
    bed_id,
    admission_date,
    payment_terms,
  });
  await arrival<Ids>(api, `/cl/bhrf-episodes/${episode_id}`, (episode) => episode.chart_id !== undefined);
  await Promise.all([
    api.create('consent Linnea', '/cl/consents', { chart_id, ...careTeam(api) }),
    api.create('level Linnea', `/cl/bhrf-episodes/${episode_id}/level-of-care`, { loc_value: 'LOCUS 5' }),
    loadReview(api),
  ]);
}

export async function loadClinical(admin: DemoApi): Promise<void> {
  const api = admin.as('clinician');
  const open = async (first: string, last: string, born: string) => {
    const id = await register(admin, first, last, born);
    await arrival(admin, `/cl/charts/${id}`, () => true);
    return writerFor(api, first, id);
  };
  const [wren, osric] = await Promise.all([
    open('Wren', 'Calloway-Diaz', '1989-05-14'),
    open('Osric', 'Vantongeren', '1978-11-02'),
  ]);
  await wren.add('consents', careTeam(api));
  await Promise.all([
    wren.add(
      'consents',
      { ...careTeam(api), recipient_type: 'outside', recipient_name: 'Dr. Imre Solano', categories: ['medications'] },
      'outside consent',
    ),
    loadLists(wren),
    loadIntake(wren),
    loadCrisis(api, osric),
    loadGroup(api, [wren, osric]),
    loadResidential(admin),
    admin.create('alert policy', '/cl/notification-policies', {
      signal_type: 'medication_exception',
      sla_seconds: 28_800,
      dedup_window_seconds: 3600,
      severity_rules: [{ field: 'missed_doses', operator: 'greater_than', value: '2', severity: 'urgent' }],
    }),
  ]);
}
