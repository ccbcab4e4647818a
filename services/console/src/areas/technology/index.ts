import { Laptop } from 'lucide-react';
import { type Area, menuOf, picker, view } from '../../area.ts';

const overview = () => import('./overview.tsx');
const tickets = () => import('./tickets.tsx');
const checklists = () => import('./checklists.tsx');
const assets = () => import('./assets.tsx');
const licenses = () => import('./licenses.tsx');
const vendors = () => import('./vendors.tsx');
const purchases = () => import('./purchases.tsx');
const security = () => import('./security.tsx');
const changes = () => import('./changes.tsx');

const menu = menuOf('it');

export const area: Area = {
  label: 'IT',
  icon: Laptop,
  order: 75,
  pages: [
    ...menu(
      undefined,
      ['dashboard', 'Dashboard', 'it.dashboard.view', view(overview, 'Dashboard')],
      ['reports', 'Reports', 'it.reports.generate', view(overview, 'Reports')],
    ),
    ...menu(
      'Support',
      ['tickets', 'Tickets', 'it.tickets.view', view(tickets, 'Tickets')],
      ['tickets/:id', 'Ticket Details', 'it.tickets.view', view(tickets, 'Ticket')],
      ['my-tickets', 'My Tickets', 'it.self.view', view(tickets, 'MyTickets')],
      ['my-tickets/:id', 'Ticket Details', 'it.self.view', view(tickets, 'MyTicket')],
      ['checklists', 'Joiners and Leavers', 'it.onboarding.view', view(checklists, 'Checklists')],
      ['checklists/:id', 'Checklist', 'it.onboarding.view', view(checklists, 'Checklist')],
      ['changes', 'Changes', 'it.changes.view', view(changes, 'Changes')],
      ['changes/:id', 'Change Details', 'it.changes.view', view(changes, 'Change')],
    ),
    ...menu(
      'Inventory',
      ['assets', 'Equipment', 'it.assets.view', view(assets, 'Assets')],
      ['assets/:id', 'Equipment Details', 'it.assets.view', view(assets, 'Asset')],
      ['licenses', 'Licenses', 'it.licenses.view', view(licenses, 'Licenses')],
      ['licenses/:id', 'License Details', 'it.licenses.view', view(licenses, 'License')],
      ['purchase-requests', 'Purchase Requests', 'it.purchase_requests.view', view(purchases, 'Requests')],
      ['purchase-requests/:id', 'Request Details', 'it.purchase_requests.view', view(purchases, 'Request')],
      ['vendors', 'Vendors', 'it.vendors.view', view(vendors, 'Vendors')],
      ['vendors/:id', 'Vendor Details', 'it.vendors.view', view(vendors, 'Vendor')],
      ['contracts', 'Contracts', 'it.vendors.view', view(vendors, 'Contracts')],
      ['contracts/:id', 'Contract Details', 'it.vendors.view', view(vendors, 'Contract')],
    ),
    ...menu(
      'Security',
      ['security-incidents', 'Security Incidents', 'it.security.view', view(security, 'Incidents')],
      ['security-incidents/:id', 'Incident Details', 'it.security.view', view(security, 'Incident')],
      ['vulnerabilities', 'Vulnerabilities', 'it.security.view', view(security, 'Vulnerabilities')],
      ['vulnerabilities/:id', 'Vulnerability Details', 'it.security.view', view(security, 'Vulnerability')],
      ['patches', 'Patches', 'it.security.view', view(security, 'Patches')],
      ['patches/:id', 'Patch Details', 'it.security.view', view(security, 'Patch')],
    ),
  ],
  pickers: {
    asset_id: picker('GET /it/assets', 'asset_id', (asset) => `${asset.asset_tag} ${asset.asset_name}`),
    vendor_id: picker('GET /it/vendors', 'vendor_id', (vendor) => vendor.vendor_name ?? 'Erased'),
    finance_vendor_id: picker('GET /fa/vendors', 'vendor_id', (vendor) => vendor.name ?? 'Erased'),
    software_license_id: picker('GET /it/licenses', 'license_id', (license) => license.software_name),
    purchase_request_id: picker('GET /it/purchase-requests', 'request_id', (request) => request.request_number),
    vulnerability_id: picker('GET /it/vulnerabilities', 'vulnerability_id', (each) => each.vulnerability_name),
    patch_id: picker('GET /it/patches', 'patch_id', (patch) => patch.patch_name),
  },
};
