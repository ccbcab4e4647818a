import { Tabs as MantineTabs, Stack } from '@mantine/core';
import { type ReactNode, Suspense } from 'react';
import { useLocation, useSearchParams } from 'react-router';
import { useCan } from '../api/member.ts';
import { useCrumbLabel } from '../shell/crumb-labels.ts';
import { Loading } from './states.tsx';

export interface Tab {
  readonly label: string;
  readonly permission?: string;
  readonly content: ReactNode;
}

const slugOf = ({ label }: Tab) => label.toLowerCase().replace(/\W+/g, '-');

/** The open tab is in the address, as `?tab=`, and in the breadcrumbs. */
export function Tabs({ tabs }: { tabs: readonly Tab[] }) {
  const [parameters, setParameters] = useSearchParams();
  const can = useCan();
  const offered = tabs.filter(({ permission }) => can(permission));
  const open = offered.find((tab) => slugOf(tab) === parameters.get('tab')) ?? offered[0];
  const value = open ? slugOf(open) : '';
  useCrumbLabel(`${useLocation().pathname}?tab=${value}`, open?.label);
  if (offered.length < 2) return open?.content;
  return (
    <MantineTabs
      value={value}
      onChange={(tab) => setParameters(tab ? { tab } : {}, { replace: true, preventScrollReset: true })}
    >
      <MantineTabs.List>
        {offered.map((tab) => (
          <MantineTabs.Tab key={tab.label} value={slugOf(tab)}>
            {tab.label}
          </MantineTabs.Tab>
        ))}
      </MantineTabs.List>
      <MantineTabs.Panel key={value} value={value} pt="md">
        <Suspense fallback={<Loading />}>
          <Stack>{open?.content}</Stack>
        </Suspense>
      </MantineTabs.Panel>
    </MantineTabs>
  );
}
