import {
  ById,
  Choice,
  ConditionShape,
  EventSelector,
  Id,
  Line,
  Page,
  Shape,
  Version,
  valueAt,
} from '@hearth/contracts';
import { checkSelector, type Problem, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { findDefinition, listDefinitions, Searching, savedRow } from '../definitions/reading.ts';
import { Template } from '../language/templates.ts';
import { Json, People, Stored } from '../shapes.ts';
import { command, query, route } from '../toolkit.ts';
import { activate, saveWorkflow } from './saving.ts';
import { isRule, type Workflow, workflows } from './workflow.ts';

// A shorter way to write the most common workflow. There is nothing behind it but that workflow.

const Action = Shape({ type: Choice(['notify']), message: Template(2000), ...People.properties });

const RuleResponse = Shape({
  rule_id: Id,
  organization_id: Id,
  name: Line(200),
  event: Type.String(),
  condition: Type.Optional(Json),
  action: Stored(Action),
  is_active: Type.Boolean(),
  version: Version,
});

function shown<Row extends { definition_id: string; definition: unknown; live_version?: number }>(row: Row) {
  const steps = valueAt(row.definition, 'steps');
  return {
    ...row,
    rule_id: row.definition_id,
    event: String(valueAt(row.definition, 'trigger.event')),
    condition: valueAt(row.definition, 'trigger.condition'),
    action: Array.isArray(steps) ? steps[0] : undefined,
    is_active: row.live_version !== undefined,
  };
}

const inTermsOfRule = ({ field, problem }: Problem) => ({
  field: field.replace(/^trigger\./, '').replace(/^steps\.0/, 'action'),
  problem,
});

export const ruleRoutes = [
  route({
    method: 'POST',
    path: '/rules',
    summary: 'Create a workflow that notifies people when an event meets a condition, and switch it on',
    permission: 'fw.workflows.create',
    body: Shape({ name: Line(200), event: EventSelector, condition: Type.Optional(ConditionShape), action: Action }),
    status: 201,
    response: RuleResponse,
    handle: ({ body: { name, event, condition, action } }, context) =>
      context.transact(async (work) => {
        checkSelector('event', event, context.member);
        const workflow: Workflow = {
          name,
          trigger: { type: 'event', event, condition },
          steps: [{ id: 'notify', ...action }],
        };
        const id = work.newId();
        await saveWorkflow(work, context, id, workflow, inTermsOfRule);
        return shown(savedRow(work, await activate(work, id, 1)));
      }),
  }),

  command({
    method: 'PATCH',
    path: '/rules/:id',
    summary: 'Switch a rule on or off',
    permission: 'fw.workflows.update',
    params: ById,
    target: workflows.head,
    body: Shape({ is_active: Type.Boolean() }),
    response: RuleResponse,
    async handle({ params, body }, work) {
      const { number, definition } = await work.load(workflows.head, params.id);
      if (!isRule(definition)) throw refuse('RULE_NOT_FOUND');
      return shown(savedRow(work, await activate(work, params.id, body.is_active ? number : undefined)));
    },
  }),

  query({
    path: '/rules',
    summary: 'List the workflows that are simple rules',
    permission: 'fw.workflows.view',
    query: Searching,
    response: Page({ rules: Type.Array(RuleResponse) }),
    async handle({ query }, db) {
      const { rows, counts } = await listDefinitions(db, { kind: 'workflow', variant: 'rule' }, query);
      return { rules: rows.map(shown), ...counts };
    },
  }),

  query({
    path: '/rules/:id',
    summary: 'Read a rule',
    permission: 'fw.workflows.view',
    params: ById,
    response: RuleResponse,
    async handle({ params }, db) {
      const row = await findDefinition(db, 'workflow', params.id, 'RULE_NOT_FOUND');
      if (row.variant !== 'rule') throw refuse('RULE_NOT_FOUND');
      return shown(row);
    },
  }),
];
