import { eventually, newTenant, sharedStack } from '@hearth/platform/testing';
import { queryOnce } from '@hearth/tools';
import { assert, beforeAll, expect, test } from 'vitest';
import { admitSomeone, monthly } from '../support/housing.ts';
import { outcomeOf } from '../support/outcomes.ts';

let tenant, admin, manager, picklist, earlier;

const person = { first_name: 'Ada', last_name: 'Verity', date_of_birth: '1990-01-01' };
const register = (custom_fields, api = admin) => api.post('/rh/residents', { ...person, custom_fields });
const change = (api, { resident_profile_id }, body) => api.call('PATCH', `/rh/residents/${resident_profile_id}`, body);
const refusalOf = (call) => call.catch(({ code, details }) => [code, details.field]);
const option = (value) => ({ value, label: value });

beforeAll(async () => {
  tenant = await newTenant();
  ({ admin } = tenant);
  manager = await tenant.as('house_manager');
  earlier = await admitSomeone(admin, monthly(100, '2025-01-01'));
  picklist = await admin.post('/pf/picklists', { name: 'Funding', items: ['self', 'county'].map(option) });
  const fields = [
    ['funding', 'select', { picklist_id: picklist.picklist_id, default_value: 'self', is_required: true }],
    ['case_id', 'text', { validation_rules: { pattern: '^MC-\\d+$' } }],
    ['needs', 'multi_select', { options: ['ramp', 'diet', 'quiet'].map(option) }],
    ['risk', 'number', { default_value: 1 }],
    ['note', 'text'],
    ['has_car', 'boolean'],
    ['sober_since', 'date'],
  ];
  for (const [field_key, field_type, more] of fields)
    await admin.post('/pf/custom-fields', {
      entity_type: 'rh_resident',
      field_key,
      field_label: field_key,
      field_type,
      ...more,
    });
  const placed = [
    { field_name: 'custom_fields.risk', visible_to_roles: ['org_admin'] },
    { field_name: 'custom_fields.has_car', editable_by_roles: ['org_admin'] },
  ];
  await admin.call('PATCH', '/pf/entity-configurations/rh_resident', {
    field_configs: [{ field_name: 'last_name', visible_to_roles: ['org_admin', 'staff'] }],
    layouts: [{ layout_name: 'All', view_context: 'detail', sections: [{ section_name: 'More', fields: placed }] }],
    rules: [
      {
        field_name: 'custom_fields.case_id',
        rule_type: 'required_if',
        conditions: { field: 'custom_fields.funding', operator: 'equals', value: 'county' },
      },
      {
        field_name: 'custom_fields.sober_since',
        rule_type: 'invalid_if',
        conditions: { field: 'custom_fields.sober_since', operator: 'less_than', other_field: 'date_of_birth' },
      },
    ],
  });
  await eventually(async () => assert.equal((await manager.get('/rh/residents')).residents[0].last_name, undefined));
});

test('values get their defaults, are merged on update, and filter a list', async () => {
  const one = await register({ needs: ['ramp', 'diet'], has_car: false, note: 'kept' });
  const other = await register({ needs: ['diet'], funding: 'county', case_id: 'MC-1' });
  expect(one.custom_fields).toEqual({
    funding: 'self',
    risk: 1,
    needs: ['ramp', 'diet'],
    has_car: false,
    note: 'kept',
  });
  await change(admin, one, { phone: '555', custom_fields: { risk: 4, note: null } });
  expect((await admin.get(`/rh/residents/${one.resident_profile_id}`)).custom_fields).toEqual({
    funding: 'self',
    risk: 4,
    needs: ['ramp', 'diet'],
    has_car: false,
  });

  const found = async (filter) =>
    (await admin.get(`/rh/residents?custom_fields=${encodeURIComponent(JSON.stringify(filter))}`)).residents.map(
      (each) => each.resident_profile_id,
    );
  const [first, second] = [one, other].map((each) => each.resident_profile_id);
  const filters = [
    { needs: 'diet' },
    { needs: ['ramp', 'diet'] },
    { funding: 'county' },
    { risk: 4, has_car: false },
    { risk: 4, funding: 'county' },
  ];
  expect(await Promise.all(filters.map(found))).toEqual([[first, second], [first], [second], [first], []]);
  expect(await refusalOf(found({ risk: '4' }))).toEqual(['VALIDATION_FAILED', 'custom_fields.risk']);

  const { events } = await admin.get(`/rh/residents/${first}/history`);
  expect([events[0].payload.changed_fields.toSorted(), events.at(-1).event, events[0].user_id]).toEqual([
    ['custom_fields.note', 'custom_fields.risk', 'phone'],
    'rh_resident_registered',
    admin.userId,
  ]);
});

test.each([
  [{ fundin: 'self' }, 'VALIDATION_FAILED', 'fundin'],
  [{ funding: null }, 'VALIDATION_FAILED', 'funding'],
  [{ funding: 'county' }, 'VALIDATION_FAILED', 'case_id'],
  [{ case_id: 'mc-1' }, 'VALIDATION_FAILED', 'case_id'],
  [{ sober_since: '1989-12-31' }, 'VALIDATION_FAILED', 'sober_since'],
  [{ note: 'SSN is 219-09-9999' }, 'SENSITIVE_VALUE', 'note'],
  [{ risk: 4111111111111111 }, 'SENSITIVE_VALUE', 'risk'],
])('%j is refused with %s at %s, and nothing is stored', async (values, code, key) => {
  const before = (await admin.get('/rh/residents')).total_count;
  expect([await refusalOf(register(values)), (await admin.get('/rh/residents')).total_count]).toEqual([
    [code, `custom_fields.${key}`],
    before,
  ]);
});

test('a field hidden from a role is in none of its answers, cannot be searched, and is refused in its writes', async () => {
  const one = await register({ risk: 7 });
  const answers = [
    await change(manager, one, { custom_fields: { note: 'mine' } }),
    await manager.get('/rh/residents'),
    await manager.get('/rh/bed-board'),
  ];
  expect(answers[0].custom_fields).toEqual({ funding: 'self', note: 'mine' });
  expect(JSON.stringify(answers)).not.toMatch(/Verity|Testerly|risk/);
  const refused = [
    change(manager, one, { last_name: 'Other' }),
    change(manager, one, { custom_fields: { risk: null } }),
    change(manager, one, { custom_fields: { has_car: true } }),
    manager.get('/rh/residents?search=Ver'),
    manager.get('/rh/residents?custom_fields={"risk":7}'),
  ];
  expect(await Promise.all(refused.map(refusalOf))).toEqual([
    ['FIELD_NOT_WRITABLE', 'last_name'],
    ['FIELD_NOT_WRITABLE', 'custom_fields.risk'],
    ['FIELD_NOT_WRITABLE', 'custom_fields.has_car'],
    ['ACCESS_DENIED', 'search'],
    ['ACCESS_DENIED', 'custom_fields.risk'],
  ]);
  expect((await admin.get(`/rh/residents/${one.resident_profile_id}`)).custom_fields.risk).toBe(7);
  const { hidden_fields, sections } = await manager.get('/pf/entity-models/rh_resident?context=detail');
  expect([hidden_fields, sections[0].fields.map(({ field_name }) => field_name)]).toEqual([
    ['last_name', 'custom_fields.risk'],
    ['custom_fields.has_car'],
  ]);
});

test('a record from before a rule, or with a choice since retired, can still be edited', async () => {
  expect(await outcomeOf(change(admin, earlier, { phone: '556' }))).toBe('done');
  const one = await register({ funding: 'county', case_id: 'MC-2' });
  const replace = (values) =>
    outcomeOf(
      admin.call('PUT', `/pf/picklists/${picklist.picklist_id}`, { name: 'Funding', items: values.map(option) }),
    );
  expect([await replace(['state']), await replace(['self', 'state'])]).toEqual(['VALIDATION_FAILED', 'done']);
  await eventually(() => register({ funding: 'state' }));
  expect([
    await outcomeOf(change(admin, one, { custom_fields: { note: 'a' } })),
    await outcomeOf(register({ funding: 'county', case_id: 'MC-3' })),
  ]).toEqual(['done', 'VALIDATION_FAILED']);
});

test('a configuration that could not work is refused', async () => {
  const configure = (body, type = 'rh_resident') => admin.call('PATCH', `/pf/entity-configurations/${type}`, body);
  await expect(configure({ field_configs: [{ field_name: 'lastname' }] })).rejects.toThrow('did you mean last_name?');
  const field = { entity_type: 'rh_resident', field_key: 'note', field_label: 'A', field_type: 'number' };
  const { entity_type: _type, field_key: _key, ...definition } = field;
  const refused = [
    configure({ field_configs: [{ field_name: 'amount', visible_to_roles: [] }] }, 'fa_payment'),
    configure({ field_configs: [{ field_name: 'phone', visible_to_roles: ['staf'] }] }),
    configure({ rules: [], revision: 1 }),
    admin.post('/pf/custom-fields', field),
    admin.call('PUT', '/pf/custom-fields/rh_resident/note', definition),
  ];
  expect(await Promise.all(refused.map(refusalOf))).toEqual([
    ['VALIDATION_FAILED', 'field_configs.0.visible_to_roles'],
    ['VALIDATION_FAILED', 'body'],
    ['VERSION_MISMATCH', 'revision'],
    ['CUSTOM_FIELD_EXISTS', 'field_key'],
    ['VALIDATION_FAILED', 'field_type'],
  ]);
});

test("another service's records have them too, and they go when their person is erased", async () => {
  await admin.post('/pf/custom-fields', {
    entity_type: 'fa_payment',
    field_key: 'payer',
    field_label: 'Payer',
    field_type: 'text',
  });
  const { episode_id, resident_profile_id } = earlier;
  const { payment_id } = await admin.post('/fa/payments', {
    episode_id,
    amount: 5,
    method: 'cash',
    payment_date: '2025-01-02',
  });
  const path = `/fa/payments/${payment_id}`;
  await eventually(() => admin.call('PATCH', `${path}/custom-fields`, { custom_fields: { payer: 'Aunt Quillon' } }));
  expect(await admin.get(path)).toMatchObject({ amount: 5, custom_fields: { payer: 'Aunt Quillon' } });
  expect(
    await queryOnce(
      sharedStack().database_url,
      `select from fa.events where organization_id = $1 and data::text like '%Quillon%'`,
      [tenant.id],
    ),
  ).toEqual([]);
  await tenant.operator.call('PUT', `/pf/organizations/${tenant.id}/erasures/${resident_profile_id}`, {
    reason: 'Asked',
  });
  await eventually(async () => expect((await admin.get(path)).custom_fields).toEqual({}));
});
