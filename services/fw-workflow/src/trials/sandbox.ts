import { Choice, Id, Instant, Key, Shape } from '@hearth/contracts';
import { Type } from 'typebox';
import { JsonObject } from '../shapes.ts';
import { route } from '../toolkit.ts';
import { type Run, sized } from '../workflows/evaluate.ts';
import { workflows } from '../workflows/workflow.ts';
import { rowsOf } from './datasets.ts';
import { checkMocks, pacer, prepare, tryInput } from './preparing.ts';
import { Mocks, outputOf, type Simulation } from './simulate.ts';

const { Optional } = Type;
const Status = Choice(['completed', 'failed']);

const logOf = ({ stepId, outcome, error }: Run) =>
  error
    ? { level: 'error' as const, node_id: stepId, message: `${error.code}: ${error.message}` }
    : { level: 'info' as const, node_id: stepId, message: `It ended with ${outcome}.` };

export const sandboxRoute = route({
  method: 'POST',
  path: '/sandbox-execute',
  summary: "Run a workflow's latest version with no effect, on one input or on every row of a dataset",
  permission: 'fw.workflows.update',
  deniedAs: 'PERMISSION_DENIED',
  requestsPerMinute: 50,
  body: Shape({ rule_id: Id, input_data: Optional(JsonObject), test_dataset_id: Optional(Id), mocks: Optional(Mocks) }),
  response: Shape({
    execution_id: Id,
    status: Status,
    /** With a dataset: of the first row that failed, or else of the first. */
    output_data: JsonObject,
    duration_ms: Type.Integer(),
    execution_logs: Type.Array(
      Shape({
        timestamp: Instant,
        level: Choice(['info', 'warn', 'error']),
        node_id: Optional(Key),
        message: Type.String(),
      }),
    ),
    rows: Type.Array(
      Shape({ row: Type.Integer(), is_triggered: Type.Boolean(), status: Status, path: Type.Array(Key) }),
    ),
  }),
  async handle({ body: { rule_id, input_data = {}, test_dataset_id, mocks } }, { inspect }) {
    const [startedAt, pace] = [Date.now(), pacer()];
    const { prepared, inputs } = await inspect(async (work) => ({
      prepared: await prepare(work, (await work.load(workflows.head, rule_id)).definition),
      inputs: test_dataset_id ? await rowsOf(work, test_dataset_id) : [{}],
    }));
    checkMocks(prepared.workflow, mocks);
    const rows = [];
    let shown: Simulation | undefined;
    for (const [index, input] of inputs.entries()) {
      const simulation = tryInput(prepared, sized({ ...input_data, ...input }), mocks);
      const { status = 'completed', runs = [] } = simulation ?? {};
      if (index === 0 || (status === 'failed' && shown?.status !== 'failed')) shown = simulation;
      rows.push({
        row: index + 1,
        is_triggered: simulation !== undefined,
        status,
        path: runs.map(({ stepId }) => stepId),
      });
      await pace();
    }
    const logs = shown?.runs.map(logOf) ?? [
      { level: 'warn' as const, message: "The trigger's condition does not hold." },
    ];
    return {
      execution_id: prepared.id,
      status: shown?.status ?? 'completed',
      output_data: outputOf(shown),
      duration_ms: Date.now() - startedAt,
      execution_logs: logs.map((log) => ({ timestamp: prepared.now, ...log })),
      rows,
    };
  },
});
