import { Button, SegmentedControl, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import {
  Action,
  type Body,
  call,
  Dialog,
  Empty,
  Facts,
  formatNumber,
  Json,
  Loaded,
  Page,
  Panel,
  type RowOf,
  Table,
  useApi,
} from '../../blocks/index.ts';
import { gather } from './deployment.ts';
import { Silent } from './silent.tsx';

type Letter = RowOf<'POST /{core}/ops/dead-letter-searches'> & { core: string };
type Selection = { core: string; filter: Body<'POST /{core}/ops/dead-letter-retries'>['filter'] };

const LIMIT = 100;

/** Counted by the service, as the list shows only the first hundred. */
function Affected({ core, filter, outcome }: Selection & { outcome: string }) {
  const query = useApi('POST /{core}/ops/dead-letter-searches', { path: { core }, body: { filter, limit: 1 } });
  return (
    <Loaded query={query}>
      {({ total_count: count }) => (
        <Text size="sm">
          {formatNumber(count)} dead {count === 1 ? 'letter' : 'letters'} will be {outcome}
        </Text>
      )}
    </Loaded>
  );
}

const Remedies = ({ core, filter, suffix = '' }: Selection & { suffix?: string }) => (
  <>
    <Action
      of="POST /{core}/ops/dead-letter-retries"
      label={`Retry${suffix}`}
      size="md"
      done="Retrying"
      path={{ core }}
      fixed={{ filter }}
      only={[]}
    >
      <Affected
        core={core}
        filter={filter}
        outcome="tried again. A success releases the events queued behind it, in order."
      />
    </Action>
    <Action
      of="POST /{core}/ops/dead-letter-discards"
      label={`Discard${suffix}`}
      size="md"
      done="Discarded"
      isDanger
      path={{ core }}
      fixed={{ filter }}
      only={['reason']}
    >
      <Affected
        core={core}
        filter={filter}
        outcome="given up, never to take effect. The events queued behind are released."
      />
    </Action>
  </>
);

function Inspection({ letter: { core, id }, onClose }: { letter: Letter; onClose: () => void }) {
  const query = useApi('GET /{core}/ops/dead-letters/{id}', { path: { core, id } });
  return (
    <Dialog title={`Parked event ${core}/${id}`} onClose={onClose}>
      <Loaded query={query}>
        {(letter) => (
          <Stack>
            <Facts record={letter} facts={['topic', 'partition', 'offset', { field: 'error_message', isWide: true }]} />
            <Json
              value={letter.envelope ?? { undecodable: letter.undecodable, message_base64: letter.message_base64 }}
            />
            {letter.event_id && <Link to={`/ops/events/${letter.event_id}`}>Show its causal tree</Link>}
          </Stack>
        )}
      </Loaded>
    </Dialog>
  );
}

export function DeadLetters() {
  const [shown, setShown] = useState<'dead' | 'retrying' | 'waiting'>('dead');
  const [inspected, setInspected] = useState<Letter>();
  const query = useQuery({
    queryKey: ['dead letters', shown],
    queryFn: () =>
      gather(
        async (core) =>
          (
            await call('POST /{core}/ops/dead-letter-searches', {
              path: { core },
              body: { filter: {}, statuses: [shown], limit: LIMIT },
            })
          ).parked_events,
      ),
    refetchInterval: 3000,
  });
  const choices = [
    { value: 'dead', label: 'Dead' },
    { value: 'retrying', label: 'Retrying' },
    { value: 'waiting', label: 'Waiting' },
  ] as const;
  return (
    <Page
      description={`Events that a consumer has set aside, up to ${LIMIT} of each service. Later events of the same key queue behind them.`}
      actions={<SegmentedControl aria-label="Status" data={[...choices]} value={shown} onChange={setShown} />}
    >
      <Loaded query={query}>
        {({ items, silent }) => (
          <>
            <Silent cores={silent} />
            {items.length === 0 && (
              <Panel>
                <Empty title={`No event is ${shown}`} />
              </Panel>
            )}
            {[...Map.groupBy(items, ({ core, consumer }) => `${core}/${consumer}`)].map(([title, letters]) => (
              <Panel
                key={title}
                title={title}
                isFlush
                actions={
                  shown === 'dead' &&
                  letters[0] && (
                    <Remedies core={letters[0].core} filter={{ consumer: letters[0].consumer }} suffix=" all" />
                  )
                }
              >
                <Table
                  rows={letters}
                  columns={[
                    'event',
                    { field: 'error_code', label: 'Error', as: 'code' },
                    'parked_at',
                    'attempts',
                    'queued_behind',
                  ]}
                  rowActions={(letter) => (
                    <>
                      <Button variant="default" size="compact-sm" fz="xs" onClick={() => setInspected(letter)}>
                        Inspect
                      </Button>
                      {letter.status === 'dead' && (
                        <Remedies key={letter.id} core={letter.core} filter={{ ids: [letter.id] }} />
                      )}
                    </>
                  )}
                />
              </Panel>
            ))}
          </>
        )}
      </Loaded>
      {inspected && <Inspection letter={inspected} onClose={() => setInspected(undefined)} />}
    </Page>
  );
}
