import { Navigate } from 'react-router';
import { Empty } from '../blocks/states.tsx';
import { useMenus } from './menus.ts';

/** Leads to the first page that the user may see. */
export function Home() {
  const first = useMenus()[0]?.pages[0];
  if (first) return <Navigate to={first.path} replace />;
  return <Empty title="Nothing is open to you yet">Ask an administrator to give you a role.</Empty>;
}
