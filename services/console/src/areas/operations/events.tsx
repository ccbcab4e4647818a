import { Button, Group, Switch, Text } from '@mantine/core';
import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { chosen, Filters } from '../../blocks/filters.tsx';
import { announceFailure, formatNumber, Loaded, Page, Panel, Table, useSettings } from '../../blocks/index.ts';
import { useContracts } from './contracts.ts';
import { type Entry, type Found, LATEST, latest, newestFirst, search, tail, timeOf } from './topic-reading.ts';

const placeOf = ({ topic, partition, offset }: Entry) => `${topic}/${partition}@${offset}`;
const clock = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeStyle: 'medium' });

const Entries = ({ entries, empty }: { entries: readonly Entry[]; empty: string }) => (
  <Table
    rows={entries}
    empty={empty}
    link={({ envelope }) => envelope && `/ops/events/${envelope.event_id}`}
    columns={[
      { label: 'Event', value: ({ envelope, undecodable }) => envelope?.event ?? undecodable },
      { label: 'Time', isWide: true, value: (entry) => timeOf(entry) && clock.format(new Date(timeOf(entry) ?? '')) },
      { label: 'Position', isWide: true, value: placeOf, as: 'code' },
      { label: 'Organization', isWide: true, value: ({ envelope }) => envelope?.metadata.organization_id, as: 'code' },
    ]}
  />
);

function Latest({ topic }: { topic: string | undefined }) {
  const query = useQuery({
    queryKey: ['latest events', topic],
    queryFn: () => latest(topic ? [topic] : undefined),
    refetchOnWindowFocus: false,
  });
  const [isLive, setIsLive] = useState(false);
  const [arrived, setArrived] = useState<Entry[]>([]);
  const ends = query.data?.cursor;
  useEffect(() => {
    if (!isLive || !ends) return undefined;
    const stop = new AbortController();
    const add = (entries: Entry[]) => setArrived((old) => newestFirst([...old, ...entries]).slice(0, 4 * LATEST));
    tail({ topics: topic ? [topic] : undefined }, ends, add, stop.signal).catch((error: Error) => {
      if (stop.signal.aborted) return;
      announceFailure(error);
      setIsLive(false);
    });
    return () => stop.abort();
  }, [isLive, ends, topic]);
  const merged = (entries: Entry[]) =>
    newestFirst([...new Map([...entries, ...arrived].map((each) => [placeOf(each), each])).values()]).slice(
      0,
      4 * LATEST,
    );
  return (
    <Panel
      title="Latest"
      isFlush
      actions={<Switch label="Live" checked={isLive} onChange={({ target }) => setIsLive(target.checked)} />}
    >
      <Loaded query={query}>{({ entries }) => <Entries entries={merged(entries)} empty="No events yet" />}</Loaded>
    </Panel>
  );
}

function Matches({ values: { event, topic, ...rest } }: { values: Record<string, string> }) {
  const filter = { ...rest, events: event ? [event] : undefined, topics: topic ? [topic] : undefined };
  const start: Found['cursor'] = [];
  const query = useInfiniteQuery({
    queryKey: ['event search', filter],
    queryFn: ({ pageParam }) => search({ filter, cursor: pageParam.length > 0 ? pageParam : undefined, limit: LATEST }),
    initialPageParam: start,
    getNextPageParam: ({ cursor }) => (cursor.length > 0 ? cursor : undefined),
    refetchOnWindowFocus: false,
  });
  const left =
    query.data?.pages.at(-1)?.cursor.reduce((total, { offset, end = offset }) => total + end - offset, 0) ?? 0;
  const more: ReactNode = left > 0 && (
    <Group justify="center" p="sm">
      <Text size="sm" c="dimmed">
        {formatNumber(left)} messages are not searched yet
      </Text>
      <Button variant="default" size="xs" loading={query.isFetchingNextPage} onClick={() => void query.fetchNextPage()}>
        Search further
      </Button>
    </Group>
  );
  return (
    <Panel title="Matches, oldest first" isFlush>
      <Loaded query={query}>
        {({ pages }) => <Entries entries={pages.flatMap(({ entries }) => entries)} empty="Nothing matches" />}
      </Loaded>
      {more}
    </Panel>
  );
}

const names = ['topic', 'event', 'organization_id', 'stream_id', 'event_id', 'from', 'until'];

export function Events() {
  const [settings, change] = useSettings();
  const contracts = useContracts().data?.filter((each) => each['x-status'] !== 'planned') ?? [];
  const values = chosen(names, settings);
  const properties = {
    topic: { enum: [...new Set(contracts.map(({ topic }) => topic))].sort(), format: 'code' },
    event: { enum: contracts.map(({ name }) => name), format: 'code' },
    organization_id: { title: 'Organization id' },
    stream_id: { title: 'Stream id' },
    event_id: { title: 'Event id' },
    from: { format: 'date-time' },
    until: { format: 'date-time' },
  };
  return (
    <Page>
      <Group gap="xs">
        <Filters names={names} schema={{ properties }} values={values} onChange={change} />
      </Group>
      {Object.keys(values).some((name) => name !== 'topic') ? (
        <Matches values={values} />
      ) : (
        <Latest key={values.topic} topic={values.topic} />
      )}
    </Page>
  );
}
