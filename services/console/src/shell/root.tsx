import { useIsFetching } from '@tanstack/react-query';
import { Suspense } from 'react';
import { Outlet, ScrollRestoration, useLocation, useNavigation } from 'react-router';
import { Loading } from '../blocks/states.tsx';

/** Says which address has all its data on screen, which is what browser tests wait for. */
function Settled() {
  const { pathname, search } = useLocation();
  const isLoading = useIsFetching({ predicate: ({ state }) => state.data === undefined }) > 0;
  const isMoving = useNavigation().state !== 'idle';
  return <span hidden data-settled={isLoading || isMoving ? undefined : pathname + search} />;
}

export const Root = () => (
  <Suspense fallback={<Loading />}>
    <Outlet />
    <Settled />
    <ScrollRestoration />
  </Suspense>
);
