import { Link, useLocation, useSearchParams } from 'react-router';
import { useCan } from '../api/member.ts';
import { pageAt } from '../areas.ts';
import { useCrumbLabels } from './crumb-labels.ts';
import { useMenus } from './menus.ts';

/** The area, each page above this one, the record's name and the open tab. A page at the top of its area has none. */
export function Breadcrumbs() {
  const { pathname } = useLocation();
  const tab = useSearchParams()[0].get('tab');
  const labels = useCrumbLabels();
  const can = useCan();
  const area = pageAt(pathname)?.area;
  const start = useMenus().find((menu) => menu.area === area)?.pages[0];

  const segments = pathname.split('/').filter(Boolean);
  const trail = segments.flatMap((_, index) => {
    const to = `/${segments.slice(0, index + 1).join('/')}`;
    const page = pageAt(to);
    if (!page || !can(page.permission)) return [];
    return [{ to, label: (/:\w+$/.test(page.path) && labels.get(to)) || page.label }];
  });
  const tabAddress = `${pathname}?tab=${tab}`;
  const tabLabel = labels.get(tabAddress);
  if (tabLabel) trail.push({ to: tabAddress, label: tabLabel });
  if (!area || (segments.length <= 2 && !tabLabel)) return null;

  return (
    <nav className="crumbs" aria-label="Breadcrumb">
      <ol>
        <li>
          <Link to={start?.path ?? '/'}>{area.label}</Link>
        </li>
        {trail.map(({ to, label }, index) => (
          <li key={to}>
            {index === trail.length - 1 ? <span aria-current="page">{label}</span> : <Link to={to}>{label}</Link>}
          </li>
        ))}
      </ol>
    </nav>
  );
}
