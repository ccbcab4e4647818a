import { found, jurisdictionOf, refuse, todayAt, type Work } from '@hearth/platform';
import { authorizationsOf } from '../authorizations/authorization.ts';
import { validate } from '../authorizations/validation.ts';
import { shiftUnits } from '../charges/pricing.ts';
import { checksOfMonth, isConclusive } from '../eligibility/check.ts';
import { payer } from '../payers/payer.ts';
import { insist, unless } from '../records/guards.ts';
import type { Db } from '../toolkit.ts';
import { type Claim, type ClaimEvent, claim } from './claim.ts';
import { billPatient, clear } from './filing.ts';
import { missingForClaim } from './parties.ts';

/** A first filing goes by the stricter of the jurisdiction's limit and the payer's. */
export async function filingDaysOf(work: Work, state: Claim): Promise<number> {
  const { billing } = await jurisdictionOf(work, state.site_id);
  if (state.adjudication_date) return found(billing.resubmission_filing_days, 'JURISDICTION_PROFILE_MISSING');
  const days = found(billing.initial_claim_filing_days, 'JURISDICTION_PROFILE_MISSING');
  return Math.min(days, (await work.load(payer, state.payer_id)).filing_days ?? days);
}

async function isCoverageInactive(work: Work<Db>, { coverage_id, lines }: Claim): Promise<boolean> {
  for (const month of new Set(lines.map((line) => `${line.service_date.slice(0, 7)}-01`))) {
    const checks = await work.query(`checks of ${coverage_id} ${month}`, (db) => checksOfMonth(db, coverage_id, month));
    if (checks.find(isConclusive)?.status === 'inactive') return true;
  }
  return false;
}

/** Puts a claim through every check. If it passes, it takes its authorized units and is ready for a batch. */
export async function clearClaim(work: Work<Db>, state: Claim) {
  const { authorization_required_for } = await work.load(payer, state.payer_id);
  // The exempt days at the start of a stay were charged without an authorization, and need none.
  const needs = state.lines.filter(
    (line) => authorization_required_for.includes(line.service_type) && (!state.episode_id || line.authorization_id),
  );
  const held = await authorizationsOf(work, state.patient_id, state.payer_id);
  const outcome = await work.execute(claim, state.claim_id, clear, {
    today: await todayAt(work, state.site_id),
    filingDays: await filingDaysOf(work, state),
    missing: await missingForClaim(work, state),
    isCoverageInactive: await isCoverageInactive(work, state),
    findings: validate(
      held,
      needs,
      state.lines.map((line) => line.charge_id),
    ),
  });
  for (const [index, line] of outcome.state.lines.entries())
    await shiftUnits(work, line.charge_id, line.units, state.lines[index]?.authorization_id, line.authorization_id);
  return outcome;
}

export async function submitClaim(work: Work<Db>, id: string) {
  const state = await work.load(claim, id);
  if ((await work.load(payer, state.payer_id)).kind === 'self_pay')
    return work.execute(claim, id, billPatient, work.userId);
  insist(unless(state, 'draft', 'held', 'rejected'));
  return clearClaim(work, state);
}

export const failedLinesIn = (events: readonly ClaimEvent[]) =>
  events.flatMap((event) => (event.type === 'pm_auth_validation_failed' ? event.data.failed_lines : []));

/** For after the commit, which has published the failure. */
export function insistOnAuthorization(failed_lines: ReturnType<typeof failedLinesIn>): void {
  if (failed_lines.length > 0) throw refuse('CLAIM_NOT_AUTHORIZED', { failed_lines });
}
