import { Shape } from '@hearth/contracts';
import { addDays, asDate, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { openStatuses } from '../tickets/ticket.ts';
import { route } from '../toolkit.ts';

const Count = Type.Integer();

export const dashboard = route({
  method: 'GET',
  path: '/dashboard/summary',
  summary: 'Count what needs attention',
  permission: 'it.dashboard.view',
  response: Shape({
    open_tickets: Count,
    critical_tickets: Count,
    breached_tickets: Count,
    assets_total: Count,
    assets_assigned: Count,
    licenses_expiring_30d: Count,
    licenses_non_compliant: Count,
    contracts_expiring_30d: Count,
    pending_onboarding: Count,
    pending_offboarding: Count,
    open_security_incidents: Count,
    overdue_patches: Count,
  }),
  async handle(_, { inspect, read }) {
    const today = await inspect((work) => todayAt(work, undefined));
    const expiring = { expiration_date: { gte: asDate(today), lte: asDate(addDays(today, 30)) } };
    const open = { status: { in: [...openStatuses] } };
    const breached = [{ is_response_breached: true }, { is_resolution_breached: true }];
    return read(async (db) => ({
      open_tickets: await db.tickets.count({ where: open }),
      critical_tickets: await db.tickets.count({ where: { ...open, priority: 'critical' } }),
      breached_tickets: await db.tickets.count({ where: { ...open, OR: breached } }),
      assets_total: await db.assets.count({ where: { status: { not: 'disposed' } } }),
      assets_assigned: await db.assets.count({ where: { assigned_to_employee_id: { not: null } } }),
      licenses_expiring_30d: await db.licenses.count({ where: expiring }),
      licenses_non_compliant: await db.licenses.count({ where: { compliance_status: 'non_compliant' } }),
      contracts_expiring_30d: await db.contracts.count({ where: { ...expiring, status: 'active' } }),
      pending_onboarding: await db.checklists.count({ where: { is_pending: true, workflow_type: 'onboarding' } }),
      pending_offboarding: await db.checklists.count({ where: { is_pending: true, workflow_type: 'offboarding' } }),
      open_security_incidents: await db.security_incidents.count({ where: { response_status: { not: 'resolved' } } }),
      overdue_patches: await db.patch_deployments.count({ where: { status: 'overdue' } }),
    }));
  },
});
