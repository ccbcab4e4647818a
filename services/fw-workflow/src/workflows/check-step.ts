import { findEvent, isRecord, type Rights, sitesAllowing } from '@hearth/contracts';
import {
  checkSelector,
  isNotAmong,
  knownMember,
  type Outside,
  type Problem,
  refuse,
  type Work,
} from '@hearth/platform';
import { chain } from '../approvals/chain.ts';
import { readExpression } from '../language/feel.ts';
import {
  type Known,
  knownAs,
  knownNames,
  lookUp,
  problemsWithCondition,
  problemsWithReading,
  repeats,
} from '../language/known.ts';
import { readTemplate } from '../language/templates.ts';
import { apiConnection } from '../outside/connections.ts';
import { problemsWithRequest } from '../outside/request.ts';
import { problemsWithPeople } from '../people.ts';
import { allowedTable } from '../queries/allow-list.ts';
import { problemsWithQuery } from '../queries/table-query.ts';
import { knownPayload, need, problemsWithEvent } from './check-trigger.ts';
import { tableFor } from './evaluate.ts';
import { notAnOperation, type Operation, operations } from './operations.ts';
import type { Step, StepOf } from './steps.ts';

export interface Checking {
  readonly work: Work;
  readonly author: Rights;
  readonly outside: Outside;
}

/** Problems name fields of the step itself. */
interface Findings {
  readonly problems: readonly Problem[];
  readonly output?: Map<string, Known>;
}

const unless = (isFine: unknown, field: string, problem: string): Problem[] => (isFine ? [] : [{ field, problem }]);

function problemsWithTemplates(value: unknown, field: string, scope: Known): Problem[] {
  if (typeof value === 'string') return problemsWithReading(field, readTemplate(value), scope);
  if (!isRecord(value) && !Array.isArray(value)) return [];
  return Object.entries(value).flatMap(([key, each]) =>
    problemsWithTemplates(each, field ? `${field}.${key}` : key, scope),
  );
}

function problemsWithTest(at: string, test: Pick<StepOf<'condition'>, 'condition' | 'expression'>, scope: Known) {
  const { condition, expression } = test;
  return [
    ...unless(condition ?? expression, `${at}condition`, 'or expression is required'),
    ...problemsWithCondition(`${at}condition`, condition, scope),
    ...(expression ? problemsWithReading(`${at}expression`, readExpression(expression), scope) : []),
  ];
}

function problemsWithNames(
  at: string,
  given: object,
  known: readonly string[],
  required: readonly string[],
): Problem[] {
  return [
    ...Object.keys(given).flatMap((name) =>
      unless(known.includes(name), `${at}.${name.slice(0, 64)}`, isNotAmong(name, known, 'a known field')),
    ),
    ...required.flatMap((name) => unless(Object.hasOwn(given, name), `${at}.${name}`, 'is required')),
  ];
}

/** The other core decides at each call. This only tells the author early. */
function needSomewhere(author: Rights, operation: Operation | undefined, field: string): void {
  if (operation && sitesAllowing(author, operation.permission).length === 0) need(author, operation.permission, field);
}

function checkCommand({ operation, path = {}, body = {} }: StepOf<'command'>, at: string, author: Rights): Findings {
  const found = operations().get(operation);
  if (!found) {
    const problem = notAnOperation(operation, [...operations().values()], 'an operation that a workflow may use');
    return { problems: [{ field: 'operation', problem }] };
  }
  needSomewhere(author, found, `${at}.operation`);
  const { path_parameters, fields, required_fields, answer_fields } = found;
  return {
    problems: [
      ...unless(!found.list, 'operation', 'is a list; read it with a query step'),
      ...problemsWithNames('path', path, path_parameters, path_parameters),
      ...(fields.length > 0 ? problemsWithNames('body', body, fields, required_fields) : []),
    ],
    output: knownNames(answer_fields),
  };
}

async function checkWait({ work, author }: Checking, step: StepOf<'wait_for_event'>, at: string): Promise<Findings> {
  checkSelector(`${at}.event`, step.event, author);
  const payload = knownPayload(step.event);
  const { known, problem = 'must be an id or a code' } = lookUp(payload, step.field.split('.'));
  const isKey = typeof known === 'object' && 'kind' in known && ['uuid', 'code'].includes(known.kind);
  return {
    problems: [
      ...unless(findEvent(step.event), 'event', 'must be one event, not a pattern'),
      ...unless(isKey, 'field', problem),
      ...(await problemsWithEvent(work, 'event', step.event)),
    ],
    output: payload,
  };
}

async function checkSettings(checking: Checking, step: Step, at: string): Promise<Findings> {
  const { work, author, outside } = checking;
  const actsAsAuthor = step.type === 'command' || step.type === 'query';
  if (actsAsAuthor && work.userId && (await work.find(knownMember, work.userId))?.key)
    return { problems: [{ field: 'type', problem: 'acts as its author, who must be a user and not an API key' }] };
  switch (step.type) {
    case 'decision': {
      const { inputs, outputs } = (await tableFor(work, step)).definition;
      const names = inputs.map(({ name }) => name);
      const output = knownAs({
        matched: { kind: 'boolean' },
        outputs: knownNames([...outputs.map(({ name }) => name), 'size']),
      });
      return { problems: problemsWithNames('facts', step.facts, names, names), output };
    }
    case 'wait':
      return { problems: unless(!step.minutes !== !step.until, 'minutes', 'or until is required, not both') };
    case 'wait_for_event':
      return checkWait(checking, step, at);
    case 'approval':
      need(author, 'fw.approval_requests.create', `${at}.chain_id`);
      await work.load(chain, step.chain_id);
      return { problems: [], output: knownNames(['request_id', 'completed_by']) };
    case 'notify': {
      const isToOneUser = step.to_user && !step.roles?.length && !step.user_ids?.length;
      const problems = isToOneUser ? [] : await problemsWithPeople(work, '', step);
      return { problems: problems.map(({ field, problem }) => ({ field: field.slice(1), problem })) };
    }
    case 'email':
      need(author, 'fw.api_connections.call', `${at}.to`);
      return { problems: [] };
    case 'http': {
      need(author, 'fw.api_connections.call', `${at}.url`);
      const connection = step.connection_id ? await work.load(apiConnection, step.connection_id) : undefined;
      if (connection && !connection.isActive) throw refuse('API_CONNECTION_NOT_FOUND');
      const problems = problemsWithRequest(step, connection?.origin);
      if (problems.length === 0) outside.check(`${at}.url`, step.url);
      return { problems, output: knownNames(['status', 'data', 'headers']) };
    }
    case 'command':
      return checkCommand(step, at, author);
    case 'query': {
      const table = await allowedTable(work, step.table_name);
      needSomewhere(author, operations().get(table.operation), `${at}.table_name`);
      return { problems: problemsWithQuery(step, table), output: knownNames(['data', 'count', 'total_count']) };
    }
    default:
      return { problems: [] };
  }
}

export async function checkStep(checking: Checking, step: Step, at: string, scope: Known): Promise<Findings> {
  if (step.type === 'condition') return { problems: problemsWithTest('', step, scope) };
  if (step.type === 'branch') {
    const names = ['otherwise', 'error', ...step.cases.map(({ name }) => name)];
    const inCases = step.cases.flatMap((each, index) => problemsWithTest(`cases.${index}.`, each, scope));
    return { problems: [...repeats(names, (index) => `cases.${index - 2}.name`), ...inCases] };
  }
  if (step.type === 'set') {
    const problems = step.variables.flatMap(({ expression }, index) =>
      problemsWithReading(`variables.${index}.expression`, readExpression(expression), scope),
    );
    return { problems, output: knownNames(step.variables.map(({ name }) => name)) };
  }
  const { problems, output } = await checkSettings(checking, step, at);
  return { problems: [...problems, ...problemsWithTemplates({ ...step, name: undefined }, '', scope)], output };
}
