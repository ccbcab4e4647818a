import { ignoring } from '@hearth/platform/runtime';
import type { DemoApi } from './api.ts';

const placed = (...names: string[]) => names.map((field_name) => ({ field_name }));

async function loadFields(api: DemoApi): Promise<void> {
  const items = ['Self-pay', 'Family', 'County grant', 'Scholarship'].map((label) => ({
    value: label.toLowerCase().replace(/\W/, '_'),
    label,
  }));
  const { picklist_id } = await api.create<{ picklist_id: string }>('picklist', '/pf/picklists', {
    name: 'Funding sources',
    items,
  });
  const entity_type = 'rh_resident';
  await api.create('field funding', '/pf/custom-fields', {
    entity_type,
    field_key: 'funding_source',
    field_label: 'Funding source',
    field_type: 'select',
    picklist_id,
  });
  await api.create('field case', '/pf/custom-fields', {
    entity_type,
    field_key: 'county_case',
    field_label: 'County case',
    field_type: 'text',
    help_text: 'Such as MC-20417',
    validation_rules: { pattern: '^MC-\\d{5}$' },
  });
  const conditions = { field: 'custom_fields.funding_source', operator: 'equals', value: 'county_grant' };
  await api.client.call('PATCH', `/pf/entity-configurations/${entity_type}`, {
    field_configs: [{ field_name: 'date_of_birth', visible_to_roles: ['org_admin', 'house_manager', 'staff'] }],
    layouts: [
      {
        layout_name: 'Front desk intake',
        view_context: 'create_form',
        applicable_roles: ['reception'],
        sections: [
          { section_name: 'Who', columns: 2, fields: placed('first_name', 'last_name', 'phone', 'email') },
          { section_name: 'Funding', fields: placed('custom_fields.funding_source', 'custom_fields.county_case') },
        ],
      },
    ],
    rules: ['show_if', 'required_if'].map((rule_type) => ({
      field_name: 'custom_fields.county_case',
      rule_type,
      conditions,
    })),
  });
}

async function loadDocuments(api: DemoApi): Promise<void> {
  await api.create('letterhead', '/pf/letterheads', {
    name: 'Main office',
    header_lines: ['Juniper Row Recovery', '14 Juniper Row, Mesa, AZ 85201'],
    footer: 'Confidential',
    is_default: true,
  });
  const { document_id } = await api.create<{ document_id: string }>('rules document', '/pf/documents', {
    title: 'House rules',
  });
  const path = `/pf/documents/${document_id}`;
  const { sha256 } = await api.client.post<{ sha256: string }>(
    `${path}/versions?file_name=house-rules.txt`,
    'Quiet hours run from 22:00 to 06:00.\nGuests sign in at the door.\n',
    { 'content-type': 'text/plain', 'idempotency-key': 'demo rules file' },
  );
  await api.create('rules published', `${path}/publication`, undefined);
  await api
    .as('house_manager')
    .create('rules signed', `${path}/signatures`, { sha256, typed_name: 'Odalys Brandt', meaning: 'acknowledged' });
}

/** `.invalid` is a name that never resolves, and the webhook is off before any event could go to it. */
async function loadIntegrations(api: DemoApi): Promise<void> {
  await api.create('key', '/pf/api-keys', { name: 'Accounting export', grants: ['fa.*.view', 'pf.feed.view'] });
  const { endpoint_id } = await api.create<{ endpoint_id: string }>('webhook', '/pf/webhooks', {
    name: 'Data warehouse',
    url: 'https://warehouse.invalid/hearth',
    events: ['rh_resident_discharged'],
  });
  await api.client.call('PATCH', `/pf/endpoints/${endpoint_id}`, { is_active: false });
}

export async function loadFoundation(api: DemoApi): Promise<void> {
  const { client } = api;
  await client.call('PUT', '/pf/roles/reception', {
    description: 'Registers residents and takes payments',
    grants: ['rh.residents.*', 'rh.*.view', 'fa.payments.*'],
  });
  await Promise.all([
    loadFields(api),
    loadDocuments(api),
    loadIntegrations(api),
    // A refusal, so that there is a security event to show.
    api.as('staff').client.get('/pf/api-keys').catch(ignoring('ACCESS_DENIED')),
    client.call('PUT', '/pf/flags/rh.evening_check_in', {
      flag_type: 'percentage',
      is_enabled: true,
      percentage: 25,
      description: 'A trial in a few houses',
    }),
    client.call('PUT', '/pf/jurisdiction', { program_code: 'az-ahcccs' }),
    api.create('sla', '/pf/sla-definitions', {
      name: 'First payment within a week',
      target_entity_type: 'stay',
      starts_on: { event: 'rh_resident_admitted', id_field: 'episode_id' },
      stops_on: ['payment_received', 'rh_resident_discharged'].map((event) => ({ event, id_field: 'episode_id' })),
      target_minutes: 7 * 24 * 60,
    }),
  ]);
  await client
    .post('/pf/users', { email: 'desk@juniper-row.example', name: 'Tobias Wren', roles: ['reception'] })
    .catch(ignoring('EMAIL_TAKEN'));
}
