import { addDays } from '@hearth/platform';
import { eventually, newTenant } from '@hearth/platform/testing';
import { expect } from 'vitest';

export const ago = (days: number) => addDays(new Date().toISOString().slice(0, 10), -days);
export const compact = (day: string) => day.replaceAll('-', '');
export const codeOf = (answer: Promise<unknown>) =>
  answer.then(
    () => 'no refusal',
    (error: { code: string }) => error.code,
  );

export const address = { line1: '12 Agave Court', city: 'Juniper Flats', state: 'AZ', postal_code: '85004-1234' };

/** A payer's file of one set, without its envelope. */
export const x12 = (type: string, ...segments: string[]) =>
  [`ST*${type}*0001`, ...segments, `SE*${segments.length + 2}*0001`, ''].join('~');

export const remittance = (trace: string, total: number, ...segments: string[]) =>
  x12(
    '835',
    `BPR*I*${total}*C*CHK${'*'.repeat(12)}${compact(ago(0))}`,
    `TRN*1*${trace}*1990000001`,
    'N1*PR*CANYON HEALTH',
    'LX*1',
    ...segments,
  );

/** A practice that is ready to bill one payer. */
export async function openOffice(terms = {}, tenantOptions = {}) {
  const tenant = await newTenant(tenantOptions);
  const { admin } = tenant;
  const provider_id = admin.userId;
  const post = (path: string, body = {}) => admin.post<Record<string, string>>(path, body);
  const fee = (procedure_code: string, amount: number, more = {}) =>
    post('/pm/fees', { procedure_code, amount, effective_date: '2020-01-01', ...more });
  const [{ payer_id }] = await Promise.all([
    post('/pm/payers', { name: 'Canyon Health', kind: 'commercial', payer_identifier: 'CANYON1', ...terms }),
    post('/pm/providers', { user_id: provider_id, first_name: 'Io', last_name: 'Marsh', npi: '1234567893' }),
    fee('90834', 150),
    fee('90837', 200),
  ]);
  const practice = {
    name: 'Alder Counseling',
    npi: '1999999984',
    tax_id: '12-3456789',
    phone: '602-555-0100',
    address,
  };
  await admin.call('PUT', '/pm/billing-profile', { ...practice, attending_provider_id: provider_id });

  const becomes = (path: string, fields: object) =>
    eventually(async () => expect(await admin.get(path)).toMatchObject(fields));
  const cover = (patient_id?: string, more = {}) =>
    post('/pm/coverages', { patient_id, payer_id, member_id: 'M100', start_date: '2020-01-01', ...more });
  return {
    tenant,
    admin,
    payer_id,
    provider_id,
    post,
    fee,
    cover,
    becomes,
    expectPublished: (event: string, ...payloads: object[]) =>
      eventually(async () => expect(await tenant.published(event)).toMatchObject(payloads)),

    async patient(first_name: string, coverage = {}) {
      const person = { first_name, last_name: "O'Núñez", date_of_birth: '1990-01-02', sex: 'female', address };
      const { patient_id } = await post('/pm/patients', person);
      await cover(patient_id, coverage);
      await becomes(`/cl/charts/${patient_id}`, {});
      return patient_id;
    },

    /** From the booking to the signed note. */
    async visit(patient_id: string, daysAgo: number, minutes: number, { note = {}, booking = {}, arrival = {} } = {}) {
      const time = { starts_at: `${ago(daysAgo)}T09:00:00Z`, allow_outside_hours: true };
      const { appointment_id } = await post('/pm/appointments', {
        patient_id,
        provider_id,
        visit_type: 'therapy',
        ...time,
        ...booking,
      });
      const { encounter_id } = await post(`/pm/appointments/${appointment_id}/check-in`, arrival);
      await post(`/pm/encounters/${encounter_id}/complete`, { duration_minutes: minutes });
      const { note_id } = await post('/cl/notes', {
        encounter_id,
        narrative: 'Seen.',
        diagnosis_codes: ['F41.1'],
        ...note,
      });
      await post(`/cl/notes/${note_id}/sign`);
      await becomes(`/pm/charges?encounter_id=${encounter_id}`, { total_count: 1 });
      return { appointment_id, encounter_id, note_id };
    },

    /** Approves what is pending, and runs the claims. */
    async claimAll() {
      const { charges } = await admin.get<{ charges: { charge_id: string }[] }>('/pm/charges?status=pending');
      await Promise.all(charges.map(({ charge_id }) => post(`/pm/charges/${charge_id}/approve`)));
      return (await admin.post<{ claims: Record<string, string>[] }>('/pm/claim-runs', {})).claims;
    },

    /** Debits less credits, by account. The books must balance, and agree with their subledgers. */
    expectBooks: (balances: object) =>
      eventually(async () => {
        const { accounts } = await admin.get<{ accounts: { name: string; debit: number; credit: number }[] }>(
          '/fa/reports/trial-balance',
        );
        const open = accounts.filter(({ debit, credit }) => debit !== credit);
        expect(Object.fromEntries(open.map(({ name, debit, credit }) => [name, debit - credit]))).toEqual(balances);
        expect(await admin.get('/fa/reports/subledgers')).toMatchObject({ is_reconciled: true });
      }),
  };
}
