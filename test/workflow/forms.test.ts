import { eventually, newTenant } from '@hearth/platform/testing';
import { expect, test } from 'vitest';
import { sentMail } from '../support/mail.ts';
import { outcomeOf } from '../support/outcomes.ts';
import { activeWorkflow, toldBy } from '../support/workflows.ts';

const nights = { field_key: 'nights', field_label: 'Nights', field_type: 'number', is_required: true };
const place = { field_key: 'place', field_label: 'Place', field_type: 'text' };
const own = { key: 'own', label: 'Signed by' };

test.concurrent('a draft is handed in, changed, signed by two and made into a PDF, and workflows see each revision', async () => {
  const tenant = await newTenant();
  const { admin } = tenant;
  const [writer, manager, auditor] = await Promise.all(
    ['staff', 'house_manager', 'auditor'].map((role) => tenant.as(role)),
  );
  const form = {
    name: 'Pass',
    fields: [nights, place],
    signatures: [own, { key: 'manager', label: 'Manager', roles: ['house_manager'] }],
    publish: true,
  };
  const { form_id } = await admin.post('/fw/forms', form);
  const telling = (name, trigger) =>
    activeWorkflow(admin, {
      name,
      trigger: { form_id, ...trigger },
      steps: [{ type: 'notify', id: 'a', roles: ['org_admin'], message: '{{ trigger.answers.nights }}' }],
    });
  const [, , moved] = await Promise.all([
    telling('In', { type: 'form_submitted' }),
    telling('Longer', { type: 'field_changed', field: 'nights' }),
    telling('Moved', { type: 'field_changed', field: 'place' }),
    telling('Granted', {
      type: 'form_updated',
      condition: { field: 'new_status', operator: 'equals', value: 'approved' },
    }),
  ]);

  const { submission_id } = await writer.post('/fw/submissions', {
    form_id,
    answers: { place: 'Home' },
    is_draft: true,
  });
  const path = `/fw/submissions/${submission_id}`;
  const readers = () =>
    Promise.all([writer, manager, admin, auditor].map((api) => outcomeOf(api.get(`${path}/answers`))));
  const hidden = 'SUBMISSION_NOT_FOUND';
  expect(await readers()).toEqual(['done', hidden, hidden, hidden]);
  // The draft keeps the version that it began with.
  await admin.call('PUT', `/fw/forms/${form_id}`, {
    ...form,
    fields: [nights, place, { ...nights, field_key: 'more' }],
  });
  expect(await outcomeOf(writer.call('PATCH', path, { submit: true }))).toBe('VALIDATION_FAILED');
  await writer.call('PATCH', path, { answers: { nights: 1 }, submit: true });
  await writer.call('PATCH', path, { answers: { nights: 3 } });
  expect(await readers()).toEqual(['done', 'done', 'done', hidden]);

  await writer.post(`${path}/sign`, { key: 'own', signed_name: 'W. Writer', revision: 2 });
  await manager.post(`${path}/sign`, { key: 'manager', signed_name: 'M. Manager', revision: 2 });
  await admin.post(`${path}/review`, { status: 'approved' });
  await eventually(async () =>
    expect(await Promise.all(['In', 'Longer', 'Granted'].map((name) => toldBy(admin, name)))).toEqual([
      ['1'],
      ['3'],
      ['3'],
    ]),
  );
  expect(await moved.executions()).toEqual([]);
  await eventually(async () => expect(await tenant.published('fw_signed_document_generated')).toHaveLength(1));
  const content = `/pf/documents/${(await admin.get(path)).document_id}/content`;
  expect(String((await admin.get(content)).subarray(0, 5))).toBe('%PDF-');
  expect(await outcomeOf(auditor.get(content))).toBe('ACCESS_DENIED');
});

test.concurrent('the public hands a form in with a mailed code, once, within the limit', async () => {
  const tenant = await newTenant();
  const { admin, visitor } = tenant;
  const { form_id } = await admin.post('/fw/forms', {
    name: 'Enquiry',
    fields: [nights],
    signatures: [own],
    publish: true,
  });
  const open = (is_active) => admin.call('PUT', `/fw/forms/${form_id}/portal`, { is_active, max_per_hour: 1 });
  const path = `/fw/public-forms/${(await open(true)).token}`;
  expect((await visitor.get(path)).form.fields).toEqual([nights]);

  const email = `${tenant.id}@public.example`;
  await visitor.post(`${path}/codes`, { email });
  expect(await outcomeOf(visitor.post(`${path}/codes`, { email: `other-${email}` }))).toBe('PORTAL_BUSY');
  const code = await eventually(async () => /\d{6}/.exec((await sentMail(email))[0].text)[0]);
  const send = (more) =>
    visitor.post(`${path}/submissions`, { email, code, answers: { nights: 2 }, signed_name: 'P. Ublic', ...more });
  const outcomes = [];
  for (const more of [
    { code: code === '000000' ? '000001' : '000000' },
    { email: `other-${email}` },
    { answers: {} },
    { signed_name: undefined },
    {},
    {},
  ])
    outcomes.push(await outcomeOf(send(more)));
  expect(outcomes).toEqual([
    'INVALID_FORM_CODE',
    'INVALID_FORM_CODE',
    'VALIDATION_FAILED',
    'VALIDATION_FAILED',
    'done',
    'INVALID_FORM_CODE',
  ]);

  const { submissions } = await admin.get('/fw/submissions');
  expect([
    submissions.length,
    await admin.get(`/fw/submissions/${submissions[0].submission_id}/answers`),
  ]).toMatchObject([
    1,
    { answers: { nights: 2 }, submitted_by_email: email, signatures: [{ signed_name: 'P. Ublic' }] },
  ]);
  await eventually(async () =>
    expect((await sentMail(email)).map(({ subject }) => subject)).toEqual(['Your code', 'We have received your form']),
  );
  await eventually(async () =>
    expect(await tenant.published('fw_external_form_submitted')).toMatchObject([{ form_id, verified: true }]),
  );
  await open(false);
  expect(await outcomeOf(visitor.get(path))).toBe('FORM_NOT_FOUND');
});
