import { Settings } from 'lucide-react';
import { type Area, type PageEntry, picker, view } from '../../area.ts';
import { humanize } from '../../wording.ts';

const users = () => import('./access/users.tsx');
const roles = () => import('./access/roles.tsx');
const sites = () => import('./access/sites.tsx');
const recordTypes = () => import('./records/record-types.tsx');
const picklists = () => import('./records/picklists.tsx');
const endpoints = () => import('./integrations/endpoints.tsx');
const slas = () => import('./oversight/slas.tsx');

type Entry = readonly [
  path: string,
  label: string,
  permission: PageEntry['permission'],
  view: PageEntry['view'],
  example?: string,
];

const group = (name: string, entries: readonly Entry[]): PageEntry[] =>
  entries.map(([path, label, permission, shown, example]) => ({
    path,
    label,
    permission,
    view: shown,
    example,
    group: name,
  }));

export const area: Area = {
  label: 'Administration',
  icon: Settings,
  order: 80,
  pages: [
    ...group('Access', [
      ['/pf/users', 'Users', 'pf.users.view', view(users, 'Users')],
      ['/pf/users/:id', 'User Details', 'pf.users.view', view(users, 'User')],
      ['/pf/roles', 'Roles', 'pf.roles.view', view(roles, 'Roles')],
      ['/pf/roles/:role', 'Role Details', 'pf.roles.view', view(roles, 'Role'), '/pf/roles/front_desk'],
      ['/pf/sites', 'Sites', 'pf.sites.view', view(sites, 'Sites')],
      ['/pf/sites/:id', 'Site Details', 'pf.sites.view', view(sites, 'Site')],
      [
        '/pf/identity-provider',
        'Single Sign-On',
        'pf.sso.view',
        view(() => import('./access/single-sign-on.tsx'), 'SingleSignOn'),
      ],
    ]),
    ...group('Records', [
      ['/pf/entity-configurations', 'Fields and Layouts', 'pf.fields.view', view(recordTypes, 'RecordTypes')],
      [
        '/pf/entity-configurations/:entity_type',
        'Record Type',
        'pf.fields.view',
        view(recordTypes, 'RecordType'),
        '/pf/entity-configurations/rh_resident',
      ],
      ['/pf/picklists', 'Picklists', 'pf.fields.view', view(picklists, 'Picklists')],
    ]),
    ...group('Integrations', [
      ['/pf/api-keys', 'API Keys', 'pf.api_keys.view', view(() => import('./integrations/api-keys.tsx'), 'ApiKeys')],
      ['/pf/endpoints', 'Webhooks and Channels', 'pf.webhooks.view', view(endpoints, 'Endpoints')],
      ['/pf/endpoints/:id', 'Endpoint Details', 'pf.webhooks.view', view(endpoints, 'Endpoint')],
      [
        '/pf/deliveries',
        'Deliveries',
        'pf.webhooks.view',
        view(() => import('./integrations/deliveries.tsx'), 'Deliveries'),
      ],
    ]),
    ...group('Oversight', [
      ['/pf/audit-entries', 'Audit Log', 'pf.audit.view', view(() => import('./oversight/audit.tsx'), 'AuditLog')],
      [
        '/pf/security-events',
        'Security Events',
        'pf.audit.view',
        view(() => import('./oversight/security-events.tsx'), 'SecurityEvents'),
      ],
      ['/pf/sla-definitions', 'SLAs', 'pf.slas.view', view(slas, 'Definitions')],
      ['/pf/sla-instances', 'SLA Clocks', 'pf.slas.view', view(slas, 'Clocks')],
    ]),
    ...group('Organization', [
      ['/pf/settings', 'Settings', 'pf.settings.view', view(() => import('./organization/settings.tsx'), 'Settings')],
      ['/pf/flags', 'Feature Flags', 'pf.flags.view', view(() => import('./organization/flags.tsx'), 'Flags')],
      ['/pf/quotas', 'Quotas', 'pf.quotas.view', view(() => import('./organization/quotas.tsx'), 'Quotas')],
      [
        '/pf/jurisdiction',
        'Jurisdiction',
        'pf.jurisdictions.view',
        view(() => import('./organization/jurisdiction.tsx'), 'Jurisdiction'),
      ],
    ]),
  ],
  pickers: {
    role: picker('GET /pf/roles', 'role', ({ role }) => humanize(role)),
    picklist_id: picker('GET /pf/picklists', 'picklist_id', ({ name }) => name),
    endpoint_id: picker('GET /pf/endpoints', 'endpoint_id', ({ name }) => name),
    api_key_id: picker('GET /pf/api-keys', 'api_key_id', ({ name }) => name),
    sla_definition_id: picker('GET /pf/sla-definitions', 'sla_definition_id', ({ name }) => name),
  },
};
