import { localTimeZone } from '../stack/accounts.ts';
import type { DemoApi } from './api.ts';

interface Stay {
  readonly who: readonly [first: string, last: string, born: string];
  readonly daysIn: number;
  readonly rent: readonly [amount: number, frequency: string];
  readonly payments?: readonly (readonly [daysAgo: number, amount: number, method: string])[];
  readonly discharge?: readonly [daysAgo: number, type: string];
}

// Everyone here is invented. Each stay takes the house's next bed.
const houses: readonly { name: string; beds: readonly string[]; stays: readonly Stay[] }[] = [
  {
    name: 'Larkspur House',
    beds: ['1A', '1B', '2A', '2B', '3A', '3B'],
    stays: [
      {
        who: ['Marisol', 'Quennell', '1988-04-17'],
        daysIn: 20,
        rent: [185, 'weekly'],
        payments: [
          [20, 185, 'card'],
          [13, 185, 'card'],
          [6, 185, 'card'],
        ],
      },
      {
        who: ['Tobiah', 'Renwick', '1979-11-02'],
        daysIn: 75,
        rent: [780, 'monthly'],
        payments: [
          [74, 780, 'ach'],
          [30, 300, 'cash'],
        ],
      },
      {
        who: ['Imogen', 'Achterberg', '1995-07-29'],
        daysIn: 9,
        rent: [360, 'bi_weekly'],
        payments: [[9, 720, 'cash']],
      },
      {
        who: ['Dashiell', 'Okonkwo-Pratt', '1991-01-12'],
        daysIn: 40,
        rent: [185, 'weekly'],
        payments: [[39, 370, 'check']],
        discharge: [16, 'ama'],
      },
    ],
  },
  {
    name: 'Cottonwood Court',
    beds: ['101', '102', '103', '104'],
    stays: [
      {
        who: ['Wren', 'Halvorsen', '1984-09-08'],
        daysIn: 45,
        rent: [825, 'monthly'],
        payments: [
          [45, 825, 'ach'],
          [12, 825, 'ach'],
        ],
      },
      { who: ['Ansel', 'Vũ', '1999-03-23'], daysIn: 3, rent: [200, 'weekly'] },
      {
        who: ['Odalys', 'Fairbrook', '1972-12-05'],
        daysIn: 98,
        rent: [400, 'bi_weekly'],
        payments: [
          [90, 1200, 'check'],
          [40, 1200, 'check'],
        ],
        discharge: [14, 'completion'],
      },
    ],
  },
];

export async function loadHousing(api: DemoApi): Promise<void> {
  const { site_id } = await api.create<{ site_id: string }>('site', '/pf/sites', {
    name: 'North campus',
    time_zone: localTimeZone(),
  });
  await Promise.all(
    houses.map(async ({ name, beds, stays }) => {
      const { residence_id } = await api.create<{ residence_id: string }>(name, '/rh/residences', {
        name,
        facility_type: 'recovery_housing',
        site_id,
      });
      await Promise.all(
        beds.map(async (label, index) => {
          const key = `${name} ${label}`;
          const { bed_id } = await api.create<{ bed_id: string }>(key, `/rh/residences/${residence_id}/beds`, {
            label,
            opened_on: api.daysAgo(120),
          });
          const stay = stays[index];
          if (stay) await loadStay(api, key, bed_id, stay);
        }),
      );
    }),
  );
}

async function loadStay(
  api: DemoApi,
  key: string,
  bed_id: string,
  { who, daysIn, rent, payments = [], discharge }: Stay,
): Promise<void> {
  const [first_name, last_name, date_of_birth] = who;
  const { resident_profile_id } = await api.create<{ resident_profile_id: string }>(
    `${key} resident`,
    '/rh/residents',
    { first_name, last_name, date_of_birth },
  );
  const admission_date = api.daysAgo(daysIn);
  const { episode_id } = await api.create<{ episode_id: string }>(`${key} stay`, '/rh/episodes', {
    resident_profile_id,
    bed_id,
    admission_date,
    payment_terms: { amount: rent[0], frequency: rent[1], start_date: admission_date },
  });
  for (const [daysAgo, amount, method] of payments) {
    await api.create(`${key} payment ${daysAgo}`, '/fa/payments', {
      episode_id,
      amount,
      method,
      payment_date: api.daysAgo(daysAgo),
    });
  }
  if (discharge) {
    await api.create(`${key} discharge`, `/rh/episodes/${episode_id}/discharge`, {
      discharge_date: api.daysAgo(discharge[0]),
      discharge_type: discharge[1],
    });
  }
}
