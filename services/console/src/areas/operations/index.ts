import { Activity } from 'lucide-react';
import { type Area, view } from '../../area.ts';

const catalogue = () => import('./catalogue.tsx');
const permission = 'operator';

export const area: Area = {
  label: 'Operations',
  icon: Activity,
  order: 1000,
  pages: [
    { path: '/ops/map', label: 'Service Map', permission, view: view(() => import('./service-map.tsx'), 'ServiceMap') },
    { path: '/ops/events', label: 'Events', permission, view: view(() => import('./events.tsx'), 'Events') },
    { path: '/ops/events/:id', label: 'Causal Tree', permission, view: view(() => import('./trace.tsx'), 'Trace') },
    {
      path: '/ops/dead-letters',
      label: 'Dead Letters',
      group: 'Repair',
      permission,
      view: view(() => import('./dead-letters.tsx'), 'DeadLetters'),
    },
    {
      path: '/ops/tasks',
      label: 'Replay and Rebuild',
      group: 'Repair',
      permission,
      view: view(() => import('./tasks.tsx'), 'Tasks'),
    },
    {
      path: '/ops/catalogue',
      label: 'Event Catalogue',
      group: 'Reference',
      permission,
      view: view(catalogue, 'Catalogue'),
    },
    { path: '/ops/catalogue/:name', label: 'Event Contract', permission, view: view(catalogue, 'Contract') },
    {
      path: '/ops/api',
      label: 'API Reference',
      group: 'Reference',
      permission,
      view: view(() => import('./api-reference.tsx'), 'ApiReference'),
    },
  ],
};
