import { ById, Choice, Id, Line, Page, paging, Shape } from '@hearth/contracts';
import { aggregate, idsIn, internal, invalid, mention, pageOf, Refusal, refuse } from '@hearth/platform';
import { Type } from 'typebox';
import { JsonObject, type Values } from '../shapes.ts';
import { command, query, route, stateView } from '../toolkit.ts';
import { sized } from '../workflows/evaluate.ts';
import { workflows } from '../workflows/workflow.ts';
import { checkMocks, type Prepared, pacer, prepare, tryInput } from './preparing.ts';
import { firstDifference, Mocks, outputOf } from './simulate.ts';

const { Optional } = Type;
const MAX_CASES_PER_RUN = 200;

interface Details {
  readonly input_data: Values;
  readonly mocks?: Mocks;
  readonly expected_output: Values;
}

interface TestCase {
  readonly workflow_id: string;
  readonly name: string;
  readonly is_active: boolean;
  readonly details?: Details;
}

const added = internal('fw_test_case_added').of<{ workflow_id: string; name: string }>().withPersonal<Details>();
const dropped = internal('fw_test_case_dropped').of<object>();

export const testCase = aggregate<TestCase>('test_case', { notFound: 'TEST_CASE_NOT_FOUND' })
  .startsWith(added, ({ data, personal }) => ({ ...data, is_active: true, details: personal }))
  .on(dropped, (state) => ({ ...state, is_active: false }));

const rowOf = ({ workflow_id, name, is_active }: TestCase, test_case_id: string) => ({
  test_case_id,
  workflow_id,
  name,
  is_active,
});

export const testCaseView = stateView('test_cases', testCase, (state, id) => [rowOf(state, id)]);

const Summary = Shape({ test_case_id: Id, workflow_id: Id, name: Line(200) });
const editing = { permission: 'fw.workflows.update', deniedAs: 'PERMISSION_DENIED' } as const;

function verdictOn(prepared: Prepared, details: Details | undefined) {
  try {
    if (!details) throw refuse('PERSON_ERASED');
    const { input_data, mocks, expected_output } = details;
    checkMocks(prepared.workflow, mocks);
    const actual_output = outputOf(tryInput(prepared, input_data, mocks));
    // A run that fails passes only a case that expects it to.
    const at = firstDifference({ status: 'completed', ...expected_output }, actual_output);
    const verdict =
      at === undefined
        ? { status: 'pass' as const }
        : { status: 'fail' as const, error_message: `${at} is not as expected.` };
    return { ...verdict, actual_output, expected_output };
  } catch (error) {
    if (error instanceof Refusal) return { status: 'error' as const, error_message: error.message };
    throw error;
  }
}

export const testCaseRoutes = [
  command({
    ...editing,
    method: 'POST',
    path: '/test-cases',
    summary: 'Say what a workflow must do with one input',
    body: Shape({
      workflow_id: Id,
      name: Line(200),
      input_data: JsonObject,
      mocks: Optional(Mocks),
      expected_output: JsonObject,
    }),
    status: 201,
    response: Summary,
    async handle({ body: { workflow_id, name, ...details } }, work) {
      checkMocks((await work.load(workflows.head, workflow_id)).definition, details.mocks);
      if (Object.keys(details.expected_output).length === 0)
        throw invalid([{ field: 'expected_output', problem: 'must expect something' }]);
      const id = work.newId();
      await mention(work, id, idsIn(sized(details)));
      return rowOf(
        (await work.append(testCase, id, added({ workflow_id, name }, { subjectId: id, details }))).state,
        id,
      );
    },
  }),

  command({
    ...editing,
    method: 'DELETE',
    path: '/test-cases/:id',
    summary: 'Drop a test case',
    params: ById,
    response: Summary,
    handle: async ({ params: { id } }, { execute }) =>
      rowOf((await execute(testCase, id, () => [dropped({})], undefined)).state, id),
  }),

  query({
    path: '/test-cases',
    summary: 'List test cases',
    permission: 'fw.workflows.view',
    query: Shape({ workflow_id: Optional(Id), ...paging }),
    response: Page({ test_cases: Type.Array(Summary) }),
    async handle({ query }, db) {
      const { window, counts } = pageOf(query);
      const where = { workflow_id: query.workflow_id, is_active: true };
      const test_cases = await db.test_cases.findMany({ where, orderBy: { test_case_id: 'asc' }, ...window });
      return { test_cases, ...counts(await db.test_cases.count({ where })) };
    },
  }),

  route({
    ...editing,
    method: 'POST',
    path: '/test-cases-run',
    summary: "Hold a workflow's latest version to its test cases",
    requestsPerMinute: 20,
    body: Shape({
      rule_id: Id,
      test_case_ids: Optional(Type.Array(Id, { maxItems: MAX_CASES_PER_RUN, uniqueItems: true })),
    }),
    response: Shape({
      total: Type.Integer(),
      passed: Type.Integer(),
      failed: Type.Integer(),
      duration_ms: Type.Integer(),
      results: Type.Array(
        Shape({
          test_case_id: Id,
          name: Line(200),
          status: Choice(['pass', 'fail', 'error']),
          duration_ms: Type.Integer(),
          error_message: Optional(Type.String()),
          actual_output: Optional(JsonObject),
          expected_output: Optional(JsonObject),
        }),
      ),
    }),
    async handle({ body: { rule_id, test_case_ids } }, { inspect, read }) {
      const [startedAt, pace] = [Date.now(), pacer()];
      const prepared = await inspect(async (work) =>
        prepare(work, (await work.load(workflows.head, rule_id)).definition),
      );
      const where = { workflow_id: rule_id, is_active: true, test_case_id: test_case_ids && { in: test_case_ids } };
      const rows = await read((db) =>
        db.test_cases.findMany({ where, orderBy: { test_case_id: 'asc' }, take: MAX_CASES_PER_RUN + 1 }),
      );
      if (rows.length > MAX_CASES_PER_RUN)
        throw invalid([{ field: 'test_case_ids', problem: `must pick at most ${MAX_CASES_PER_RUN}` }]);
      if (rows.length < (test_case_ids?.length ?? 0)) throw refuse('TEST_CASE_NOT_FOUND');
      const cases = await inspect(({ load }) =>
        Promise.all(rows.map(({ test_case_id }) => load(testCase, test_case_id))),
      );
      const results = [];
      for (const [index, { test_case_id, name }] of rows.entries()) {
        const from = Date.now();
        results.push({
          test_case_id,
          name,
          ...verdictOn(prepared, cases[index]?.details),
          duration_ms: Date.now() - from,
        });
        await pace();
      }
      const passed = results.filter(({ status }) => status === 'pass').length;
      return {
        total: results.length,
        passed,
        failed: results.length - passed,
        duration_ms: Date.now() - startedAt,
        results,
      };
    },
  }),
];
