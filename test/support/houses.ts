import type { ApiClient } from '@hearth/platform/runtime';

/** A residence with these beds, open since 2025. */
export async function house(api: ApiClient, name: string, labels: readonly string[], more?: object) {
  const details = { name, facility_type: 'recovery_housing', ...more };
  const { residence_id } = await api.post<{ residence_id: string }>('/rh/residences', details);
  const beds: string[] = [];
  for (const label of labels) {
    const bed = { label, opened_on: '2025-01-01' };
    beds.push((await api.post<{ bed_id: string }>(`/rh/residences/${residence_id}/beds`, bed)).bed_id);
  }
  return { residence_id, beds };
}

export async function person(api: ApiClient): Promise<string> {
  const details = { first_name: 'Ada', last_name: 'Testerly', date_of_birth: '1990-01-01' };
  return (await api.post<{ resident_profile_id: string }>('/rh/residents', details)).resident_profile_id;
}

/** At a weekly rent. Without an id, someone new. */
export const admit = async (api: ApiClient, bed_id: string, admission_date: string, amount = 0, id?: string) =>
  api.post('/rh/episodes', {
    resident_profile_id: id ?? (await person(api)),
    bed_id,
    admission_date,
    payment_terms: { amount, frequency: 'weekly', start_date: admission_date },
  });

export const discharge = (
  api: ApiClient,
  { episode_id }: { episode_id: string },
  discharge_date: string,
  discharge_type = 'planned',
) => api.post(`/rh/episodes/${episode_id}/discharge`, { discharge_date, discharge_type });
