import { consentRevoked, type PatientDetails } from '@hearth/contracts';
import { ApiError, type Work } from '@hearth/platform';
import type { result_consentsWhereInput } from '../../prisma/generated/models.ts';
import { type Db, job, react } from '../toolkit.ts';
import { consent, revoke } from './consent.ts';

const MAX_CONSENTS = 200;

export async function unrevokedOf(db: Db, where: result_consentsWhereInput): Promise<string[]> {
  const rows = await db.result_consents.findMany({
    where: { ...where, revoked_at: null },
    orderBy: { expires_on: 'desc' },
    take: MAX_CONSENTS,
  });
  return rows.map((row) => row.result_consent_id);
}

async function revokeAll(work: Work<Db>, resident_profile_id: string, at: string): Promise<void> {
  const ids = await work.query(`consents of ${resident_profile_id} at ${at}`, (db) =>
    unrevokedOf(db, { resident_profile_id, granted_at: { lte: at } }),
  );
  for (const id of ids) await work.execute(consent, id, revoke, undefined);
}

/** For a patient who was linked to a resident of another id. */
export const revokeForLinked = job<{ patientId: string; at: string }>(
  'revoke_consents_of_patient',
  async ({ patientId, at }, { api, finish }) => {
    const patient = await (await api())
      .get<PatientDetails>(`/pm/service/patients/${patientId}`)
      .catch((error: unknown) => {
        if (!(error instanceof ApiError && error.code === 'PERSON_ERASED')) throw error;
      });
    const residentId = patient?.resident_profile_id;
    if (residentId) await finish((work) => revokeAll(work, residentId, at));
  },
);

/** Someone who tells the clinic that staff may no longer read their records need not say it again at the house. */
export const followRevocation = react(consentRevoked, async ({ payload, metadata }, work) => {
  if (payload.consent_type !== 'care_team') return;
  await revokeAll(work, payload.patient_id, metadata.timestamp);
  work.schedule(revokeForLinked, { patientId: payload.patient_id, at: metadata.timestamp });
});
