import { pmLeadRegistered, pmPatientMerged } from '@hearth/contracts';
import { aggregate, internal, type Work } from '@hearth/platform';
import { react } from '../toolkit.ts';
import { lead, registered } from './lead.ts';

interface Patient {
  readonly leadIds: readonly string[];
  readonly survivorId?: string;
}

const matched = internal('ce_patient_matched').of<{ leadId: string }>();
const merged = internal('ce_patient_merged').of<{ survivorId: string }>();

/** The leads that became one patient. News of a merge can overtake that of a registration, so it is kept. */
export const patient = aggregate<Patient>('patient')
  .startsWith(matched, ({ data }, state) => ({ leadIds: [...(state?.leadIds ?? []), data.leadId] }))
  .startsWith(merged, ({ data }) => ({ leadIds: [], ...data }));

async function point(work: Work, leadId: string, patient_id: string): Promise<void> {
  const known = await work.find(patient, patient_id);
  if (known?.survivorId) return point(work, leadId, known.survivorId);
  if (known?.leadIds.includes(leadId)) return;
  await work.execute(lead, leadId, () => [registered({ patient_id })], undefined);
  await work.append(patient, patient_id, matched({ leadId }));
}

export const patientReactions = [
  react(pmLeadRegistered, ({ payload }, work) => point(work, payload.lead_id, payload.patient_id)),

  react(pmPatientMerged, async ({ payload: { merged_patient_id, survivor_patient_id } }, work) => {
    const { leadIds = [] } = (await work.find(patient, merged_patient_id)) ?? {};
    await work.append(patient, merged_patient_id, merged({ survivorId: survivor_patient_id }));
    for (const leadId of leadIds) await point(work, leadId, survivor_patient_id);
  }),
];
