import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { admit, discharge, house } from '../support/houses.ts';

test('the reports count nights by bed, through a transfer, and each is a CSV too', async () => {
  const { admin: api } = await newTenant();
  const [elm, fir] = [await house(api, '=Elm', ['A', 'B']), await house(api, 'Fir', ['A'])];
  const [long, short] = [await admit(api, elm.beds[0], '2025-03-01'), await admit(api, elm.beds[1], '2025-03-02', 70)];
  await api.post(`/rh/episodes/${long.episode_id}/transfer`, { bed_id: fir.beds[0], transfer_date: '2025-03-03' });
  await Promise.all([discharge(api, long, '2025-04-10', 'completion'), discharge(api, short, '2025-03-04', 'ama')]);
  const csv = async (name, query = '') =>
    String(await api.get(`/rh/reports/${name}.csv?${query}`))
      .trim()
      .split('\r\n');

  const census = async (date) =>
    (await api.get(`/rh/reports/census?date=${date}`)).rows.map((row) => [
      row.residence_name,
      row.bed_label,
      row.episode_id,
    ]);
  expect([await census('2025-03-02'), await census('2025-03-04')]).toEqual([
    [
      ['=Elm', 'A', long.episode_id],
      ['=Elm', 'B', short.episode_id],
    ],
    [['Fir', 'A', long.episode_id]],
  ]);
  expect(await csv('occupancy', `from=2025-03-01&to=2025-03-04&residence_id=${elm.residence_id}`)).toEqual([
    'date,beds,occupied,occupancy_percent',
    '2025-03-01,2,1,50',
    '2025-03-02,2,2,100',
    '2025-03-03,2,1,50',
    '2025-03-04,2,0,0',
  ]);
  const spring = 'from=2025-03-01&to=2025-05-31';
  const lengths = await api.get(`/rh/reports/length-of-stay?${spring}`);
  expect([lengths.average_nights, lengths.rows.map(({ stays }) => stays)]).toEqual([21, [1, 0, 1, 0, 0, 0]]);
  expect((await csv('outcomes', spring)).slice(1)).toEqual([
    'planned,0,0,',
    'ama,1,50,2',
    'non_compliance,0,0,',
    'completion,1,50,40',
    'extension,0,0,',
  ]);
  // Two nights of 10.00.
  await eventually(async () =>
    expect((await csv('arrears')).slice(1)).toEqual([
      `${elm.residence_id},'=Elm,1,0,0,20,20`,
      `${fir.residence_id},Fir,0,0,0,0,0`,
    ]),
  );
  await expect(api.get('/rh/reports/census?date=2999-01-01')).rejects.toMatchObject({ code: 'DATE_OUT_OF_RANGE' });
});
