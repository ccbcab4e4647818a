import type { DemoApi } from './api.ts';

const choices = (...labels: string[]) =>
  labels.map((label) => ({ value: label.toLowerCase().replaceAll(' ', '_'), label }));

/** Resolves to the id of the repair form, which a workflow is built on. */
export async function loadForms(api: DemoApi): Promise<string> {
  const create = (key: string, form: object) =>
    api.create<{ form_id: string }>(`form ${key}`, '/fw/forms', { ...form, publish: true });
  const [repairs, enquiry] = await Promise.all([
    create('repairs', {
      name: 'Repair request',
      description: 'For anything in a house that is broken or unsafe.',
      fields: [
        {
          field_key: 'trade',
          field_label: 'Kind of work',
          field_type: 'select',
          is_required: true,
          options: choices('Plumbing', 'Electrical', 'Other'),
        },
        { field_key: 'details', field_label: 'What is wrong?', field_type: 'text', is_required: true },
        {
          field_key: 'estimate',
          field_label: 'Estimated cost',
          field_type: 'number',
          is_required: true,
          validation_rules: { min: 0, decimals: 2 },
        },
        { field_key: 'is_unsafe', field_label: 'Someone could get hurt', field_type: 'boolean', default_value: false },
      ],
      signatures: [{ key: 'requester', label: 'Requested by' }],
    }),
    create('enquiry', {
      name: 'Ask about a bed',
      description: 'Tell us a little, and we will write back within a day.',
      fields: [
        {
          field_key: 'name',
          field_label: 'Your name',
          field_type: 'text',
          is_required: true,
          validation_rules: { maxLength: 100 },
        },
        {
          field_key: 'asking_for',
          field_label: 'Who is it for?',
          field_type: 'select',
          is_required: true,
          options: choices('Myself', 'Someone else'),
        },
        {
          field_key: 'relationship',
          field_label: 'How do you know them?',
          field_type: 'text',
          validation_rules: { maxLength: 100 },
          show_if: { field: 'asking_for', operator: 'equals', value: 'someone_else' },
        },
        { field_key: 'move_in', field_label: 'Earliest day to move in', field_type: 'date' },
      ],
    }),
  ]);
  await api.client.call('PUT', `/fw/forms/${enquiry.form_id}/portal`, { is_active: true });
  return repairs.form_id;
}

export async function loadSubmissions(api: DemoApi, form_id: string): Promise<void> {
  const staff = api.as('staff');
  const [tap] = await Promise.all(
    [
      { trade: 'plumbing', details: 'The kitchen tap drips.', estimate: 60 },
      { trade: 'plumbing', details: 'The water heater leaks and needs replacing.', estimate: 1450 },
      { trade: 'electrical', details: 'A socket in the hall sparks.', estimate: 180, is_unsafe: true },
    ].map((answers, index) =>
      staff.create<{ submission_id: string }>(`repair ${index}`, '/fw/submissions', { form_id, answers }),
    ),
  );
  await staff.create('repair signature', `/fw/submissions/${tap?.submission_id}/sign`, {
    key: 'requester',
    signed_name: 'Sam Okafor',
    revision: 1,
  });
}
