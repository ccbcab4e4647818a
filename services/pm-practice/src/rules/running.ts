import { claimAdjudicated, claimSubmitted } from '@hearth/contracts';
import { derivedId, type Job, startOfDay, timeZoneOf, todayAt, type Work } from '@hearth/platform';
import { type Claim, claim } from '../claims/claim.ts';
import { transfer } from '../collections/collecting.ts';
import { denial } from '../denials/denial.ts';
import { resubmit } from '../denials/resubmission.ts';
import { adjust } from '../payments/posting.ts';
import { codeOfRefusal } from '../records/guards.ts';
import { type Db, react, timer } from '../toolkit.ts';
import { applies, collectFrom, executed, execution, fired, type Rule, rule } from './rule.ts';

const SWEPT_AT_ONCE = 100;

interface Deed {
  readonly action_taken: string;
  readonly target: string;
  readonly cents?: number;
}

async function act(
  work: Work<Db>,
  { rule_type, name, collections_tier: tier }: Rule,
  state: Claim,
  id: string,
): Promise<Deed | undefined> {
  const { claim_id, denial_id, balance_cents: cents } = state;
  if (rule_type === 'small_balance_adjust') {
    await adjust(work, state, { id, adjustment_code: 'SB-WRITEOFF', cents, reason: name });
    return { action_taken: 'post_adjustment', target: claim_id, cents };
  }
  if (rule_type === 'collections_transfer' && tier) {
    await transfer(work, state, { entryId: id, tier, reason: name });
    return { action_taken: 'transfer_to_collections', target: claim_id, cents: state.patient_due_cents };
  }
  const isResubmitted = denial_id && (await resubmit(work, denial_id, id, { resubmission_reason: name })).length === 0;
  return isResubmitted ? { action_taken: 'trigger_resubmission', target: denial_id } : undefined;
}

/** A rule is held to the same limits as a person. What it is refused is left for one. */
async function apply(work: Work<Db>, ruleId: string, claim_id: string): Promise<void> {
  const [terms, state] = await Promise.all([work.load(rule, ruleId), work.load(claim, claim_id)]);
  const id = derivedId(ruleId, claim_id);
  const today = await todayAt(work, state.site_id);
  const from = terms.rule_type === 'collections_transfer' ? collectFrom(terms, state) : undefined;
  if (from && from > today && terms.is_active && state.patient_due_cents > 0)
    work.schedule(applyLater, { ruleId, claimId: claim_id }, startOfDay(await timeZoneOf(work, state.site_id), from));
  const open = state.denial_id ? await work.load(denial, state.denial_id) : undefined;
  if (!applies(terms, state, open, today) || (await work.find(execution, id))) return;

  const deed = await act(work, terms, state, id).catch(codeOfRefusal);
  if (typeof deed !== 'object') return;
  const { action_taken, target, cents } = deed;
  const executed_at = work.now;
  await work.append(
    execution,
    id,
    fired({ billing_rule_id: ruleId, claim_id, action_taken, amount_cents: cents, executed_at }),
    executed({
      rule_id: ruleId,
      rule_type: terms.rule_type,
      action_taken,
      target_entity_id: target,
      dollar_amount: cents,
      executed_at,
    }),
  );
}

interface Application {
  readonly ruleId: string;
  readonly claimId: string;
}

export const applyLater: Job<Application, Db> = timer<Application>('apply_billing_rule', ({ ruleId, claimId }, work) =>
  apply(work, ruleId, claimId),
);

interface Sweep {
  readonly ruleId: string;
  readonly afterNumber?: string;
}

/** Takes a new or changed rule through the claims that are open already. */
export const sweep: Job<Sweep, Db> = timer<Sweep>('sweep_billing_rule', async ({ ruleId, afterNumber }, work) => {
  const rows = await work.query(`open claims after ${afterNumber}`, (db) =>
    db.claims.findMany({
      where: { balance_cents: { gt: 0 }, submitted_at: { not: null }, claim_number: { gt: afterNumber } },
      orderBy: { claim_number: 'asc' },
      take: SWEPT_AT_ONCE,
    }),
  );
  await Promise.all(rows.map((row) => work.load(claim, row.claim_id)));
  for (const { claim_id } of rows) await apply(work, ruleId, claim_id);
  const last = rows[SWEPT_AT_ONCE - 1];
  if (last) work.schedule(sweep, { ruleId, afterNumber: last.claim_number });
});

async function applyAll({ payload }: { payload: { claim_id: string } }, work: Work<Db>): Promise<void> {
  // In this order, a small balance is written off before anyone could be pursued for it.
  const rules = await work.query('active billing rules', (db) =>
    db.billing_rules.findMany({
      where: { is_active: true },
      orderBy: [{ rule_type: 'desc' }, { billing_rule_id: 'asc' }],
    }),
  );
  for (const { billing_rule_id } of rules) await apply(work, billing_rule_id, payload.claim_id);
}

export const reactions = [react(claimAdjudicated, applyAll), react(claimSubmitted, applyAll)];
