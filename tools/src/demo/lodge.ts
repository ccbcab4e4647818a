import { localTimeZone } from '../stack/accounts.ts';
import type { DemoApi } from './api.ts';

// A full house with rooms, a curfew and a past, so that the waitlist and the reports have something to show.
// Everyone here is invented.

type Guest = readonly [first: string, last: string, daysIn: number, daysOut?: number, discharge?: string];

const rooms: Readonly<Record<string, Readonly<Record<string, readonly Guest[]>>>> = {
  1: {
    '1A': [
      ['Bram', 'Teasdale', 210, 84, 'completion'],
      ['Cosima', 'Larkhill', 62],
    ],
    '1B': [
      ['Evander', 'Moyo', 150, 128, 'non_compliance'],
      ['Philippa', 'Strand', 120, 24, 'completion'],
      ['Lucan', 'Abernathy', 18],
    ],
  },
  2: {
    '2A': [
      ['Noor', 'Castellane', 90, 85, 'ama'],
      ['Gideon', 'Marsh-Oyelaran', 70, 11, 'planned'],
      ['Sunniva', 'Brandt', 6],
    ],
    '2B': [],
  },
};

export interface Lodge {
  readonly site_id: string;
  readonly residence_id: string;
  /** Of those who live there now, longest first. */
  readonly episodeIds: readonly string[];
}

async function fillBed(api: DemoApi, bed_id: string, guests: readonly Guest[]): Promise<string[]> {
  for (const [first_name, last_name, daysIn, daysOut, discharge_type] of guests) {
    const { resident_profile_id } = await api.create<{ resident_profile_id: string }>(last_name, '/rh/residents', {
      first_name,
      last_name,
      date_of_birth: api.daysAgo(9000 + 37 * daysIn),
    });
    const admission_date = api.daysAgo(daysIn);
    const { episode_id } = await api.create<{ episode_id: string }>(`${last_name} stay`, '/rh/episodes', {
      resident_profile_id,
      bed_id,
      admission_date,
      // Those who have left had scholarship beds.
      payment_terms: { amount: daysOut ? 0 : 640, frequency: 'monthly', start_date: admission_date },
    });
    if (!daysOut) return [episode_id];
    const leaving = { discharge_date: api.daysAgo(daysOut), discharge_type };
    await api.create(`${last_name} leaves`, `/rh/episodes/${episode_id}/discharge`, leaving);
  }
  await api.create('leak', `/rh/beds/${bed_id}/take-out-of-service`, { reason: 'repair' });
  return [];
}

export async function loadLodge(api: DemoApi): Promise<Lodge> {
  const site = { name: 'River campus', time_zone: localTimeZone() };
  const { site_id } = await api.create<Lodge>('river site', '/pf/sites', site);
  const house = { name: 'Sagebrush Lodge', facility_type: 'recovery_housing', site_id };
  const { residence_id } = await api.create<Lodge>('lodge', '/rh/residences', house);
  await api.client.call('PUT', `/rh/residences/${residence_id}/curfew`, {
    curfew_starts: '22:30',
    curfew_ends: '06:00',
  });
  const stays = await Promise.all(
    Object.entries(rooms).map(async ([room_number, beds]) => {
      const room = { residence_id, room_number, capacity: 2 };
      const { room_id } = await api.create<{ room_id: string }>(`room ${room_number}`, '/rh/rooms', room);
      return Promise.all(
        Object.entries(beds).map(async ([label, guests]) => {
          const bed = { label, room_id, opened_on: api.daysAgo(240) };
          const added = await api.create<{ bed_id: string }>(
            `lodge ${label}`,
            `/rh/residences/${residence_id}/beds`,
            bed,
          );
          return fillBed(api, added.bed_id, guests);
        }),
      );
    }),
  );
  return { site_id, residence_id, episodeIds: stays.flat(2) };
}
