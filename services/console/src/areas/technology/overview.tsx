import { Action, Download, List, ListPage, ReportPage, Stats, useCan } from '../../blocks/index.ts';
import { ticketColumns, ticketLink } from './tickets.tsx';

/** A count that should be nothing. */
const trouble = (label: string, value: number) => ({ label, value, tone: value > 0 ? ('bad' as const) : undefined });

export function Dashboard() {
  const can = useCan();
  return (
    <ReportPage of="GET /it/dashboard/summary" everyMs={30_000}>
      {(counts) => (
        <>
          <Stats
            items={[
              { label: 'Open tickets', value: counts.open_tickets, note: `${counts.critical_tickets} critical` },
              trouble('Tickets past a target', counts.breached_tickets),
              trouble('Security incidents', counts.open_security_incidents),
              trouble('Patches overdue', counts.overdue_patches),
              trouble('Licenses short of seats', counts.licenses_non_compliant),
            ]}
          />
          <Stats
            items={[
              { label: 'Equipment', value: counts.assets_total, note: `${counts.assets_assigned} handed out` },
              { label: 'Joiners', value: counts.pending_onboarding, note: 'to set up' },
              { label: 'Leavers', value: counts.pending_offboarding, note: 'to see out' },
              { label: 'Licenses ending', value: counts.licenses_expiring_30d, note: 'within 30 days' },
              { label: 'Contracts ending', value: counts.contracts_expiring_30d, note: 'within 30 days' },
            ]}
          />
          {can('it.tickets.view') && (
            <List
              of="GET /it/tickets"
              title="New tickets"
              query={{ status: 'new' }}
              columns={ticketColumns}
              link={ticketLink}
              empty="None is waiting"
            />
          )}
        </>
      )}
    </ReportPage>
  );
}

export const Reports = () => (
  <ListPage
    of="GET /it/reports"
    columns={[
      { field: 'report_type', label: 'Report' },
      { label: 'Format', value: (run) => run.format.toUpperCase() },
      'generated_at',
      'generated_by',
      { field: 'row_count', label: 'Rows' },
    ]}
    rowActions={({ run_id: id, format }) => (
      <Download of="GET /it/reports/{id}/file" input={{ path: { id } }} filename={`report.${format}`} />
    )}
    actions={
      <Action
        of="POST /it/reports"
        label="Make report"
        isPrimary
        only={['report_type', 'format', 'parameters']}
        initial={{ format: 'csv' }}
        fields={{ 'parameters.site_id': { help: 'For the inventory' } }}
      />
    }
  />
);
