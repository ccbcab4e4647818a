import { Group, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import mark from './mark.svg';

interface Props {
  readonly title: string;
  readonly description?: string;
  readonly footer?: ReactNode;
  readonly children?: ReactNode;
}

/** The frame of a page that is seen before signing in. */
export const Doorway = ({ title, description, footer, children }: Props) => (
  <main className="doorway">
    <title>{`${title} · Hearth`}</title>
    <Group gap={10} justify="center" mb="lg">
      <img src={mark} alt="" width={32} height={32} />
      <Text fz={20} fw={650}>
        Hearth
      </Text>
    </Group>
    <Stack className="panel" p="xl">
      <div>
        <Title>{title}</Title>
        {description && (
          <Text c="dimmed" size="sm" mt={4}>
            {description}
          </Text>
        )}
      </div>
      {children}
    </Stack>
    <Group justify="center" mt="md" fz="sm">
      {footer}
    </Group>
  </main>
);
