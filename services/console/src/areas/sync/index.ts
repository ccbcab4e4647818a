import { FolderSync } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';

const imports = () => import('./imports.tsx');
const connections = () => import('./connections.tsx');
const runs = () => import('./runs.tsx');

export const area: Area = {
  label: 'Import and Sync',
  icon: FolderSync,
  order: 85,
  pages: menuOf('sync')(
    undefined,
    ['imports', 'Imports', 'sync.imports.read', view(imports, 'Imports')],
    ['new-import', 'New Import', 'sync.imports.create', view(() => import('./wizard.tsx'), 'Wizard')],
    ['imports/:id', 'Import Details', 'sync.imports.read', view(imports, 'Import')],
    ['connections', 'Connections', 'sync.connections.view', view(connections, 'Connections')],
    ['connections/:id', 'Connection Details', 'sync.connections.view', view(connections, 'Connection')],
    ['runs', 'Runs', 'sync.runs.view', view(runs, 'Runs')],
    ['runs/:id', 'Run Details', 'sync.runs.view', view(runs, 'Run')],
  ),
  pickers: { sync_connection_id: picker('GET /sync/connections', 'connection_id', ({ name }) => name) },
};
