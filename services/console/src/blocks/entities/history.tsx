import { Pagination, Text, Timeline } from '@mantine/core';
import { useState } from 'react';

import type { Output } from '../../api/operations.ts';
import { useAnswer } from '../../api/queries.ts';
import { listOf } from '../../api/schema.ts';
import { coreOf } from '../../api/specs.ts';
import { formatInstant, humanize, labelOf } from '../../wording.ts';
import { Name } from '../name.tsx';
import { Panel } from '../page.tsx';
import { Empty, Loaded } from '../states.tsx';

// Every entity's history has this shape.
type Answer = Output<'GET /rh/residents/{id}/history'>;

const PAGE_SIZE = 25;

/** What has happened to a record, from its own events. */
export function History({ of, path }: { of: string; path: object }) {
  const [page, setPage] = useState(1);
  const answer = useAnswer<Answer>(of, { path, query: { page, page_size: PAGE_SIZE } }, { keepPrevious: true });
  const prefix = new RegExp(`^(pf|${coreOf(of)})_`);
  return (
    <Panel>
      <Loaded query={answer}>
        {({ events, total_count }) => (
          <>
            {events.length === 0 && <Empty title="Nothing is recorded under this record" />}
            <Timeline bulletSize={12} lineWidth={2} active={events.length}>
              {events.map(({ event_id, event, recorded_at, user_id, payload }) => (
                <Timeline.Item key={event_id} title={humanize(event.replace(prefix, ''))}>
                  <Text size="sm">{listOf(payload?.changed_fields).map(String).map(labelOf).join(', ')}</Text>
                  <Text component="div" size="xs" c="dimmed">
                    {formatInstant(recorded_at)} · {user_id ? <Name of="user_id" id={user_id} /> : 'Automatic'}
                  </Text>
                </Timeline.Item>
              ))}
            </Timeline>
            {total_count > PAGE_SIZE && (
              <Pagination
                size="sm"
                mt="md"
                total={Math.ceil(total_count / PAGE_SIZE)}
                value={page}
                onChange={setPage}
                getControlProps={(control) => ({ 'aria-label': `${control} page` })}
              />
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
