import { toAmount } from '@hearth/contracts';
import { complianceOf } from '../licenses/compliance.ts';
import { allShown, severities } from '../records.ts';
import type { Db } from '../toolkit.ts';

// A report is stored as it was made, where no erasure reaches it. So none names a person or quotes a ticket.

export type Cells = readonly (string | number)[];

/** The first row has the headings. */
type Table = (db: Db, filter: Filter) => Promise<Cells[]>;

export interface Filter {
  readonly site_id?: string;
  /** From its start, and up to but without its end. */
  readonly span: { readonly gte?: string; readonly lt?: string };
}

/** As many as a PDF takes. */
export const MAX_ROWS = 3000;

const worstFirst = severities.toReversed();

const asset_inventory: Table = async (db, { site_id }) => {
  const where = { site_id, status: { not: 'disposed' } };
  const assets = allShown(await db.assets.findMany({ where, orderBy: { asset_tag: 'asc' }, take: MAX_ROWS + 1 }));
  return [
    ['Tag', 'Name', 'Type', 'Serial number', 'Status', 'Warranty ends', 'Cost'],
    ...assets.map((each) => [
      each.asset_tag,
      each.asset_name,
      each.asset_type,
      each.serial_number ?? '',
      each.status,
      each.warranty_expiration_date ?? '',
      each.purchase_cost ?? '',
    ]),
  ];
};

const ticket_summary: Table = async (db, { span }) => {
  const rows: Cells[] = [['Priority', 'Reported', 'Resolved', 'Answered late', 'Resolved late']];
  for (const priority of worstFirst) {
    const count = (more: object) => db.tickets.count({ where: { priority, reported_at: span, ...more } });
    rows.push([
      priority,
      await count({}),
      await count({ resolved_at: { not: null } }),
      await count({ is_response_breached: true }),
      await count({ is_resolution_breached: true }),
    ]);
  }
  return rows;
};

const license_compliance: Table = async (db) => [
  ['Software', 'Seats', 'In use', 'To spare', 'Status'],
  ...(await complianceOf(db)).map((each) => [
    each.software_name,
    each.license_count,
    each.usage_count,
    each.variance,
    each.compliance_status,
  ]),
];

const vendor_summary: Table = async (db) => {
  const kinds = await db.$queryRaw<{ vendor_type: string; vendors: number; contracts: number; cents: bigint }[]>`
    select vendor_type, count(distinct v.vendor_id)::int as vendors, count(contract_id)::int as contracts,
      coalesce(sum(annual_cost_cents), 0)::bigint as cents
    from vendors v left join contracts c
      on (c.organization_id, c.vendor_id) = (v.organization_id, v.vendor_id) and c.status = 'active'
    group by 1 order by 1`;
  return [
    ['Type', 'Vendors', 'Active contracts', 'Annual cost'],
    ...kinds.map(({ vendor_type, vendors, contracts, cents }) => [vendor_type, vendors, contracts, toAmount(cents)]),
  ];
};

const change_summary: Table = async (db, { span }) => {
  const groups = await db.changes.groupBy({
    by: ['change_type', 'status'],
    where: { planned_at: span },
    orderBy: [{ change_type: 'asc' }, { status: 'asc' }],
    _count: true,
  });
  return [
    ['Type', 'Status', 'Changes'],
    ...groups.map(({ change_type, status, _count }) => [change_type, status, _count]),
  ];
};

const security_posture: Table = async (db, { span }) => {
  const rows: Cells[] = [['Severity', 'Incidents', 'Not resolved', 'Open vulnerabilities', 'Accepted vulnerabilities']];
  for (const severity of worstFirst) {
    const where = { severity, detected_at: span };
    rows.push([
      severity,
      await db.security_incidents.count({ where }),
      await db.security_incidents.count({ where: { ...where, resolved_at: null } }),
      await db.vulnerabilities.count({ where: { ...where, status: 'open' } }),
      await db.vulnerabilities.count({ where: { ...where, status: 'accepted' } }),
    ]);
  }
  return rows;
};

export const reportTypes = [
  'asset_inventory',
  'ticket_summary',
  'license_compliance',
  'vendor_summary',
  'change_summary',
  'security_posture',
] as const;

export const tables: Readonly<Record<(typeof reportTypes)[number], Table>> = {
  asset_inventory,
  ticket_summary,
  license_compliance,
  vendor_summary,
  change_summary,
  security_posture,
};
