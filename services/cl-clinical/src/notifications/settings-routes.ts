import { ById, Choice, Id, isSystemRole, Key, Label, Page, paging, Shape, Version } from '@hearth/contracts';
import { fromJson, invalid, knownRoles, pageOf, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { command, query, route } from '../toolkit.ts';
import {
  builtInSignals,
  chainFor,
  chainSet,
  chains,
  change,
  create,
  operators,
  policy,
  policyId,
  remove,
  severities,
} from './policy.ts';

const { Optional } = Type;

const WEEK_SECONDS = 604_800;
const permission = 'cl.notification_policy.manage';

/** No space fits, so neither does a sentence about a patient. */
export const Token = Type.String({ pattern: '^[A-Za-z0-9_.:-]+$', maxLength: 64 });

const Rules = Type.Array(
  Shape({ field: Key, operator: Choice(operators), value: Token, severity: Choice(severities) }),
  { maxItems: 20 },
);

const terms = {
  sla_seconds: Type.Integer({ minimum: 1, maximum: WEEK_SECONDS }),
  dedup_window_seconds: Type.Integer({ minimum: 0, maximum: WEEK_SECONDS }),
  severity_rules: Rules,
  is_active: Type.Boolean(),
};

const Policy = Shape({ notification_policy_id: Id, organization_id: Id, signal_type: Key, ...terms, version: Version });

const Steps = Type.Array(
  Shape({ recipient_role_key: Key, wait_seconds: Optional(Type.Integer({ minimum: 0, maximum: WEEK_SECONDS })) }),
  { minItems: 1, maxItems: 10 },
);
const Chain = Shape({ severity: Label(severities), steps: Steps });

const ofPolicy = {
  path: '/notification-policies/:id',
  permission,
  params: ById,
  target: policy,
  response: Policy,
} as const;

export const settingsRoutes = [
  query({
    path: '/notification-policies',
    summary: "List the organization's notification policies",
    permission,
    query: Shape(paging),
    response: Page({ notification_policies: Type.Array(Policy) }),
    async handle({ query: page }, db) {
      const [{ window, counts }, where] = [pageOf(page), { is_deleted: false }];
      const rows = plainRows(
        await db.notification_policies.findMany({ where, orderBy: { signal_type: 'asc' }, ...window }),
      );
      return {
        notification_policies: rows.map((row) => ({ ...row, severity_rules: fromJson(Rules, row.severity_rules) })),
        ...counts(await db.notification_policies.count({ where })),
      };
    },
  }),

  command({
    method: 'POST',
    path: '/notification-policies',
    summary: `Say how a type of signal is handled. Hearth raises ${Object.keys(builtInSignals).join(', ')}`,
    permission,
    body: Shape({ signal_type: Key, ...terms, severity_rules: Optional(Rules), is_active: Optional(Type.Boolean()) }),
    status: 201,
    response: Policy,
    handle: async ({ body }, work) =>
      recordOf(
        work,
        await work.start(policy, policyId(work, body.signal_type), create, {
          severity_rules: [],
          is_active: true,
          ...body,
        }),
      ),
  }),

  command({
    ...ofPolicy,
    method: 'PATCH',
    summary: 'Change a policy, or switch it on or off',
    body: Type.Partial(Shape(terms), { additionalProperties: false }),
    handle: async ({ params, body }, work) => recordOf(work, await work.execute(policy, params.id, change, body)),
  }),

  command({
    ...ofPolicy,
    method: 'DELETE',
    summary: 'Delete a policy. What it dispatched stays in the audit',
    handle: async ({ params }, work) => recordOf(work, await work.execute(policy, params.id, remove, undefined)),
  }),

  route({
    method: 'GET',
    path: '/escalation-chains',
    summary: 'Who is alerted at each severity, in order',
    permission,
    response: Shape({ escalation_chains: Type.Array(Chain) }),
    handle: (_, { inspect }) =>
      inspect(async (work) => ({
        escalation_chains: await Promise.all(
          severities.map(async (severity) => ({ severity, steps: await chainFor(work, severity) })),
        ),
      })),
  }),

  command({
    method: 'PUT',
    path: '/escalation-chains/:severity',
    summary: 'Set who is alerted at a severity, in order',
    permission,
    params: Shape({ severity: Choice(severities) }),
    body: Shape({ steps: Steps }),
    response: Chain,
    async handle({ params: { severity }, body: { steps } }, work) {
      const custom = (await work.find(knownRoles, work.organizationId))?.grants ?? {};
      const index = steps.findIndex(
        ({ recipient_role_key: role }) => !isSystemRole(role) && !Object.hasOwn(custom, role),
      );
      if (index >= 0) throw invalid([{ field: `steps.${index}.recipient_role_key`, problem: 'is not a role' }]);
      await work.append(chains, work.organizationId, chainSet({ severity, steps }));
      return { severity, steps };
    },
  }),
];
