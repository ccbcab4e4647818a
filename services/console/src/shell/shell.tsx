import { ActionIcon, Burger, Button, Drawer, Kbd } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { useLocation, useNavigation } from 'react-router';
import { useCan } from '../api/member.ts';
import { areas, pageAt } from '../areas.ts';
import { Loading } from '../blocks/states.tsx';
import { AccountMenu } from './account-menu.tsx';
import { Breadcrumbs } from './breadcrumbs.tsx';
import { Navigation } from './navigation.tsx';

const Palette = lazy(async () => ({ default: (await import('./palette.tsx')).Palette }));

const headerItems = areas
  .flatMap((area) => area.headerItems ?? [])
  .map(({ permission, view }, key) => ({ key, permission, Item: lazy(async () => ({ default: await view() })) }));

export function Shell({ children }: { children: ReactNode }) {
  const { pathname, key: visit } = useLocation();
  const can = useCan();
  // The drawer belongs to the visit that opened it, so any navigation closes it.
  const [drawerVisit, setDrawerVisit] = useState<string>();
  const [searches, setSearches] = useState(0);
  const search = () => setSearches(searches + 1);
  useHotkeys([['mod+K', search]], []);

  return (
    <div className="shell">
      <a className="skip-link" href="#content">
        Skip to the page
      </a>
      <aside className="sidebar">
        <Navigation />
      </aside>
      <Drawer opened={drawerVisit === visit} onClose={() => setDrawerVisit(undefined)} size={290} title="Menu">
        <Navigation />
      </Drawer>
      <header className="topbar" data-loading={useNavigation().state !== 'idle'}>
        <Burger hiddenFrom="sm" size="sm" aria-label="Menu" onClick={() => setDrawerVisit(visit)} />
        <span className="topbar-area">{pageAt(pathname)?.area.label}</span>
        <Breadcrumbs />
        <Button
          visibleFrom="sm"
          variant="default"
          size="xs"
          fw={400}
          c="dimmed"
          mr={4}
          onClick={search}
          leftSection={<Search size={14} />}
          rightSection={
            <Kbd size="xs" ml="xl">
              Ctrl K
            </Kbd>
          }
        >
          Search
        </Button>
        <ActionIcon hiddenFrom="sm" variant="subtle" color="gray" size="lg" aria-label="Search" onClick={search}>
          <Search size={18} />
        </ActionIcon>
        <Suspense>{headerItems.map(({ key, permission, Item }) => can(permission) && <Item key={key} />)}</Suspense>
        <AccountMenu />
      </header>
      <main className="content" id="content" tabIndex={-1}>
        <Suspense fallback={<Loading />}>{children}</Suspense>
      </main>
      <Suspense>{searches > 0 && <Palette searches={searches} />}</Suspense>
    </div>
  );
}
