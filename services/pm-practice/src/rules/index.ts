import {
  Amount,
  ById,
  Choice,
  Id,
  Instant,
  Label,
  Line,
  Page,
  PositiveAmount,
  paging,
  Shape,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  consumer,
  type Feature,
  inAmounts,
  type Outcome,
  pageOf,
  plainRows,
  recordOf,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { tiers } from '../claims/claim.ts';
import { insist } from '../records/guards.ts';
import { collection, command, query, stateView } from '../toolkit.ts';
import { actionRoutes } from './actions.ts';
import { added, execution, lacksTerms, type Rule, revised, rule, ruleTypes } from './rule.ts';
import { applyLater, reactions, sweep } from './running.ts';

const { Optional } = Type;

const MAX_RULES = 50;

const terms = {
  is_active: Optional(Type.Boolean()),
  max_amount: Optional(PositiveAmount),
  denial_codes: Optional(
    Type.Array(Type.String({ pattern: '^(CO|PR|OA|PI|CR)-[A-Z]?\\d{1,3}$', examples: ['CO-4'] }), { maxItems: 20 }),
  ),
  after_days: Optional(Type.Integer({ minimum: 0, maximum: 730 })),
  collections_tier: Optional(Choice(tiers)),
};

const ruleEntity = collection(
  Shape({
    billing_rule_id: Id,
    organization_id: Id,
    name: Line(200),
    rule_type: Label(ruleTypes),
    ...terms,
    collections_tier: Optional(Label(tiers)),
    version: Version,
  }),
  {
    type: 'pm_billing_rule',
    label: 'Billing rule',
    path: '/billing-rules',
    idField: 'billing_rule_id',
    notFound: 'BILLING_RULE_NOT_FOUND',
    permissions: { view: 'pm.billing_rules.read', update: 'pm.billing_rules.update' },
    table: (db) => db.billing_rules,
    present: (rows) => inAmounts(plainRows(rows)),
    list: { summary: 'List the rules that act on claims by themselves', orderBy: [{ name: 'asc' }] },
  },
);

function accept(work: Work, outcome: Outcome<Rule>) {
  insist(lacksTerms(outcome.state));
  if (outcome.state.is_active) work.schedule(sweep, { ruleId: outcome.state.billing_rule_id });
  return inAmounts(recordOf(work, outcome));
}

const limitOf = (amount: number | undefined) => (amount === undefined ? {} : { max_amount_cents: toCents(amount) });

const writing = { permission: 'pm.billing_rules.update', writes: ruleEntity, response: ruleEntity.Record } as const;

const routes = [
  ruleEntity.list,
  command({
    ...writing,
    method: 'POST',
    path: '/billing-rules',
    summary: 'Add a rule. It also acts on the claims that are open now',
    body: Shape({ name: Line(200), rule_type: Choice(ruleTypes), ...terms }),
    status: 201,
    async handle({ body: { max_amount, ...given } }, work) {
      if ((await work.query('billing rules', (db) => db.billing_rules.count())) >= MAX_RULES)
        throw refuse('LIMIT_REACHED', { maximum: MAX_RULES });
      return accept(
        work,
        await work.append(
          rule,
          work.newId(),
          added({ is_active: true, denial_codes: [], ...given, ...limitOf(max_amount) }),
        ),
      );
    },
  }),

  command({
    ...writing,
    method: 'PATCH',
    path: '/billing-rules/:id',
    summary: 'Change a rule, or switch it off',
    params: ById,
    target: rule,
    body: Shape({ name: Optional(Line(200)), ...terms }),
    handle: async ({ params, body: { max_amount, ...given } }, work) =>
      accept(
        work,
        await work.execute(rule, params.id, () => [revised({ ...given, ...limitOf(max_amount) })], undefined),
      ),
  }),

  query({
    path: '/rule-executions',
    summary: 'List what billing rules have done, latest first',
    permission: 'pm.billing_rules.read',
    query: Shape({ billing_rule_id: Optional(Id), ...paging }),
    response: Page({
      executions: Type.Array(
        Shape({
          execution_id: Id,
          billing_rule_id: Id,
          claim_id: Id,
          action_taken: Type.String(),
          amount: Optional(Amount),
          executed_at: Instant,
        }),
      ),
    }),
    async handle({ query }, db) {
      const [where, page] = [{ billing_rule_id: query.billing_rule_id }, pageOf(query)];
      const rows = await db.rule_executions.findMany({
        where,
        orderBy: [{ executed_at: 'desc' }, { execution_id: 'asc' }],
        ...page.window,
      });
      return { executions: inAmounts(plainRows(rows)), ...page.counts(await db.rule_executions.count({ where })) };
    },
  }),
];

export const rules: Feature = {
  aggregates: [rule, execution],
  views: [
    stateView('billing_rules', rule, (state) => [state]),
    stateView('rule_executions', execution, (state) => [state]),
  ],
  entities: [ruleEntity],
  routes: [...routes, ...actionRoutes],
  jobs: [applyLater, sweep],
  consumers: [consumer('billing_rules', reactions)],
};
