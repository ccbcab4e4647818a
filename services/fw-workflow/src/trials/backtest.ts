import { type FeedPage, Id, Instant, Key, Shape, valueAt } from '@hearth/contracts';
import { type ApiClient, ApiError, addMinutes, dayIn, invalid, refuse, type Tenant } from '@hearth/platform';
import { Type } from 'typebox';
import { Json, Whole } from '../shapes.ts';
import { route } from '../toolkit.ts';
import { nextTime, timeRelativeTo } from '../triggers/calendar.ts';
import { matchOf } from '../triggers/matching.ts';
import type { Input } from '../workflows/evaluate.ts';
import { checkWorkflow } from '../workflows/saving.ts';
import { selectorOf, Workflow, workflows } from '../workflows/workflow.ts';
import { checkMocks, type Prepared, pacer, prepare } from './preparing.ts';
import { Mocks, simulate } from './simulate.ts';

const { Optional } = Type;
const PAGE_SIZE = 500;
const MAX_EXAMINED = 5000;
const MAX_SAMPLES = 25;

/** What would have started the workflow, and when. */
interface Past {
  readonly causes: { readonly at: string; readonly input: Input }[];
  readonly examined: number;
  /** Set if there is more. */
  readonly cursor?: number;
}

/** Here the cursor is a time. */
async function pastTimes(
  cron: string,
  { timeZone, now }: Prepared,
  from: string,
  pace: () => Promise<void>,
): Promise<Past> {
  const causes: Past['causes'] = [];
  for (let at = nextTime(cron, timeZone, from); at && at <= now; at = nextTime(cron, timeZone, at)) {
    causes.push({ at, input: { trigger: { due_at: at } } });
    if (causes.length === PAGE_SIZE) return { causes, examined: causes.length, cursor: Date.parse(at) };
    await pace();
  }
  return { causes, examined: causes.length };
}

async function pastEvents(
  api: ApiClient,
  { inspect }: Tenant,
  prepared: Prepared,
  from: string,
  after = 0,
): Promise<Past> {
  const { trigger } = prepared.workflow;
  const causes = new Map<string, Past['causes'][number] | undefined>();
  for (let examined = 0, cursor = after, pages = 1; ; pages++) {
    const query = new URLSearchParams({
      events: selectorOf(trigger) ?? '',
      from,
      after: String(cursor),
      limit: String(PAGE_SIZE),
    });
    const page = await api
      .get<FeedPage>(`/pf/feed?${query.toString()}`)
      .catch((error: unknown) =>
        Promise.reject(
          error instanceof ApiError && error.status === 403
            ? refuse('ACCESS_DENIED', error.details)
            : refuse('SERVICE_UNAVAILABLE'),
        ),
      );
    const matches = await inspect((work) =>
      Promise.all(page.events.map(({ event, payload = {} }) => matchOf(work, trigger, event, payload))),
    );
    for (const [
      index,
      { event_id: id, event: name, occurred_at, user_id, site_id, stream_id },
    ] of page.events.entries()) {
      const data = matches[index];
      if (!data) continue;
      const at =
        trigger.type === 'date'
          ? timeRelativeTo(valueAt(data, trigger.date_field), trigger, prepared.timeZone)
          : occurred_at;
      const input = { trigger: data, event: { id, name, occurred_at, user_id, site_id } };
      // A later event about a record moves its date.
      causes.set(
        trigger.type === 'date' ? stream_id : id,
        at && at <= prepared.now ? { at: at > occurred_at ? at : occurred_at, input } : undefined,
      );
    }
    [examined, cursor] = [examined + page.events.length, page.cursor];
    if (!page.has_more || pages * PAGE_SIZE >= MAX_EXAMINED)
      return {
        causes: [...causes.values()].filter((each) => each !== undefined),
        examined,
        cursor: page.has_more ? cursor : undefined,
      };
  }
}

const count = (counts: Map<string, number>, key: string) => counts.set(key, (counts.get(key) ?? 0) + 1);

export const backtestRoute = route({
  method: 'POST',
  path: '/backtests',
  summary: "Work out what a draft, or a workflow's latest version, would have done with past events",
  permission: 'fw.workflows.update',
  requestsPerMinute: 30,
  auditsReads: true,
  body: Shape({
    workflow_id: Optional(Id),
    workflow: Optional(Workflow),
    days: Optional(Whole(1, 90)),
    mocks: Optional(Mocks),
    cursor: Optional(Whole(0, 4e12)),
  }),
  response: Shape({
    since: Instant,
    examined: Type.Integer(),
    triggered: Type.Integer(),
    failed: Type.Integer(),
    cursor: Optional(Type.Integer({ description: 'Set if there is more. Send it back to go on' })),
    by_day: Type.Array(Shape({ day: Type.String({ format: 'date' }), triggered: Type.Integer() })),
    outcomes: Type.Array(Shape({ step_id: Key, outcome: Key, count: Type.Integer() })),
    samples: Type.Array(
      Shape({ at: Instant, event_id: Optional(Id), status: Type.String(), trigger: Json, steps: Json }),
    ),
  }),
  async handle({ body: { workflow_id, workflow: draft, days = 90, mocks, cursor } }, context) {
    const pace = pacer();
    const prepared = await context.inspect(async (work) => {
      const workflow = workflow_id ? (await work.load(workflows.head, workflow_id)).definition : draft;
      if (!workflow || (workflow_id && draft))
        throw invalid([{ field: 'workflow_id', problem: 'or workflow is required, not both' }]);
      // With the caller's rights, as the caller will see what it reads.
      await checkWorkflow(work, context, workflow);
      return prepare(work, workflow);
    });
    const { workflow, tables, id, timeZone, now } = prepared;
    const { trigger } = workflow;
    checkMocks(workflow, mocks);
    if (trigger.type === 'manual' || trigger.type === 'webhook') throw refuse('NO_PAST_TO_TEST');
    const since = addMinutes(now, -days * 24 * 60);
    const past =
      trigger.type === 'schedule'
        ? await pastTimes(
            trigger.cron,
            prepared,
            new Date(Math.max(Date.parse(since), cursor ?? 0)).toISOString(),
            pace,
          )
        : await pastEvents(context.asCaller(), context, prepared, since, cursor);

    const [byDay, outcomes] = [new Map<string, number>(), new Map<string, number>()];
    const samples = [];
    let failed = 0;
    for (const { at, input } of past.causes) {
      const { status, runs } = simulate({ workflow, tables, mocks }, { id, input, timeZone }, at);
      count(byDay, dayIn(timeZone, at));
      for (const { stepId, outcome } of runs) count(outcomes, `${stepId} ${outcome}`);
      // Room is kept for failures, which are what a backtest is for.
      if ((status === 'failed' && ++failed <= MAX_SAMPLES) || samples.length < MAX_SAMPLES) {
        const steps = runs.map(({ stepId, ...run }) => ({ step_id: stepId, ...run }));
        samples.push({ at, event_id: input.event?.id, status, trigger: input.trigger, steps });
      }
      await pace();
    }
    return {
      since,
      examined: past.examined,
      triggered: past.causes.length,
      failed,
      cursor: past.cursor,
      by_day: [...byDay].map(([day, triggered]) => ({ day, triggered })).sort((a, b) => a.day.localeCompare(b.day)),
      outcomes: [...outcomes].map(([key, times]) => ({
        step_id: key.split(' ')[0] ?? '',
        outcome: key.split(' ')[1] ?? '',
        count: times,
      })),
      samples,
    };
  },
});
