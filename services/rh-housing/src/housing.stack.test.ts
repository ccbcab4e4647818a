import { eventually, newTenant } from '@hearth/platform/testing';
import { beforeAll, expect, test } from 'vitest';

let tenant, api;

beforeAll(async () => {
  tenant = await newTenant();
  api = await tenant.as('house_manager');
});

const many = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));
const newResidence = async (name = 'Alder') =>
  (await api.post('/rh/residences', { name, facility_type: 'recovery_housing' })).residence_id;
const newBed = async (residence, label) =>
  (await api.post(`/rh/residences/${residence}/beds`, { label: String(label) })).bed_id;
const newResident = async (first_name = 'Ada', last_name = 'Testerly') =>
  (await api.post('/rh/residents', { first_name, last_name, date_of_birth: '1990-01-01' })).resident_profile_id;
const admit = (resident_profile_id, bed_id, admission_date = '2025-03-01') =>
  api.request('POST', '/rh/episodes', {
    resident_profile_id,
    bed_id,
    admission_date,
    payment_terms: { amount: 0, frequency: 'monthly', start_date: admission_date },
  });
const discharge = (id, discharge_date) =>
  api.request('POST', `/rh/episodes/${id}/discharge`, { discharge_date, discharge_type: 'planned' });
const tally = (answers) =>
  Object.fromEntries(
    Object.entries(Object.groupBy(answers, ({ status, body }) => `${status} ${body.error?.code ?? ''}`.trim())).map(
      ([key, all]) => [key, all.length],
    ),
  );

test('of twenty admissions to one bed, one succeeds, and the others leave no trace', async () => {
  const bed = await newBed(await newResidence(), 'A');
  const residents = await many(20, () => newResident());
  expect(tally(await Promise.all(residents.map((resident) => admit(resident, bed))))).toEqual({
    201: 1,
    '409 BED_OCCUPIED': 19,
  });
  const profiles = await Promise.all(residents.map((id) => api.get(`/rh/residents/${id}`)));
  expect(profiles.filter(({ current_episode_id }) => current_episode_id)).toHaveLength(1);
  expect((await api.get(`/rh/episodes?bed_id=${bed}`)).total_count).toBe(1);
});

test('of twenty admissions of one resident, one succeeds', async () => {
  const [residence, resident] = await Promise.all([newResidence(), newResident()]);
  const beds = await many(20, (label) => newBed(residence, label));
  expect(tally(await Promise.all(beds.map((bed) => admit(resident, bed))))).toEqual({
    201: 1,
    '409 RESIDENT_ALREADY_ADMITTED': 19,
  });
  expect((await api.get(`/rh/bed-board?residence_id=${residence}`)).residences).toMatchObject([
    { total_beds: 20, occupied: 1, available: 19 },
  ]);
});

test('a bed and a resident are free again from the discharge date, and not a day sooner', async () => {
  const residence = await newResidence();
  const [bed, otherBed, first, second] = await Promise.all([
    newBed(residence, 'A'),
    newBed(residence, 'B'),
    newResident(),
    newResident(),
  ]);
  const { episode_id } = (await admit(first, bed)).body;
  expect(tally(await many(2, () => discharge(episode_id, '2025-03-20')))).toEqual({
    200: 1,
    '409 EPISODE_NOT_ACTIVE': 1,
  });

  const early = [await admit(second, bed, '2025-03-19'), await admit(first, otherBed, '2025-03-19')];
  expect(early.map(({ body }) => [body.error.code, body.error.details.available_from])).toEqual([
    ['BED_OCCUPIED', '2025-03-20'],
    ['RESIDENT_ALREADY_ADMITTED', '2025-03-20'],
  ]);
  expect(tally([await admit(second, bed, '2025-03-20'), await admit(first, otherBed, '2025-03-20')])).toEqual({
    201: 2,
  });

  const about = { episode_id, bed_id: bed, residence_id: residence, facility_type: 'recovery_housing' };
  await eventually(async () =>
    expect(await tenant.published('rh_bed_released')).toEqual([
      { ...about, available_from: '2025-03-20', released_at: expect.any(String) },
    ]),
  );
  expect(await tenant.published('rh_bed_assigned')).toContainEqual({
    ...about,
    assigned_at: expect.any(String),
    occupied_from: '2025-03-01',
  });
});

test('the bed board shows who is where, and what finance last said of their payments', async () => {
  const residence_id = await newResidence('Birch');
  const [taken, free, resident] = [
    await newBed(residence_id, '1'),
    await newBed(residence_id, '2'),
    await newResident('Zoë', "O'Hara <b>"),
  ];
  const { episode_id } = (await admit(resident, taken)).body;
  await api.post('/fa/payments', { episode_id, amount: 12.34, method: 'cash', payment_date: '2025-03-01' });
  const bed = { custom_fields: {}, organization_id: tenant.id, residence_id };
  await eventually(async () =>
    expect((await api.get(`/rh/bed-board?residence_id=${residence_id}`)).residences).toEqual([
      {
        residence_id,
        name: 'Birch',
        facility_type: 'recovery_housing',
        total_beds: 2,
        occupied: 1,
        reserved: 0,
        held: 0,
        out_of_service: 0,
        available: 1,
        beds: [
          {
            ...bed,
            bed_id: taken,
            label: '1',
            status: 'occupied',
            episode_id,
            resident_profile_id: resident,
            resident_name: "Zoë O'Hara <b>",
            admission_date: '2025-03-01',
            payment_status: 'paid_in_full',
            balance_after_last_payment: -12.34,
          },
          { ...bed, bed_id: free, label: '2', status: 'available' },
        ],
      },
    ]),
  );
  expect(await api.get(`/rh/residences/${residence_id}/beds?page=2&page_size=1`)).toMatchObject({
    beds: [{ label: '2' }],
    total_count: 2,
    page: 2,
    page_size: 1,
  });
});

test('two beds of a residence cannot read the same, and a residence needs a site that exists', async () => {
  const residence = await newResidence();
  await newBed(residence, '1a');
  await expect(newBed(residence, ' 1A')).rejects.toMatchObject({ code: 'BED_LABEL_TAKEN' });
  await expect(
    api.post('/rh/residences', { name: 'A', facility_type: 'inpatient_unit', site_id: tenant.id }),
  ).rejects.toMatchObject({ code: 'SITE_NOT_FOUND' });
});

test('a search finds every word in any case, and takes % and _ as the characters that they are', async () => {
  await Promise.all([newResident('Émile', 'Lowenthal'), newResident('Edda', '100%_Low')]);
  const search = async (text) =>
    (await api.get(`/rh/residents?search=${encodeURIComponent(text)}`)).residents.map(({ first_name }) => first_name);
  expect(await Promise.all(['low', 'LOW éMILE', '%', '_', '\\', "'; --"].map(search))).toEqual([
    ['Edda', 'Émile'],
    ['Émile'],
    ['Edda'],
    ['Edda'],
    [],
    [],
  ]);
});

test('a correction changes what it names, and null takes a detail away', async () => {
  const path = `/rh/residents/${await newResident()}`;
  await api.call('PATCH', path, { phone: '555-0100', email: 'Ada@Example.org' });
  await api.call('PATCH', path, { last_name: 'Verity', phone: null });
  expect(await api.get(path)).toEqual({
    resident_profile_id: path.slice(-36),
    organization_id: tenant.id,
    first_name: 'Ada',
    last_name: 'Verity',
    date_of_birth: '1990-01-01',
    email: 'ada@example.org',
    custom_fields: {},
    version: 3,
  });
});
