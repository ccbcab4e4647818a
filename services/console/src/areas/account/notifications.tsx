import { Box, Button, Checkbox, Pagination } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import {
  announceFailure,
  call,
  Loaded,
  Page,
  Panel,
  type RowOf,
  refreshAll,
  Table,
  Tabs,
  useApi,
} from '../../blocks/index.ts';
import { NotificationList, useMarkRead } from './notification-list.tsx';

const PAGE_SIZE = 25;

function Received() {
  const [page, setPage] = useState(1);
  const query = useApi('GET /pf/notifications', { query: { page, page_size: PAGE_SIZE } }, { keepPrevious: true });
  return (
    <Panel isFlush>
      <Loaded query={query}>
        {({ notifications, total_count }) => (
          <Box p={6}>
            <NotificationList notifications={notifications} />
            <Pagination
              size="sm"
              m="xs"
              hideWithOnePage
              total={Math.ceil(total_count / PAGE_SIZE)}
              value={page}
              onChange={setPage}
              getControlProps={(control) => ({ 'aria-label': `${control} page` })}
            />
          </Box>
        )}
      </Loaded>
    </Panel>
  );
}

function Choice({
  preference,
  channel,
}: {
  preference: RowOf<'GET /pf/me/notification-preferences'>;
  channel: 'inbox' | 'email';
}) {
  const { topic, title, inbox, email } = preference;
  const save = useMutation({
    mutationFn: (isOn: boolean) =>
      call('PUT /pf/me/notification-preferences/{topic}', { path: { topic }, body: { inbox, email, [channel]: isOn } }),
    onSuccess: refreshAll,
    onError: announceFailure,
  });
  return (
    <Checkbox
      aria-label={`${title}: ${channel}`}
      checked={save.isPending ? save.variables : preference[channel]}
      onChange={({ target }) => save.mutate(target.checked)}
    />
  );
}

const Preferences = () => (
  <Panel isFlush>
    <Loaded query={useApi('GET /pf/me/notification-preferences', {})}>
      {({ preferences }) => (
        <Table
          rows={preferences}
          columns={[
            // A title is a template, such as "Your request was {decision}".
            {
              label: 'Notification',
              value: ({ title }) => title.replace(/\{(\w+)\}/g, (_, name: string) => `[${name.replaceAll('_', ' ')}]`),
            },
            { label: 'In the inbox', render: (each) => <Choice preference={each} channel="inbox" /> },
            { label: 'By email', render: (each) => <Choice preference={each} channel="email" /> },
          ]}
        />
      )}
    </Loaded>
  </Panel>
);

export function Notifications() {
  const markRead = useMarkRead();
  return (
    <Page
      actions={
        <Button variant="default" onClick={() => markRead(undefined)}>
          Mark all read
        </Button>
      }
    >
      <Tabs
        tabs={[
          { label: 'Inbox', content: <Received /> },
          { label: 'Preferences', content: <Preferences /> },
        ]}
      />
    </Page>
  );
}
