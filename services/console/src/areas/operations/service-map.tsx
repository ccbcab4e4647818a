import { Switch, Text } from '@mantine/core';
import { useEffect, useState } from 'react';
import { Action, formatNumber, Loaded, Page, Panel, Stats, Table } from '../../blocks/index.ts';
import { type Service, useServices } from './deployment.ts';
import { Flow, sum } from './flow.tsx';
import { rateOf, type Sample, withSample } from './rates.ts';
import { Silent } from './silent.tsx';

const EVERY_MS = 2000;

const consumersOf = (services: readonly Service[]) =>
  services.flatMap(({ core, consumers }) =>
    consumers.map((consumer) => ({ id: `${core}/${consumer.name}`, ...consumer, core })),
  );

function Consumers({ services }: { services: readonly Service[] }) {
  const [showsAll, setShowsAll] = useState(false);
  const all = consumersOf(services);
  const troubled = all.filter(
    (each) => each.is_paused || each.lag !== 0 || each.dead + each.retrying + each.waiting > 0,
  );
  return (
    <Panel
      title="Consumers"
      isFlush
      actions={
        <Switch
          label={`Show all ${all.length}`}
          checked={showsAll}
          onChange={({ target }) => setShowsAll(target.checked)}
        />
      }
    >
      <Table
        rows={showsAll ? all : troubled}
        empty="Every consumer is up to date"
        columns={[
          { field: 'id', label: 'Consumer' },
          { label: 'State', value: ({ is_paused }) => (is_paused ? 'paused' : 'running'), as: 'status' },
          { field: 'lag', as: 'number' },
          'dead',
          'retrying',
          'waiting',
          'queued',
        ]}
        rowActions={({ core, name, is_paused }) => (
          <Action
            of="PATCH /{core}/ops/consumers/{name}"
            label={is_paused ? 'Resume' : 'Pause'}
            size="md"
            path={{ core, name }}
            fixed={{ is_paused: !is_paused }}
          >
            <Text size="sm">
              {core}/{name} will {is_paused ? 'go on from where it stopped' : 'stop until it is resumed'}, on every
              replica.
            </Text>
          </Action>
        )}
      />
    </Panel>
  );
}

export function ServiceMap() {
  const query = useServices(EVERY_MS);
  const { data, dataUpdatedAt: atMs } = query;
  const [samples, setSamples] = useState<Sample[]>([]);
  useEffect(() => {
    const totals = new Map(
      data?.items.flatMap(({ topics }) => topics.map(({ name, messages }) => [name, messages] as const)),
    );
    if (data) setSamples((earlier) => withSample(earlier, { atMs, totals }));
  }, [data, atMs]);
  const rates = [...(samples.at(-1)?.totals.keys() ?? [])].map((topic) => rateOf(samples, topic));

  return (
    <Page description="Rates are averaged over ten seconds. Choose a box to see only its connections.">
      <Loaded query={query}>
        {({ items: services, silent }) => {
          const consumers = consumersOf(services);
          const dead = sum(consumers.map((each) => each.dead));
          return (
            <>
              <Silent cores={silent} />
              <Stats
                items={[
                  { label: 'Events a second', value: samples.length < 2 ? '…' : sum(rates).toFixed(1) },
                  { label: 'In outboxes', value: formatNumber(sum(services.map(({ outbox }) => outbox.depth))) },
                  { label: 'Consumer lag', value: formatNumber(sum(consumers.map(({ lag }) => lag))) },
                  { label: 'Dead letters', value: formatNumber(dead), tone: dead > 0 ? 'bad' : undefined },
                  { label: 'Overdue jobs', value: formatNumber(sum(services.map(({ jobs }) => jobs.overdue))) },
                  { label: 'Failed jobs', value: formatNumber(sum(services.map(({ jobs }) => jobs.failed))) },
                ]}
              />
              <Panel isFlush>
                <Flow services={services} rateOf={(topic) => rateOf(samples, topic)} />
              </Panel>
              <Consumers services={services} />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}
