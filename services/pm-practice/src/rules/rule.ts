import { pmRcmRuleExecuted } from '@hearth/contracts';
import { addDays, aggregate, internal, invalid, published, type Row } from '@hearth/platform';
import type { billing_rulesModel, rule_executionsModel } from '../../prisma/generated/models.ts';
import type { Claim } from '../claims/claim.ts';
import type { Denial } from '../denials/denial.ts';
import { withData } from '../patients/patient.ts';

export const ruleTypes = ['small_balance_adjust', 'denial_resubmit', 'collections_transfer'] as const;

export interface Rule extends Row<billing_rulesModel> {
  readonly rule_type: (typeof ruleTypes)[number];
  readonly denial_codes: string[];
}

export const added = internal('pm_rule_added').of<Omit<Rule, 'billing_rule_id'>>();
export const revised = internal('pm_rule_revised').of<Partial<Rule>>();

export const rule = aggregate<Rule>('billing_rule', { notFound: 'BILLING_RULE_NOT_FOUND' })
  .startsWith(added, ({ streamId, data }) => ({ billing_rule_id: streamId, ...data }))
  .on(revised, withData);

export const fired = internal('pm_rule_fired').of<Omit<Row<rule_executionsModel>, 'execution_id'>>();
export const executed = published(pmRcmRuleExecuted);

/** Its id comes from the rule and the claim. A rule acts on a claim once, so a payer and a rule cannot go on for ever. */
export const execution = aggregate<Row<rule_executionsModel>>('rule_execution')
  .startsWith(fired, ({ streamId, data }) => ({ execution_id: streamId, ...data }))
  .on(executed);

export function lacksTerms({ rule_type, max_amount_cents, denial_codes, after_days, collections_tier }: Rule) {
  const needs = {
    small_balance_adjust: { max_amount: max_amount_cents },
    denial_resubmit: { denial_codes: denial_codes[0] },
    collections_transfer: { after_days, collections_tier },
  }[rule_type];
  const problems = Object.entries(needs).flatMap(([field, value]) =>
    value === undefined ? [{ field, problem: 'is required for this type of rule' }] : [],
  );
  return problems.length > 0 ? invalid(problems) : undefined;
}

/** The day from which a rule for collections applies: counted from the payer's ruling, or from the bill to a patient who pays alone. */
export function collectFrom({ after_days }: Rule, { adjudication_date, submitted_at }: Claim): string | undefined {
  const since = adjudication_date ?? submitted_at?.slice(0, 10);
  return since && after_days !== undefined ? addDays(since, after_days) : undefined;
}

export function applies(terms: Rule, state: Claim, open: Denial | undefined, today: string): boolean {
  if (!terms.is_active) return false;
  switch (terms.rule_type) {
    case 'small_balance_adjust':
      return state.status === 'partially_paid' && state.balance_cents <= (terms.max_amount_cents ?? 0);
    case 'denial_resubmit':
      return (
        open?.status === 'open' &&
        open.codes.length > 0 &&
        open.codes.every((code) => terms.denial_codes.includes(code))
      );
    case 'collections_transfer':
      return state.patient_due_cents > 0 && !state.collections_tier && (collectFrom(terms, state) ?? '9999') <= today;
  }
}
