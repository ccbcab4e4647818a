import {
  actorOf,
  addDays,
  derivedId,
  invalid,
  outOfRange,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { assetsInUse } from '../assets/inventory.ts';
import type { Severity } from '../records.ts';
import { type Db, timer } from '../toolkit.ts';
import { chase, deploy, deployment, patch, planned, released, waive } from './patch.ts';
import { clear, vulnerability } from './vulnerability.ts';

/** A patch for no known vulnerability has as long as one for a medium one. */
const DAYS_TO_PATCH: Readonly<Record<Severity, number>> = { critical: 7, high: 14, medium: 30, low: 90 };

export const chasePatch = timer<{ patchId: string; assetIds: string[] }>('chase_patch', ({ patchId, assetIds }, work) =>
  Promise.all(assetIds.map((id) => work.execute(deployment, derivedId(patchId, id), chase, undefined))),
);

export interface Rollout {
  readonly patch_name: string;
  readonly vulnerability_id?: string;
  readonly asset_ids?: readonly string[];
  readonly due_date?: string;
}

export async function rollOut(work: Work, { patch_name, vulnerability_id, ...given }: Rollout) {
  const weakness = vulnerability_id ? await work.load(vulnerability, vulnerability_id) : undefined;
  const assetIds = await assetsInUse(work, 'asset_ids', given.asset_ids ?? weakness?.exposed_asset_ids ?? []);
  if (assetIds.length === 0)
    throw invalid([{ field: 'asset_ids', problem: 'is required, unless the vulnerability has exposed assets' }]);
  const today = await todayAt(work, undefined);
  const { due_date = addDays(today, DAYS_TO_PATCH[weakness?.severity ?? 'medium']) } = given;
  const refusal = outOfRange('due_date', due_date, addDays(today, -365), addDays(today, 365));
  if (refusal) throw refusal;

  const patch_id = work.newId();
  await Promise.all(
    assetIds.map((asset_id) =>
      work.append(deployment, derivedId(patch_id, asset_id), planned({ patch_id, asset_id, due_date })),
    ),
  );
  const lateAt = startOfDay(await timeZoneOf(work, undefined), addDays(due_date, 1));
  work.schedule(chasePatch, { patchId: patch_id, assetIds }, lateAt);
  const outcome = await work.append(patch, patch_id, released({ patch_id, patch_name, vulnerability_id, due_date }));
  return { outcome, assetCount: assetIds.length };
}

export async function markDeployed(work: Work, id: string) {
  const outcome = await work.execute(deployment, id, deploy, actorOf(work));
  const { vulnerability_id } = await work.load(patch, outcome.state.patch_id);
  if (vulnerability_id) await work.execute(vulnerability, vulnerability_id, clear, outcome.state.asset_id);
  return outcome;
}

/** Equipment that is gone needs no patch, and exposes nothing. */
export async function forgetAsset({ query, execute }: Work<Db>, asset_id: string): Promise<void> {
  const { awaited, exposures } = await query(`patches for ${asset_id}`, async (db) => ({
    awaited: await db.patch_deployments.findMany({ where: { asset_id, status: { in: ['pending', 'overdue'] } } }),
    exposures: await db.vulnerabilities.findMany({ where: { exposed_asset_ids: { has: asset_id } } }),
  }));
  await Promise.all([
    ...awaited.map(({ deployment_id }) => execute(deployment, deployment_id, waive, undefined)),
    ...exposures.map(({ vulnerability_id }) => execute(vulnerability, vulnerability_id, clear, asset_id)),
  ]);
}
