import { addDays } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { describe, expect, test } from 'vitest';

const today = new Date().toISOString().slice(0, 10);
const at = (days, time) => `${addDays(today, days)}T${time}:00.000Z`;
const codeOf = async (answer) => (await answer.catch((error) => error)).code;
const hours = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'].map((weekday) => ({
  weekday,
  from: '09:00',
  to: '12:00',
}));

async function practice() {
  const tenant = await newTenant();
  const { admin } = tenant;
  const desk = await tenant.as('front_desk');
  const provider_id = desk.userId;
  await admin.post('/pm/providers', { user_id: provider_id, first_name: 'Io', last_name: 'Marsh', hours });
  return {
    tenant,
    admin,
    desk,
    provider_id,
    register: async (first_name, more) =>
      (await desk.post('/pm/patients', { first_name, last_name: 'Testerly', date_of_birth: '1990-01-01', ...more }))
        .patient_id,
    book: (patient_id, starts_at, more) =>
      desk.post('/pm/appointments', { patient_id, provider_id, visit_type: 'therapy', starts_at, ...more }),
    becomes: (path, fields) => eventually(async () => expect(await admin.get(path)).toMatchObject(fields)),
    expectPublished: (event, ...payloads) =>
      eventually(async () => expect(await tenant.published(event)).toMatchObject(payloads)),
  };
}

describe.concurrent('the front desk', () => {
  test('a time is booked once, a freed one goes down the waitlist, and time off closes a day', async () => {
    const { admin, desk, provider_id, register, book, expectPublished } = await practice();
    const [ann, ben, cy] = [await register('Ann'), await register('Ben'), await register('Cy')];
    const race = await Promise.allSettled(
      [ann, ben, cy].map((id) => book(id, at(2, '09:00'), { duration_minutes: 120 })),
    );
    expect(race.map(({ reason }) => reason?.code ?? 'booked').sort()).toEqual([
      'DOUBLE_BOOKING',
      'DOUBLE_BOOKING',
      'booked',
    ]);
    const { appointment_id } = race.find(({ value }) => value).value;
    expect(await codeOf(book(ben, at(2, '11:30')))).toBe('OUTSIDE_WORKING_HOURS');
    expect((await desk.get(`/pm/providers/${provider_id}/availability?date=${addDays(today, 2)}`)).slots).toEqual([
      { starts_at: at(2, '11:00'), ends_at: at(2, '11:50') },
    ]);
    expect(await codeOf(desk.post(`/pm/appointments/${appointment_id}/check-in`, {}))).toBe('APPOINTMENT_NOT_DUE');

    const wait = async (patient_id, is_urgent) =>
      (await desk.post('/pm/waitlist-entries', { patient_id, is_urgent })).waitlist_entry_id;
    const [first, urgent] = [await wait(ben, false), await wait(cy, true)];
    await desk.post(`/pm/appointments/${appointment_id}/cancel`, {});
    await desk.post(`/pm/waitlist-entries/${urgent}/pass`, {});
    expect(await desk.get(`/pm/waitlist-entries/${first}`)).toMatchObject({
      status: 'offered',
      offered_at: at(2, '09:00'),
    });
    const taken = await book(ben, at(2, '09:00'), { waitlist_entry_id: first });
    expect((await desk.get('/pm/waitlist-entries')).waitlist_entries.map(({ status }) => status)).toEqual([
      'waiting',
      'booked',
    ]);

    const ask = async (days) => {
      const day = addDays(today, days);
      const wish = { provider_id, start_date: day, end_date: day, time_off_type: 'vacation' };
      return `/pm/time-off/${(await desk.post('/pm/time-off', wish)).time_off_id}`;
    };
    const away = await ask(2);
    await admin.post(`${away}/approve`, {});
    await admin.post(`${await ask(3)}/deny`, {});
    expect(await codeOf(book(ann, at(2, '11:00')))).toBe('PROVIDER_AWAY');
    expect((await desk.get(`${away}/conflicts`)).appointments).toMatchObject([
      { appointment_id: taken.appointment_id },
    ]);
    await desk.post(`/pm/appointments/${taken.appointment_id}/reschedule`, { starts_at: at(3, '10:00') });
    expect((await desk.get(`${away}/conflicts`)).appointments).toEqual([]);

    const remote = await book(ann, at(-1, '09:00'), { telehealth_modality: 'audio_only' });
    const { encounter_id } = await desk.post(`/pm/appointments/${remote.appointment_id}/check-in`, {
      patient_location: 'home',
    });
    await desk.post(`/pm/encounters/${encounter_id}/complete`, { duration_minutes: 40 });
    expect((await desk.get(`/pm/appointments/${remote.appointment_id}`)).status).toBe('completed');
    await expectPublished('telehealth_session_completed', { encounter_id, is_audio_only: true, duration_minutes: 40 });
  });

  test('a lead becomes one patient with an intake, and a merge takes the lead, the visits and the bed along', async () => {
    const { admin, desk, provider_id, register, becomes } = await practice();
    await admin.call('PATCH', `/pm/providers/${provider_id}`, { takes_intakes: true });
    const person = { first_name: 'Zoë', last_name: 'Testerly', date_of_birth: '1990-01-01' };
    const survivor = await register('Zoe');
    await expect(desk.post('/pm/patients', person)).rejects.toMatchObject({
      code: 'DUPLICATE_PATIENT',
      details: { patient_ids: [survivor] },
    });

    const { contact_id } = await admin.post('/ce/contacts', { ...person, email: 'zoe@mail.example' });
    const { lead_id } = await admin.post('/ce/leads', { contact_id, source: 'phone' });
    await admin.post('/ce/screenings', {
      lead_id,
      program_type: 'iop',
      disposition: 'waitlist',
      consent_obtained: true,
    });
    await becomes('/pm/waitlist-entries', { waitlist_entries: [{ lead_id, reason: 'screening', status: 'waiting' }] });
    await Promise.all([1, 2].map(() => admin.post(`/ce/leads/${lead_id}/convert`, { to: 'patient' })));
    await becomes(`/ce/leads/${lead_id}`, { outcome: 'registered', patient_id: contact_id });
    await becomes('/pm/waitlist-entries', { waitlist_entries: [{ status: 'booked', patient_id: contact_id }] });
    const again = await admin.post('/ce/leads', { contact_id, source: 'alumni' });
    await admin.post(`/ce/leads/${again.lead_id}/convert`, { to: 'patient', consent_obtained: true });
    await becomes(`/ce/leads/${again.lead_id}`, { patient_id: contact_id });
    expect((await desk.get('/pm/patients?search=testerly')).total_count).toBe(2);

    const { residence_id } = await admin.post('/rh/residences', { name: 'Alder', facility_type: 'recovery_housing' });
    const { bed_id } = await admin.post(`/rh/residences/${residence_id}/beds`, { label: 'A' });
    const { resident_profile_id } = await admin.post('/rh/residents', person);
    await admin.post('/rh/episodes', {
      resident_profile_id,
      bed_id,
      admission_date: today,
      payment_terms: { amount: 1, frequency: 'monthly', start_date: today },
    });
    const lookUp = () => desk.get(`/platform/patient-lookup?resident_id=${resident_profile_id}`);
    expect(await lookUp()).toEqual({ resident_id: resident_profile_id, match_type: 'none' });
    await desk.post(`/pm/patients/${contact_id}/link-resident`, { resident_profile_id });
    expect(await codeOf(desk.post(`/pm/patients/${survivor}/link-resident`, { resident_profile_id }))).toBe(
      'RESIDENT_ALREADY_LINKED',
    );

    const merge = { duplicate_patient_id: contact_id, reason: 'One person' };
    expect(await codeOf(desk.post(`/pm/patients/${survivor}/merge`, merge))).toBe('ACCESS_DENIED');
    expect(await admin.post(`/pm/patients/${survivor}/merge`, merge)).toMatchObject({
      first_name: 'Zoe',
      email: 'zoe@mail.example',
    });
    await becomes(`/pm/appointments?patient_id=${survivor}`, {
      appointments: [
        { visit_type: 'intake', starts_at: at(1, '09:00') },
        { visit_type: 'intake', starts_at: at(1, '10:00') },
      ],
    });
    await becomes(`/ce/leads/${lead_id}`, { patient_id: survivor });
    await becomes(`/rh/current-residence?patient_id=${survivor}`, { residence_id });
    expect(await lookUp()).toEqual({
      resident_id: resident_profile_id,
      patient_id: survivor,
      match_type: 'exact',
      demographics_ref: `/api/v1/pm/patients/${survivor}`,
    });
  });

  test('a lead who waits for a bed is on the waitlist for interim care until housing has one', async () => {
    const { admin, becomes } = await practice();
    const { contact_id } = await admin.post('/ce/contacts', {
      first_name: 'Ed',
      last_name: 'Testerly',
      date_of_birth: '1990-01-01',
    });
    const { lead_id } = await admin.post('/ce/leads', { contact_id, source: 'phone' });
    await admin.post('/ce/screenings', {
      lead_id,
      program_type: 'residential',
      disposition: 'proceed',
      consent_obtained: true,
    });
    await becomes('/pm/waitlist-entries', {
      waitlist_entries: [{ lead_id, reason: 'awaiting_bed', status: 'waiting' }],
    });

    const { residence_id } = await admin.post('/rh/residences', { name: 'Alder', facility_type: 'recovery_housing' });
    const { bed_id } = await admin.post(`/rh/residences/${residence_id}/beds`, { label: 'A' });
    const payment_terms = { amount: 1, frequency: 'monthly', start_date: today };
    await admin.post('/rh/episodes', { resident_profile_id: contact_id, bed_id, admission_date: today, payment_terms });
    await becomes('/pm/waitlist-entries', { waitlist_entries: [{ status: 'closed' }] });
    expect((await admin.get('/pm/patients')).total_count).toBe(0);
  });
});
