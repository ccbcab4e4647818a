import type { DemoApi } from './api.ts';
import type { Lodge } from './lodge.ts';

const noon = (api: DemoApi, daysAgo: number) => `${api.daysAgo(daysAgo)}T12:00:00Z`;

async function loadProgramme(api: DemoApi, episode_id: string): Promise<void> {
  const phases = [
    ['Orientation', 14, 5],
    ['Building', 60, 4],
    ['Moving on', 90, 2],
  ] as const;
  await Promise.all(
    phases.map(([name, minimum_days, meetings_per_week], index) =>
      api.create(`phase ${name}`, '/rh/phases', { position: index + 1, name, minimum_days, meetings_per_week }),
    ),
  );
  for (const days of [62, 45])
    await api.create(`advance ${days}`, `/rh/episodes/${episode_id}/advance-phase`, { entered_on: api.daysAgo(days) });
}

async function loadSafety(api: DemoApi, episode_id: string): Promise<void> {
  const consent = { episode_id, purposes: ['house_operations', 'treatment'], expires_on: api.daysAgo(-180) };
  await api.create('result consent', '/rh/result-consents', consent);
  const sample = { episode_id, specimen: 'urine', is_observed: true };
  await api.create('test 1', '/rh/drug-tests', { ...sample, tested_at: noon(api, 9), result: 'negative' });
  await api.create('test 2', '/rh/drug-tests', {
    ...sample,
    tested_at: noon(api, 2),
    result: 'positive',
    substances: ['cannabis'],
  });
  await api.create('fall', '/rh/significant-events', {
    episode_id,
    category: 'medical',
    severity: 'high',
    occurred_at: noon(api, 3),
    description: 'Slipped on the back steps and sprained a wrist. Seen at urgent care, and home by evening.',
  });
}

/** A few days in the life of the lodge. */
export async function loadHouseLife(api: DemoApi, { residence_id, episodeIds }: Lodge): Promise<void> {
  const [first = '', second = '', third = ''] = episodeIds;
  const records: Readonly<Record<string, readonly object[]>> = {
    meetings: [1, 3, 4].map((days) => ({
      episode_id: days === 4 ? second : first,
      kind: days === 3 ? 'house' : 'peer_support',
      meeting_date: api.daysAgo(days),
      start_time: '19:00',
      is_verified: days !== 4,
    })),
    chores: [
      { episode_id: first, title: 'Kitchen and recycling', due_date: api.daysAgo(-1), repeats_weekly: true },
      { episode_id: third, title: 'Sweep the porch', due_date: api.daysAgo(-3) },
    ],
    passes: [
      { episode_id: first, leaves_at: noon(api, -5), returns_at: noon(api, -7), destination: "Sister's wedding" },
    ],
    'sign-outs': [{ episode_id: second, destination: 'Work' }],
    charges: [
      {
        episode_id: second,
        category: 'key_replacement',
        amount: 15,
        charge_date: api.daysAgo(4),
        description: 'Front door key',
      },
    ],
    'shift-notes': [
      {
        residence_id,
        shift: 'night',
        text: 'A quiet night. The plumber comes at nine for room 2.',
        needs_follow_up: true,
      },
    ],
    'compliance-requirements': [
      { residence_id, title: 'Fire drill', due_date: api.daysAgo(-5), repeat_months: 3 },
      { title: 'Renew the certification of all houses', due_date: api.daysAgo(-130), repeat_months: 12 },
    ],
  };
  await Promise.all([
    loadProgramme(api, first),
    loadSafety(api, second),
    api.create('rent rise', `/rh/episodes/${first}/change-rent`, { amount: 680, effective_date: api.daysAgo(-30) }),
    ...Object.entries(records).flatMap(([name, bodies]) =>
      bodies.map((body, index) => api.create(`${name} ${index}`, `/rh/${name}`, body)),
    ),
  ]);
}
