import { canonicalJson } from '@hearth/contracts';
import { ApiError, digestOf } from '@hearth/platform';
import type { Saving, Target } from '../adapters/manifest.ts';
import { Rejection } from '../writing/attempts.ts';
import { nested } from '../writing/values.ts';

export const patients: Target = {
  entityType: 'pm_patient',
  async save({ api, recordId, values, custom_fields, allowsDuplicates, create }) {
    const body = { ...nested(values), custom_fields };
    // A likeness is never taken for the same person: a diagnosis on the wrong chart does more harm than a second chart.
    await (recordId
      ? api.call('PATCH', `/pm/patients/${recordId}`, body)
      : create('/pm/patients', { ...body, allow_duplicate: allowsDuplicates }, 'patient_id'));
  },
  retire: ({ api, recordId, custom_fields }) =>
    api.call('PATCH', `/pm/patients/${recordId}/custom-fields`, { custom_fields }),
};

/** Without consent, clinical answers as if a protected entry did not exist. */
function needsConsent(error: unknown): never {
  if (!(error instanceof ApiError && error.status === 404)) throw error;
  throw new Rejection(
    'CONSENT_REQUIRED',
    'Its entry in the chart cannot be changed, as when it is protected and there is no consent.',
  );
}

/** An entry in a chart is never edited. If what it says has changed, it is ended and a new one is made. */
function entryTarget(
  entityType: string,
  path: string,
  idField: string,
  ended: { action: string; status: string },
): Target {
  const end = ({ api }: Saving, id: unknown, body: object = {}) =>
    api.post(`${path}/${String(id)}/${ended.action}`, body).catch(needsConsent);
  const amend = ({ api, recordId }: Saving, custom_fields: object) =>
    api.call('PATCH', `${path}/${recordId}/custom-fields`, { custom_fields }).catch(needsConsent);
  return {
    entityType,
    subjectField: 'chart_id',
    async save(saving) {
      const {
        recordId,
        values: { is_active, ...details },
        memo,
        custom_fields,
      } = saving;
      const body = nested(details);
      const now = { content: digestOf(canonicalJson(body)), is_active };
      if (memo.replaces) await end(saving, memo.replaces);
      if (recordId && memo.content === now.content && (memo.is_active || !is_active)) {
        await (is_active ? amend(saving, custom_fields) : end(saving, recordId, { custom_fields }));
        return saving.link(recordId, now);
      }
      // The old one stays until the new one is accepted, and the new one is made only if the old one can be ended.
      const replaces = memo.is_active ? recordId : undefined;
      if (replaces) await amend(saving, {});
      const id = await saving.create(
        path,
        { ...body, status: is_active ? 'active' : ended.status, custom_fields },
        idField,
      );
      saving.link(id, { ...now, replaces });
      if (replaces) await end(saving, replaces);
      return saving.link(id, now);
    },
    async retire(saving) {
      if (saving.memo.replaces) await end(saving, saving.memo.replaces);
      await end(saving, saving.recordId, { custom_fields: saving.custom_fields });
      saving.link(saving.recordId, { ...saving.memo, is_active: false });
    },
  };
}

export const problems = entryTarget('cl_problem', '/cl/problems', 'problem_id', {
  action: 'resolve',
  status: 'resolved',
});
export const medications = entryTarget('cl_medication', '/cl/medications', 'medication_id', {
  action: 'stop',
  status: 'stopped',
});
export const allergies = entryTarget('cl_allergy', '/cl/allergies', 'allergy_id', {
  action: 'inactivate',
  status: 'inactive',
});
