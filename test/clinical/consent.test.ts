import { ApiClient } from '@hearth/platform/runtime';
import { eventually } from '@hearth/platform/testing';
import { indexStructureDefinitionBundle, validateResource } from '@medplum/core';
import { readJson } from '@medplum/definitions';
import pLimit from 'p-limit';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { admitToResidence, codeOf, inDays, newClinic, today } from '../support/clinic.ts';
import { operationsOf } from '../support/openapi.ts';
import { startReceiver } from '../support/receiver.ts';

const NOTICE = '42 CFR part 2 prohibits unauthorized use or disclosure of these records.';

beforeAll(() => {
  for (const part of ['types', 'resources']) indexStructureDefinitionBundle(readJson(`fhir/r4/profiles-${part}.json`));
});

/** At the outer address. Every answer must be valid FHIR, whatever its status. */
async function fhir({ origin, token }, path, headers) {
  const response = await fetch(`${origin}/fhir/r4/${path}`, {
    headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
  });
  const body = await response.json();
  expect(response.headers.get('content-type')).toMatch(/^application\/fhir\+json/);
  for (const resource of [body, ...(body.entry ?? []).map((entry) => entry.resource)])
    expect(validateResource(resource).filter(({ severity }) => severity === 'error')).toEqual([]);
  return Object.assign(body, { httpStatus: response.status });
}

const textsOf = ({ entry = [] }) =>
  entry.map(
    ({ resource: each }) =>
      (each.code ?? each.medicationCodeableConcept ?? each.issue?.[0].details)?.text ?? each.resourceType,
  );

async function fillChart(api, chart_id) {
  const add = (path, body) => api.post(`/cl/${path}`, { chart_id, ...body });
  await add('problems', { icd10_code: 'F41.1', description: 'Anxiety', onset_on: '2020-01-01' });
  const { problem_id } = await add('problems', { icd10_code: 'F11.20', description: 'Zebra dependence' });
  await add('medications', { name: 'Sertraline', dosage: '50 mg', rxnorm_code: '36437' });
  await add('medications', { name: 'Buprenorphine', dosage: '8 mg' });
  await add('allergies', { substance: 'Latex', reaction: 'Rash', criticality: 'low' });
  for (const [loinc_code, test_name, value] of [
    ['14334-7', 'Lithium', '0.8'],
    ['3397-7', 'Zebra panel', 'Zebra found'],
  ]) {
    const { lab_order_id } = await add('lab-orders', { loinc_code, test_name });
    await api.post(`/cl/lab-orders/${lab_order_id}/results`, { value, abnormal_flag: 'N' });
  }
  return { add, problem_id };
}

describe.concurrent('consent', () => {
  test('FHIR gives protected records only to the recipient, purpose and scope of a consent, with the notice', async () => {
    const { tenant, admin, clinician, register, visit, consent, expectPublished } = await newClinic();
    const address = { line1: '1 Elm St', city: 'Alder', state: 'AZ', postal_code: '85004' };
    const id = await register('Gil', { sex: 'male', phone: '555-010-0101', address });
    await Promise.all([fillChart(clinician, id), visit(id, '09:00')]);
    const { key, api_key_id } = await admin.post('/pf/api-keys', { name: 'Exchange', grants: ['cl.fhir.read'] });
    const exchange = new ApiClient(admin.origin, key);

    expect(await fhir(tenant.visitor, 'metadata')).toMatchObject({
      resourceType: 'CapabilityStatement',
      fhirVersion: '4.0.1',
    });
    expect(await fhir(exchange, `Patient/${id}`)).toMatchObject({
      id,
      gender: 'male',
      birthDate: '1990-01-01',
      name: [{ family: 'Testerly', given: ['Gil'] }],
      address: [{ postalCode: '85004' }],
    });
    const stranger = (await newClinic()).admin;
    const failures = await Promise.all([
      fhir(exchange, 'Condition'),
      fhir(tenant.visitor, `Patient/${id}`),
      fhir(exchange, `Patient/${id}?organization_id=${id}`),
      ...[`Patient/${id}`, `Patient/${id}/$everything`, `Condition?patient=${id}`, 'Patient/example'].map((path) =>
        fhir(stranger, path),
      ),
    ]);
    expect(failures.map(({ httpStatus, issue }) => `${httpStatus} ${issue[0].code}`)).toEqual([
      '400 invalid',
      '401 security',
      '403 forbidden',
      ...Array(4).fill('404 not-found'),
    ]);

    await consent(id);
    const conditions = async (api, more = '') =>
      textsOf(await fhir(api, `Condition?patient=Patient/${id}${more}`, { 'idempotency-key': 'same' }));
    expect(await conditions(clinician)).toEqual(['Anxiety', 'Zebra dependence', NOTICE]);
    expect(await conditions(exchange)).toEqual(['Anxiety']);
    const consent_id = await consent(id, {
      recipient_type: 'application',
      recipient_ids: [api_key_id],
      categories: ['diagnoses', 'test_results'],
    });
    expect(await conditions(exchange, '&purpose=research')).toEqual(['Anxiety']);
    expect(await conditions(exchange)).toEqual(['Anxiety', 'Zebra dependence', NOTICE]);
    expect(textsOf(await fhir(exchange, `MedicationRequest?patient_id=${id}`))).toEqual(['Sertraline']);
    const bundle = await fhir(exchange, `Patient/${id}/$everything`);
    expect(textsOf(bundle)).toEqual([
      'Patient',
      'Anxiety',
      'Zebra dependence',
      'Sertraline',
      'Latex',
      'Lithium',
      'Zebra panel',
      'Encounter',
      NOTICE,
    ]);
    expect(bundle.entry[2].resource.meta.security.map(({ code }) => code)).toContain('42CFRPart2');
    await expectPublished('cl_fhir_bundle_exported', { chart_id: id, record_count: 6, has_part2_consent: true });
    const { disclosures } = await admin.get(`/cl/disclosures?consent_id=${consent_id}`);
    expect(disclosures.map((each) => `${each.channel} ${each.categories} ${each.recipient_id}`)).toEqual(
      ['test_results', 'diagnoses', 'diagnoses'].map((category) => `fhir ${category} ${api_key_id}`),
    );

    await admin.post(`/cl/consents/${consent_id}/revoke`, {});
    expect(await conditions(exchange)).toEqual(['Anxiety']);
  });

  test('the check says why not, and breaking the glass takes a reason, opens one chart to one person, and alerts', async () => {
    const { tenant, admin, clinician, register, consent, becomes } = await newClinic();
    const [patient_id, supervisor] = await Promise.all([register('Hal'), tenant.as('clinical_supervisor')]);
    const { problem_id } = await fillChart(clinician, patient_id);
    const check = (purpose_of_use, more) =>
      clinician.post(
        '/platform/consent/check',
        { patient_id, organization_id: tenant.id, purpose_of_use, ...more },
        { 'idempotency-key': 'same' },
      );
    expect(await check('TPO')).toEqual({ allowed: false, denial_reason: 'no_consent', audit_id: expect.any(String) });
    const consentId = await consent(patient_id, {
      purposes: ['treatment', 'payment', 'operations'],
      categories: ['diagnoses'],
    });
    expect((await check('TPO')).denial_reason).toBe('scope');
    expect((await check('marketing')).denial_reason).toBe('purpose');
    const yes = await check('TPO', { resource_type: 'Condition' });
    expect(yes).toMatchObject({ allowed: true, obligations: ['part2_notice'], notice: NOTICE });
    await becomes('/cl/disclosures?outcome=allowed', {
      disclosures: [{ disclosure_id: yes.audit_id, consent_id: consentId }],
    });
    await admin.post(`/cl/consents/${consentId}/revoke`, {});
    expect((await check('TPO', { resource_type: 'Condition' })).denial_reason).toBe('revoked');

    const court = await consent(patient_id, {
      recipient_type: 'outside',
      recipient_name: 'County court',
      purposes: ['legal'],
    });
    const give = (purpose) =>
      clinician.post('/cl/disclosures', { consent_id: court, purpose, categories: ['test_results'] });
    expect([(await give('legal')).notice, await codeOf(give('research'))]).toEqual([NOTICE, 'CONSENT_REQUIRED']);

    const problem = `/cl/problems/${problem_id}`;
    const breakGlass = (reason) => clinician.post('/cl/emergency-accesses', { chart_id: patient_id, reason });
    expect([await codeOf(clinician.get(problem)), await codeOf(breakGlass(' '))]).toEqual([
      'PROBLEM_NOT_FOUND',
      'VALIDATION_FAILED',
    ]);
    const { emergency_access_id } = await breakGlass('Found unresponsive');
    expect(await clinician.get(problem)).toMatchObject({ icd10_code: 'F11.20', notice: NOTICE });
    expect(await codeOf(admin.get(problem))).toBe('PROBLEM_NOT_FOUND');
    expect(textsOf(await fhir(clinician, `Condition?patient=${patient_id}`))).toEqual(['Anxiety']);
    await becomes(`/cl/disclosures?emergency_access_id=${emergency_access_id}`, { total_count: 1 });
    await becomes('/cl/notifications', {
      notifications: [{ signal_type: 'break_glass', recipient_user_id: supervisor.userId }],
    });
    await eventually(async () =>
      expect(JSON.stringify(await supervisor.get('/pf/notifications'))).toContain(
        'A chart was opened for an emergency',
      ),
    );
    await supervisor.post(`/cl/emergency-accesses/${emergency_access_id}/review`, { is_justified: false });
    expect(await codeOf(clinician.get(problem))).toBe('PROBLEM_NOT_FOUND');
  });

  test('after revocation no route, export, event or webhook reveals protected data', async () => {
    const clinic = await newClinic();
    const { tenant, admin, clinician, visit, consent, becomes } = clinic;
    const receiver = await startReceiver();
    onTestFinished(() => receiver.stop());
    await admin.post('/pf/webhooks', { name: 'All', url: receiver.url, events: ['*'] });
    const { chart_id, episode_id } = await admitToResidence(clinic, inDays(-2));
    const consents = [
      await consent(chart_id),
      await consent(chart_id, { recipient_type: 'payer', purposes: ['payment'] }),
    ];
    await admin.post('/rh/result-consents', {
      episode_id,
      purposes: ['treatment', 'house_operations'],
      expires_on: inDays(30),
    });

    // Every protected text says "zebra", and so can be looked for.
    const { add } = await fillChart(admin, chart_id);
    const said = 'Zebra, on methadone';
    const { encounter_id } = await visit(chart_id, '09:00');
    const { note_id } = await admin.post('/cl/notes', {
      encounter_id,
      narrative: 'Zebra',
      diagnosis_codes: ['F11.20'],
    });
    await admin.post(`/cl/notes/${note_id}/sign`, {});
    const { intake_id } = await add('intakes', {
      chief_complaint: 'Zebra',
      preliminary_diagnoses: ['F10.20'],
      recommended_level_of_care: 'zebra',
    });
    await admin.post(`/cl/intakes/${intake_id}/finalize`, {});
    const { treatment_plan_id } = await add('treatment-plans', {
      summary: 'Zebra',
      goals: [{ goal: 'Work', intervention: said }],
    });
    for (const signature_type of ['clinician', 'member'])
      await admin.post(`/cl/treatment-plans/${treatment_plan_id}/sign`, { signature_type });
    const at = `${inDays(-1)}T10:00:00Z`;
    const sample = {
      episode_id,
      tested_at: at,
      specimen: 'urine',
      result: 'positive',
      substances: ['fentanyl'],
      note: 'Zebra',
    };
    await Promise.all([
      add('allergies', { substance: 'Naltrexone', reaction: 'Zebra', criticality: 'high' }),
      add('safety-plans', { warning_signs: said, coping_strategies: 'Walk', professionals: '988' }),
      add('incidents', { incident_type: 'other', severity: 'minor', occurred_at: at, description: said }),
      add('restraints', { restraint_type: 'restraint', ordered_by: admin.userId, started_at: at, reason: said }),
      add('transitions', { transition_type: 'referral', destination: 'Zebra Detox' }),
      admin.post(`/cl/bhrf-episodes/${episode_id}/level-of-care`, { loc_value: 'Zebra 3.5' }),
      admin.post('/rh/drug-tests', sample),
    ]);

    const PROTECTED = /zebra|F1\d\.?20\b|buprenorphine|methadone|naltrexone|fentanyl|3397-7/i;
    const reads = (await operationsOf(admin.origin)).filter(
      ({ method, permission }) => method === 'GET' && permission.includes('.'),
    );
    const known = new Map();
    const given = {
      chart_id,
      patient_id: chart_id,
      episode_id,
      purpose: 'treatment',
      from: inDays(-3),
      to: today,
      date: today,
      limit: '1000',
    };

    /** Asks every GET route of every core: the lists, and then each of their records. Gives the routes that told. */
    async function crawl() {
      const told = new Set();
      async function ask({ path, parameters }, id) {
        const names = parameters
          .filter((each) => each.in === 'query' && each.name in given)
          .map(({ name }) => [name, given[name]]);
        const { body } = await admin.request('GET', `${path.replace(/\{\w+\}/g, id)}?${new URLSearchParams(names)}`);
        const text = Buffer.isBuffer(body) ? String(body) : JSON.stringify(body);
        if (PROTECTED.test(text)) told.add(path);
        return body;
      }
      const { map } = pLimit(4);
      await map(
        reads.filter(({ path }) => !path.includes('{')),
        async (list) => {
          const rows = Object.values(await ask(list)).find(Array.isArray) ?? [];
          const ids = rows
            .slice(0, 5)
            .map((row) => Object.entries(row).find(([key]) => key.endsWith('_id') && key !== 'organization_id')?.[1]);
          if (!known.has(list.path)) known.set(list.path, ids.filter(Boolean));
        },
      );
      const ofRecords = reads.flatMap((read) =>
        read.path.includes('{') ? (known.get(read.path.split('/{')[0]) ?? [chart_id]).map((id) => [read, id]) : [],
      );
      await map(ofRecords, ([read, id]) => ask(read, id));
      return [...told].sort();
    }

    const lists = [
      'allergies',
      'incidents',
      'intakes',
      'lab-orders',
      'medications',
      'notes',
      'problems',
      'restraints',
      'safety-plans',
      'transitions',
      'treatment-plans',
    ];
    expect(await crawl()).toEqual(
      expect.arrayContaining([
        ...lists.flatMap((name) => [`/cl/${name}`, `/cl/${name}/{id}`]),
        ...['AllergyIntolerance', 'Condition', 'MedicationRequest', 'Observation', 'Patient/{id}/$everything'].map(
          (path) => `/cl/fhir/r4/${path}`,
        ),
        '/cl/bhrf-episodes/{id}/context',
        '/rh/drug-tests/{id}/result',
      ]),
    );

    for (const id of consents) await clinician.post(`/cl/consents/${id}/revoke`, {});
    await becomes('/rh/result-consents', { result_consents: [{ revoked_at: expect.any(String) }] });
    const late = await admin.post('/rh/drug-tests', sample);
    expect(await crawl()).toEqual([]);
    expect(await admin.get(`/cl/problems?chart_id=${chart_id}`)).toMatchObject({
      problems: [{ icd10_code: 'F41.1' }],
      total_count: 1,
      is_restricted: true,
    });

    // The feed has every event of every core, and the webhook was sent them all.
    const events = [];
    for (let page = { cursor: 0, has_more: true }; page.has_more; events.push(...page.events))
      page = await admin.get(`/pf/feed?limit=1000&after=${page.cursor}`);
    expect(events.map(({ event }) => event)).toEqual(
      expect.arrayContaining(['clinical_note_finalized', 'cl_bhrf_loc_determined', 'cl.part2_consent_revoked']),
    );
    await eventually(() =>
      expect(receiver.requests.filter(({ body }) => body.includes('"cl.part2_consent_revoked"'))).toHaveLength(2),
    );
    expect(JSON.stringify(events) + receiver.requests.map(({ body }) => body).join()).not.toMatch(PROTECTED);
    expect((await tenant.published('rh_uds_test_positive')).map(({ uds_test_id }) => uds_test_id)).not.toContain(
      late.drug_test_id,
    );
  });
});
