import { Progress, Text } from '@mantine/core';
import { formatNumber, type Output } from '../../blocks/index.ts';

export type Task = Output<'GET /{core}/ops/tasks/{id}'>;

export const isUnfinished = ({ status }: Task) => status === 'running' || status === 'cancelling';

export const TaskProgress = ({ task: { status, done, total } }: { task: Task }) => (
  <div style={{ minWidth: 110 }}>
    <Progress aria-label="Progress" size="sm" value={status === 'done' ? 100 : (100 * done) / (total || 1)} />
    <Text size="xs" c="dimmed">
      {formatNumber(done)} of {formatNumber(total)}
    </Text>
  </div>
);
