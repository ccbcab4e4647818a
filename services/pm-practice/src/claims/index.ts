import {
  claimStatusChanged,
  clPart2ConsentGranted,
  clPart2ConsentRevoked,
  clProblemListUpdated,
  pmAuthValidationFailed,
} from '@hearth/contracts';
import { consumer, type Feature, notice, type Work } from '@hearth/platform';
import { batch, isAtRest } from '../batches/batch.ts';
import { currentIdOf } from '../patients/patient.ts';
import { type Db, react, stateView } from '../toolkit.ts';
import { type Claim, claim } from './claim.ts';
import { claimEntity } from './entity.ts';
import { hold, release } from './filing.ts';
import { routes } from './routes.ts';

async function claimsOf(work: Work<Db>, patientId: string, status: Claim['status']): Promise<Claim[]> {
  const patient_id = await currentIdOf(work, patientId);
  const rows = await work.query(`${status} claims of ${patient_id}`, (db) =>
    db.claims.findMany({ where: { patient_id, status } }),
  );
  return Promise.all(rows.map((row) => work.load(claim, row.claim_id)));
}

/** The next batch asks the chart again. */
async function retry(work: Work<Db>, patientId: string, ...reasons: Claim['hold_reason'][]): Promise<void> {
  for (const { claim_id } of await claimsOf(work, patientId, 'held'))
    await work.execute(claim, claim_id, release, reasons);
}

const reactions = [
  react(clPart2ConsentGranted, ({ payload }, work) => retry(work, payload.patient_id, 'consent_missing')),
  react(clProblemListUpdated, ({ payload }, work) =>
    retry(work, payload.patient_id, 'no_diagnosis', 'consent_missing'),
  ),

  // The rest of a waiting batch can still go. Its file may have been downloaded before, so a person must look at the claim.
  react(clPart2ConsentRevoked, async ({ payload }, work) => {
    for (const { claim_id, batch_id, status } of await claimsOf(work, payload.patient_id, 'batched'))
      if (status === 'batched' && batch_id && isAtRest(await work.load(batch, batch_id)))
        await work.execute(claim, claim_id, hold, 'consent_revoked');
  }),
];

const about = { link: '/pm/claims/{claim_id}', to: { permission: 'pm.claims.submit' } } as const;

export const claims: Feature = {
  aggregates: [claim],
  views: [stateView('claims', claim, (state) => [state])],
  entities: [claimEntity],
  routes,
  consumers: [consumer('claims', reactions)],
  notices: [
    notice(pmAuthValidationFailed, { ...about, title: 'A claim has lines that no authorization covers' }),
    notice(claimStatusChanged, {
      ...about,
      title: 'A claim is {new_status}',
      when: { field: 'new_status', operator: 'is_one_of', value: ['held', 'rejected'] },
    }),
  ],
};
