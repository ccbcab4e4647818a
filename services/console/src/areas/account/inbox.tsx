import { ActionIcon, Button, Group, Indicator, Popover, Text } from '@mantine/core';
import { Bell } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'react-router';
import { useApi } from '../../api/queries.ts';
import { Loaded } from '../../blocks/states.tsx';
import { NotificationList, useMarkRead } from './notification-list.tsx';

export function Inbox() {
  const [isOpen, setIsOpen] = useState(false);
  const query = useApi('GET /pf/notifications', { query: { page_size: 6 } });
  const markRead = useMarkRead();
  const unread = query.data?.unread_count ?? 0;
  const close = () => setIsOpen(false);
  return (
    <Popover opened={isOpen} onChange={setIsOpen} position="bottom-end" width={360} shadow="md" trapFocus returnFocus>
      <Indicator label={unread > 99 ? '99+' : unread} disabled={unread === 0} size={16} offset={6} display="flex">
        <Popover.Target>
          <ActionIcon
            variant="subtle"
            color="gray"
            size="lg"
            aria-label={`Notifications, ${unread} unread`}
            onClick={() => setIsOpen(!isOpen)}
          >
            <Bell size={18} />
          </ActionIcon>
        </Popover.Target>
      </Indicator>
      <Popover.Dropdown p={6} mah="80dvh" style={{ overflowY: 'auto' }}>
        <Group justify="space-between" px={10} py={6}>
          <Text fw={600}>Notifications</Text>
          {unread > 0 && (
            <Button variant="default" size="compact-xs" onClick={() => markRead(undefined)}>
              Mark all read
            </Button>
          )}
        </Group>
        <Loaded query={query}>
          {({ notifications }) => <NotificationList notifications={notifications} onLeave={close} />}
        </Loaded>
        <Group justify="center" py={6} fz="sm">
          <Link to="/pf/notifications" onClick={close}>
            See all
          </Link>
        </Group>
      </Popover.Dropdown>
    </Popover>
  );
}
