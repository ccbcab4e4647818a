import './trace.css';
import { Stack } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useParams } from 'react-router';
import {
  Columns,
  call,
  Empty,
  Facts,
  formatNumber,
  Json,
  Loaded,
  Page,
  Panel,
  type RowOf,
} from '../../blocks/index.ts';
import { gather } from './deployment.ts';
import { Silent } from './silent.tsx';
import { search } from './topic-reading.ts';

type Step = RowOf<'GET /{core}/ops/traces/{id}'> & { core: string };

async function traceOf(id: string) {
  const ask = (wanted: string, organization_id?: string) =>
    gather(
      async (core) =>
        (await call('GET /{core}/ops/traces/{id}', { path: { core, id: wanted }, query: { organization_id } })).steps,
    );
  // Only its own service knows an event's id. The others go by the correlation.
  const own = await ask(id);
  const [first] = own.items;
  const { items, silent } =
    first && first.correlation_id !== id ? await ask(first.correlation_id, first.organization_id) : own;
  const event_ids = items
    .filter((step) => step.is_published)
    .map((step) => step.event_id)
    .slice(0, 5000);
  const parked =
    first &&
    (await gather(
      async (core) =>
        (
          await call('POST /{core}/ops/parked-event-lookups', { path: { core }, body: { event_ids } })
        ).parked_events,
    ));
  const steps = items.sort((a, b) => a.recorded_at.localeCompare(b.recorded_at) || a.stream_version - b.stream_version);
  const ids = new Set(steps.map((step) => step.event_id));
  const byCause = Map.groupBy(steps, ({ causation_id }) =>
    causation_id && ids.has(causation_id) ? causation_id : undefined,
  );
  return { steps, byCause, silent, parked: parked?.items ?? [] };
}

function Effects({ cause, trace, chosen }: { cause?: Step; trace: Awaited<ReturnType<typeof traceOf>>; chosen: Step }) {
  const effects = trace.byCause.get(cause?.event_id);
  return (
    effects && (
      <ul className="causes">
        {effects.map((step) => (
          <li key={step.event_id}>
            <Link
              className="menu-link"
              replace
              to={`/ops/events/${step.event_id}`}
              aria-current={step === chosen || undefined}
            >
              <span className="status" data-tone="neutral">
                {step.core}
              </span>
              {step.event}
              <span className="muted">
                {cause && `+${formatNumber(Date.parse(step.recorded_at) - Date.parse(cause.recorded_at))} ms`}
                {!step.is_published && ' private'}
              </span>
              {step.is_in_outbox && (
                <span className="status" data-tone="warn">
                  in the outbox
                </span>
              )}
              {trace.parked
                .filter(({ event_id }) => event_id === step.event_id)
                .map(({ core, id, consumer, status }) => (
                  <span key={core + id} className="status" data-tone={status === 'dead' ? 'bad' : 'warn'}>
                    {status} in {core}/{consumer}
                  </span>
                ))}
            </Link>
            <Effects cause={step} trace={trace} chosen={chosen} />
          </li>
        ))}
      </ul>
    )
  );
}

/** From the topic if it is there, and otherwise from its service's store. */
async function dataOf({
  core,
  stream_id: id,
  stream_version: at_version,
  organization_id,
  event_id,
  is_published,
  event,
  recorded_at,
}: Step) {
  const published =
    is_published &&
    (await search({ filter: { event_id, events: [event], from: recorded_at }, limit: 1 }).catch(() => undefined));
  if (published && published.entries[0]?.envelope)
    return { title: 'Payload', value: published.entries[0].envelope.payload };
  const { streams } = await call('GET /{core}/ops/streams/{id}', {
    path: { core, id },
    query: { organization_id, at_version },
  });
  const stored = streams.flatMap(({ last_events }) => last_events).find((each) => each.event_id === event_id);
  return { title: 'As stored, with money in cents', value: stored?.data ?? {} };
}

function Details({ step }: { step: Step }) {
  const data = useQuery({ queryKey: ['event data', step.event_id], queryFn: () => dataOf(step) });
  const id = (field: 'event_id' | 'correlation_id' | 'organization_id' | 'stream_id', label: string) =>
    ({ field, label, as: 'code', isWide: true }) as const;
  return (
    <Stack>
      <Panel title="Event" actions={step.is_published && <Link to={`/ops/catalogue/${step.event}`}>Its contract</Link>}>
        <Facts
          record={step}
          facts={[
            'recorded_at',
            { label: 'Stream', value: () => `${step.stream_type}, version ${step.stream_version}` },
            id('event_id', 'Event id'),
            id('stream_id', 'Stream id'),
            id('correlation_id', 'Correlation id'),
            id('organization_id', 'Organization id'),
          ]}
        />
      </Panel>
      <Panel title={data.data?.title}>
        <Loaded query={data}>{({ value }) => <Json value={value} />}</Loaded>
      </Panel>
    </Stack>
  );
}

export function Trace() {
  const { id = '' } = useParams();
  const query = useQuery({ queryKey: ['trace', id], queryFn: () => traceOf(id) });
  const chosen = query.data?.steps.find(({ event_id }) => event_id === id) ?? query.data?.steps[0];
  return (
    <Page title={chosen?.event}>
      <Loaded query={query}>
        {(trace) => (
          <>
            <Silent cores={trace.silent} />
            {chosen ? (
              <Columns>
                <Panel title="What caused what">
                  <Effects trace={trace} chosen={chosen} />
                </Panel>
                <Details step={chosen} />
              </Columns>
            ) : (
              <Empty title="No event has this id or correlation id" />
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}
