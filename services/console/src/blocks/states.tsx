import { Button, Skeleton, Stack, Text } from '@mantine/core';

import { Inbox, Lock, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '../api/api-error.ts';

export const Loading = () => (
  <Stack gap="sm" p="md" role="status" aria-label="Loading" aria-busy>
    {['35%', '90%', '70%'].map((width) => (
      <Skeleton key={width} h={16} w={width} />
    ))}
  </Stack>
);

interface EmptyProps {
  readonly title: string;
  readonly icon?: LucideIcon;
  readonly action?: ReactNode;
  readonly isFailure?: boolean;
  readonly children?: ReactNode;
}

export const Empty = ({ title, icon: Icon = Inbox, action, isFailure, children }: EmptyProps) => (
  <Stack
    align="center"
    ta="center"
    gap={6}
    px="md"
    py={36}
    role={isFailure ? 'alert' : undefined}
    data-failure={isFailure}
  >
    <Icon size={24} strokeWidth={1.5} color="var(--muted)" />
    <Text fw={550}>{title}</Text>
    {children && (
      <Text size="sm" c="dimmed" maw={420}>
        {children}
      </Text>
    )}
    {action}
  </Stack>
);

export function Failure({ error, retry }: { error: Error; retry: () => Promise<unknown> }) {
  if (error instanceof ApiError && error.status === 403)
    return <Empty icon={Lock} title="Your role does not include this" />;
  const again = (
    <Button variant="default" size="xs" onClick={() => void retry()}>
      Try again
    </Button>
  );
  return (
    <Empty icon={TriangleAlert} title="This could not be loaded" action={again} isFailure>
      {error.message}
    </Empty>
  );
}

/** Shows a query's answer, or else that it is loading or has failed. */
export function Loaded<Answer>({
  query,
  children,
}: {
  query: { data: Answer | undefined; error: Error | null; refetch: () => Promise<unknown> };
  children: (answer: Answer) => ReactNode;
}) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failure error={query.error} retry={query.refetch} /> : <Loading />;
}
