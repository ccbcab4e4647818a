import { Menu, UnstyledButton } from '@mantine/core';
import { ChevronsUpDown } from 'lucide-react';
import { Link, useLocation } from 'react-router';
import { pageAt } from '../areas.ts';
import { useMenus } from './menus.ts';
import { OrganizationSwitcher } from './organization-switcher.tsx';

/** Not `scrollIntoView`, which would also move where the Tab key starts. */
function bringIntoView(link: HTMLElement | null): void {
  const below = (link?.getBoundingClientRect().bottom ?? 0) - innerHeight;
  if (below > 0) link?.closest('.sidebar')?.scrollBy(0, below + 48);
}

export function Navigation() {
  const { pathname } = useLocation();
  const menus = useMenus();
  const current = menus.find(({ area }) => area === pageAt(pathname)?.area) ?? menus[0];
  const [nearest] = (current?.pages ?? [])
    .filter(({ path }) => `${pathname}/`.startsWith(`${path}/`))
    .sort((a, b) => b.path.length - a.path.length);
  return (
    <>
      <OrganizationSwitcher />
      {current && (
        <nav aria-label="Pages">
          <Menu width="target">
            <Menu.Target>
              <UnstyledButton className="switcher" data-outlined aria-label={`Area: ${current.area.label}`}>
                <current.area.icon size={16} color="var(--accent)" />
                <span>{current.area.label}</span>
                <ChevronsUpDown size={14} />
              </UnstyledButton>
            </Menu.Target>
            <Menu.Dropdown>
              {menus.map(({ area, pages }) => (
                <Menu.Item
                  key={area.label}
                  component={Link}
                  to={pages[0]?.path ?? '/'}
                  leftSection={<area.icon size={16} />}
                >
                  {area.label}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
          {[...Map.groupBy(current.pages, ({ group }) => group ?? '')].map(([group, pages]) => (
            <div key={group}>
              {group && <div className="menu-heading">{group}</div>}
              {pages.map((page) => (
                <Link
                  key={page.path}
                  to={page.path}
                  className="menu-link"
                  ref={page === nearest ? bringIntoView : undefined}
                  aria-current={page === nearest ? 'page' : undefined}
                >
                  {page.label}
                </Link>
              ))}
            </div>
          ))}
        </nav>
      )}
    </>
  );
}
