import { Group, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, Suspense } from 'react';
import { useLocation } from 'react-router';
import { pageAt } from '../areas.ts';
import { useCrumbLabel } from '../shell/crumb-labels.ts';
import { ActionSize } from './operation-button.tsx';
import { Loading } from './states.tsx';
import type { Tone } from './status.tsx';

export interface PageProps {
  /** By default, the label in the area's index. On a record's page it is also the last breadcrumb. */
  readonly title?: string;
  readonly badge?: ReactNode;
  readonly description?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

export function Page({ title, badge, description, actions, children }: PageProps) {
  const { pathname } = useLocation();
  const label = pageAt(pathname)?.label;
  useCrumbLabel(pathname, title);
  return (
    <Stack>
      {/* The browser keeps titles in its history, so they hold nobody's name. */}
      <title>{`${label} · Hearth`}</title>
      <Group justify="space-between" gap="sm" mih={36}>
        <div style={{ minWidth: 0, overflowWrap: 'anywhere' }}>
          <Group gap="xs">
            <Title>{title || label}</Title>
            {badge}
          </Group>
          {description && (
            <Text component="div" size="sm" c="dimmed">
              {description}
            </Text>
          )}
        </div>
        <Group gap="xs">{actions}</Group>
      </Group>
      <Suspense fallback={<Loading />}>{children}</Suspense>
    </Stack>
  );
}

interface PanelProps {
  readonly title?: ReactNode;
  readonly actions?: ReactNode;
  /** Without padding, for a table. */
  readonly isFlush?: boolean;
  readonly children?: ReactNode;
}

export const Panel = ({ title, actions, isFlush, children }: PanelProps) => (
  <section className="panel">
    {(title || actions) && (
      <div className="panel-head">
        {title ? <Title order={2}>{title}</Title> : <span />}
        <ActionSize value="panel">
          <Group gap="xs">{actions}</Group>
        </ActionSize>
      </div>
    )}
    <div className={isFlush ? undefined : 'panel-body'}>
      <Suspense fallback={<Loading />}>{children}</Suspense>
    </div>
  </section>
);

/** As many columns of at least `least` pixels as fit. */
export const Columns = ({ least = 380, children }: { least?: number; children: ReactNode }) => (
  <Stack className="grid" display="grid" style={{ '--least': `${least}px` }}>
    {children}
  </Stack>
);

export interface Stat {
  readonly label: string;
  readonly value: ReactNode;
  readonly note?: ReactNode;
  readonly tone?: Tone;
}

/** A row of headline figures. */
export const Stats = ({ items }: { items: readonly Stat[] }) => (
  <Columns least={150}>
    {items.map(({ label, value, note, tone }) => (
      <Stack key={label} className="panel" gap={0} px="md" py="sm">
        <Text size="xs" c="dimmed">
          {label}
        </Text>
        <div className="figure" data-tone={tone} style={{ color: tone && 'var(--tone)' }}>
          {value}
        </div>
        <Text component="div" size="xs" c="dimmed">
          {note}
        </Text>
      </Stack>
    ))}
  </Columns>
);
