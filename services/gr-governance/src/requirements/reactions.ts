import { goalCompleted, goalCreated, grievanceFiled, itAssetDisposed, qiProjectCreated } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import { react } from '../toolkit.ts';
import { addEvidence, duty, recordCheck } from './recording.ts';

/** Files something that a person must look at, which puts the requirement's standing in question. */
async function bringUp(work: Work, id: string, kind: 'grievance' | 'disposal', source_id: string): Promise<void> {
  await addEvidence(work, [id], { kind, source_id });
  await recordCheck(work, id, { result: 'pending', cause: kind });
}

const noteGoal = async (work: Work, kind: 'goal_set' | 'goal_completed', source_id: string) =>
  addEvidence(work, [await duty(work, 'goals')], { kind, source_id });

export const complianceReactions = [
  react(grievanceFiled, async ({ payload }, work) =>
    bringUp(work, await duty(work, 'grievances'), 'grievance', payload.grievance_id),
  ),
  react(itAssetDisposed, async ({ payload }, work) =>
    bringUp(work, await duty(work, 'disposal'), 'disposal', payload.asset_id),
  ),
  react(goalCreated, ({ payload }, work) => noteGoal(work, 'goal_set', payload.goal_id)),
  react(goalCompleted, ({ payload }, work) => noteGoal(work, 'goal_completed', payload.goal_id)),
  react(qiProjectCreated, async ({ payload }, work) =>
    addEvidence(work, [await duty(work, 'quality')], { kind: 'quality_project', source_id: payload.project_id }),
  ),
];
