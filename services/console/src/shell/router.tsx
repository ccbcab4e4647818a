import { createBrowserRouter, type RouteObject } from 'react-router';
import { coreOf, loadSpecs } from '../api/specs.ts';
import type { PageEntry } from '../area.ts';
import { pages } from '../areas.ts';
import { Crashed, NotFound } from './dead-ends.tsx';
import { Gate } from './gate.tsx';
import { Home } from './home.tsx';
import { Root } from './root.tsx';

const routeOf = ({ path, view }: PageEntry): RouteObject => ({
  path,
  ErrorBoundary: Crashed,
  lazy: async () => ({ Component: (await Promise.all([view(), loadSpecs(coreOf(path))]))[0] }),
});

export const router = createBrowserRouter([
  {
    Component: Root,
    ErrorBoundary: Crashed,
    HydrateFallback: () => null,
    children: [
      ...pages.filter(({ permission }) => permission === 'public').map(routeOf),
      {
        Component: Gate,
        children: [
          { index: true, Component: Home },
          ...pages.filter(({ permission }) => permission !== 'public').map(routeOf),
          { path: '*', Component: NotFound },
        ],
      },
    ],
  },
]);
