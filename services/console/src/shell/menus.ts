import { useCan } from '../api/member.ts';
import { areas, isListed } from '../areas.ts';

/** The areas that the user may enter, each with its listed pages. Administrators are shown the way to the operator's. */
export function useMenus() {
  const can = useCan();
  const isOffered = (permission: string) => can(permission) || (permission === 'operator' && can('*.*.*'));
  return areas
    .map((area) => ({ area, pages: area.pages.filter((page) => isListed(page) && isOffered(page.permission)) }))
    .filter(({ pages }) => pages.length > 0);
}
