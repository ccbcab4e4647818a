import { addDays } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { expect } from 'vitest';

export const today = new Date().toISOString().slice(0, 10);
export const inDays = (days: number) => addDays(today, days);

export const codeOf = (answer: Promise<unknown>) =>
  answer.then(
    () => 'no error',
    (error: { code?: string }) => error.code,
  );

const hours = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'].map((weekday) => ({
  weekday,
  from: '08:00',
  to: '18:00',
}));

export const everything = ['diagnoses', 'medications', 'test_results', 'level_of_care', 'notes'];

/** An organization with one clinician, who is a provider of the practice. */
export async function newClinic() {
  const tenant = await newTenant();
  const { admin } = tenant;
  const clinician = await tenant.as('clinician');
  const provider_id = clinician.userId;
  await admin.post('/pm/providers', { user_id: provider_id, first_name: 'Io', last_name: 'Marsh', hours });
  return {
    tenant,
    admin,
    clinician,
    /** Resolves to the id of the patient and of their chart. */
    register: async (first_name: string, more?: object) => {
      const patient = { first_name, last_name: 'Testerly', date_of_birth: '1990-01-01', ...more };
      const { patient_id } = await admin.post<{ patient_id: string }>('/pm/patients', patient);
      await eventually(() => admin.get(`/cl/charts/${patient_id}`));
      return patient_id;
    },
    /** A visit of yesterday, booked, begun and ended. */
    visit: async (patient_id: string, time: string, more?: object) => {
      const booking = {
        patient_id,
        provider_id,
        visit_type: 'therapy',
        starts_at: `${inDays(-1)}T${time}:00Z`,
        ...more,
      };
      const { appointment_id } = await admin.post<{ appointment_id: string }>('/pm/appointments', booking);
      const { encounter_id } = await admin.post<{ encounter_id: string }>(
        `/pm/appointments/${appointment_id}/check-in`,
        { patient_location: 'home' },
      );
      await admin.post(`/pm/encounters/${encounter_id}/complete`, { duration_minutes: 45 });
      return { appointment_id, encounter_id };
    },
    consent: async (chart_id: string, terms?: object) =>
      (
        await admin.post<{ consent_id: string }>('/cl/consents', {
          chart_id,
          recipient_type: 'care_team',
          purposes: ['treatment'],
          categories: everything,
          expires_on: inDays(30),
          ...terms,
        })
      ).consent_id,
    becomes: (path: string, fields: object) =>
      eventually(async () => expect(await admin.get(path)).toMatchObject(fields)),
    expectPublished: (event: string, ...payloads: object[]) =>
      eventually(async () => expect(await tenant.published(event)).toMatchObject(payloads)),
    /** The kinds of work that are open on a chart. */
    expectBasket: (chartId: string, ...types: string[]) =>
      eventually(async () => {
        const { basket_items } = await admin.get<{ basket_items: { item_type: string }[] }>(
          `/cl/basket-items?whose=everyone&chart_id=${chartId}`,
        );
        expect(basket_items.map(({ item_type }) => item_type).sort()).toEqual(types);
      }),
  };
}

/** Admits someone to a psychiatric residence, and registers them as a patient. */
export async function admitToResidence({ admin }: Awaited<ReturnType<typeof newClinic>>, admission_date: string) {
  const house = { name: 'Cholla House', facility_type: 'psychiatric_residential' };
  const { residence_id } = await admin.post<{ residence_id: string }>('/rh/residences', house);
  const { bed_id } = await admin.post<{ bed_id: string }>(`/rh/residences/${residence_id}/beds`, { label: 'A' });
  const person = { first_name: 'Remy', last_name: 'Okafor-Lind', date_of_birth: '1984-04-04' };
  const { resident_profile_id } = await admin.post<{ resident_profile_id: string }>('/rh/residents', person);
  const payment_terms = { amount: 0, frequency: 'monthly', start_date: admission_date };
  const { episode_id } = await admin.post<{ episode_id: string }>('/rh/episodes', {
    resident_profile_id,
    bed_id,
    admission_date,
    payment_terms,
  });
  await admin.post('/pm/resident-registrations', { resident_profile_id });
  const chart_id = await eventually(async () => {
    const episode = await admin.get<{ chart_id?: string }>(`/cl/bhrf-episodes/${episode_id}`);
    return episode.chart_id ?? expect.unreachable();
  });
  return { episode_id, residence_id, resident_profile_id, chart_id };
}
