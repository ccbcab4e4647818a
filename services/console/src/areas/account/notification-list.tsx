import { Group, Text, UnstyledButton } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { call } from '../../api/client.ts';
import type { RowOf } from '../../api/operations.ts';
import { refreshAll } from '../../api/queries.ts';
import { pageAt } from '../../areas.ts';
import { Empty } from '../../blocks/states.tsx';
import { Status } from '../../blocks/status.tsx';
import { announceFailure } from '../../blocks/toasts.ts';
import { formatInstant } from '../../wording.ts';

type Notification = RowOf<'GET /pf/notifications'>;

/** Marks one as read, or else all. */
export const useMarkRead = () =>
  useMutation({
    mutationFn: (id?: string) =>
      id ? call('POST /pf/notifications/{id}/read', { path: { id } }) : call('POST /pf/notifications/read-all', {}),
    onSuccess: () => void refreshAll(),
    onError: announceFailure,
  }).mutate;

export function NotificationList({
  notifications,
  onLeave,
}: {
  notifications: readonly Notification[];
  onLeave?: () => void;
}) {
  const navigate = useNavigate();
  const markRead = useMarkRead();
  function open({ notification_id, read_at, link }: Notification) {
    if (!read_at) markRead(notification_id);
    if (!link?.startsWith('/') || !pageAt(link)) return;
    onLeave?.();
    void navigate(link);
  }
  if (notifications.length === 0) return <Empty title="No notifications" />;
  return notifications.map((each) => (
    <UnstyledButton key={each.notification_id} className="menu-link" w="100%" px={10} py={8} onClick={() => open(each)}>
      <Group justify="space-between" gap="xs" wrap="nowrap" align="start">
        <Text component="span" size="sm" fw={each.read_at ? 400 : 600} style={{ overflowWrap: 'anywhere' }}>
          {each.title ?? 'Erased'}
        </Text>
        {!each.read_at && <Status value={each.priority === 'high' ? 'urgent' : 'new'} />}
      </Group>
      <Text component="span" display="block" size="sm" className="text">
        {each.message}
      </Text>
      <Text component="span" size="xs" c="dimmed">
        {formatInstant(each.created_at)}
      </Text>
    </UnstyledButton>
  ));
}
