/** `{core}.{entity}.{action}` */
export type Permission = `${string}.${string}.${string}`;

const withDocuments = ['pf.documents.read', 'pf.documents.write', 'pf.documents.sign', 'pf.documents.share'] as const;

const inCare = [
  'cl.charts.*',
  'cl.notes.*',
  'cl.consents.*',
  'cl.in_basket.*',
  'cl.bhrf.*',
  'cl.reviews.*',
  'cl.incidents.*',
  'cl.emergency_access.create',
  'cl.fhir.read',
  'pm.patients.read',
  'pm.providers.read',
  'pm.appointments.read',
  'pm.referrals.read',
  'pm.encounters.*',
  'pf.sites.view',
  ...withDocuments,
] as const;

const overseeingCare = [
  ...inCare,
  'cl.group_encounters.approve',
  'cl.disclosures.*',
  'cl.emergency_access.*',
  'cl.notifications.dispatch',
] as const;

/** The roles that every organization has. In a grant, `*` stands for any one part of a permission. */
export const systemRoles = {
  org_admin: { description: 'Everything in the organization', grants: ['*.*.*'] },
  house_manager: {
    description: 'Runs the residences and takes payments',
    grants: [
      'rh.*.*',
      'fm.*.*',
      'fa.payments.*',
      'fa.invoices.view',
      'fa.adjustments.read',
      'fa.balances.view',
      'hr.employees.view',
      'hr.shifts.*',
      'gr.incidents.create',
      'sync.imports.*',
      'pf.sites.view',
      ...withDocuments,
    ],
  },
  finance: {
    description: 'Keeps the books, and sees who is billed',
    grants: [
      'fa.*.*',
      'it.assets.view',
      'it.licenses.view',
      'it.purchase_requests.view',
      'lo.goals.view',
      'ce.campaigns.*',
      'ce.donations.*',
      'sync.imports.*',
      'rh.*.view',
      'hr.employees.view',
      'pf.sites.view',
      ...withDocuments,
    ],
  },
  staff: {
    description: 'Sees residents and beds, and keeps the daily records of a house',
    grants: [
      'rh.*.view',
      'fm.*.view',
      'fm.work_orders.create',
      'rh.sign_outs.*',
      'rh.chores.*',
      'rh.meetings.*',
      'rh.shift_notes.*',
      'rh.passes.read',
      'rh.passes.create',
      'rh.progress.read',
      'rh.drug_tests.*',
      'rh.significant_events.create',
      'pf.sites.view',
      'pf.documents.read',
      'pf.documents.sign',
    ],
  },
  admissions: {
    description: 'Takes enquiries, screens leads and keeps the waitlist',
    grants: [
      'ce.contacts.*',
      'ce.leads.*',
      'ce.screenings.*',
      'ce.web_forms.*',
      'ce.messages.*',
      'ce.suppressions.*',
      'ce.partners.*',
      'ce.groups.*',
      'sync.imports.*',
      'rh.waitlist.*',
      'rh.residences.view',
      'rh.beds.view',
      'rh.residents.view',
      'pf.sites.view',
      'pf.documents.read',
      'pf.documents.sign',
    ],
  },
  hr_manager: {
    description: 'Hires, schedules and pays staff, and keeps their files',
    grants: [
      'hr.*.*',
      'sync.imports.*',
      'gr.training.*',
      'fa.dimensions.view',
      'fa.vendors.view',
      'pf.sites.view',
      ...withDocuments,
    ],
  },
  front_desk: {
    description: 'Registers patients, checks their coverage and books their appointments',
    grants: [
      'pm.patients.read',
      'pm.patients.create',
      'pm.patients.update',
      'pm.patient_lookup.read',
      'pm.providers.read',
      'pm.time_off.read',
      'pm.time_off.create',
      'pm.appointments.*',
      'pm.encounters.*',
      'pm.waitlist.*',
      'pm.referrals.*',
      'pm.payers.read',
      'pm.coverages.*',
      'pm.eligibility.*',
      'pf.sites.view',
      'pf.documents.read',
      'pf.documents.sign',
    ],
  },
  biller: {
    description: 'Runs the practice, from appointments to claims and their payments',
    grants: ['pm.*.*', 'sync.imports.*', 'pf.sites.view', ...withDocuments],
  },
  clinician: { description: 'Keeps charts and signs notes', grants: inCare },
  clinical_supervisor: { description: 'Also approves groups, and reviews disclosures', grants: overseeingCare },
  medical_director: {
    description: 'As a supervisor, and is told when an alert goes unanswered',
    grants: overseeingCare,
  },
  compliance_officer: {
    description: 'Keeps the policies, risks and audits, and reports incidents',
    grants: [
      'gr.*.*',
      'hr.employees.view',
      'pm.patients.read',
      'rh.residences.view',
      'rh.residents.view',
      'pf.sites.view',
      ...withDocuments,
    ],
  },
  technology: {
    description: 'Runs IT: equipment, tickets, licenses, security and purchases',
    grants: ['it.*.*', 'hr.employees.view', 'fa.vendors.view', 'pf.sites.view', ...withDocuments],
  },
  leadership: {
    description: 'Sets goals, keeps scorecards and runs meetings',
    grants: ['lo.*.*', 'hr.employees.view', 'pf.sites.view', ...withDocuments],
  },
  auditor: {
    description: 'Sees the books, the rules and the audit log, but no resident',
    grants: ['fa.*.view', 'fw.*.view', 'gr.*.view', 'pf.*.view', 'pf.audit.export'],
  },
} as const satisfies Record<string, { description: string; grants: readonly Permission[] }>;

export type SystemRole = keyof typeof systemRoles;

/** Held by every active member: the `self` entity of each core is the caller's own data. */
const everyonesGrants: readonly Permission[] = ['*.self.*'];

export const isSystemRole = (role: string): role is SystemRole => Object.hasOwn(systemRoles, role);

export const systemRoleNames = Object.keys(systemRoles).filter(isSystemRole);

/** An organization's own roles, with what each grants. */
export type CustomRoles = Readonly<Record<string, readonly string[]>>;

const grantsOfRole = (role: string, custom: CustomRoles): readonly string[] =>
  isSystemRole(role) ? systemRoles[role].grants : ((Object.hasOwn(custom, role) ? custom[role] : undefined) ?? []);

/** A role that is not known grants nothing. */
export function grantsOf(roles: readonly string[], custom: CustomRoles = {}): string[] {
  return [...new Set([...everyonesGrants, ...roles.flatMap((role) => grantsOfRole(role, custom))])];
}

export interface SiteRole {
  readonly role: string;
  readonly site_ids: readonly string[];
}

/** All that someone holds: throughout the organization, and at some sites only. */
export interface Rights {
  readonly grants: readonly string[];
  readonly siteGrants: readonly { readonly grants: readonly string[]; readonly siteIds: readonly string[] }[];
}

export const rightsOf = (roles: readonly string[], siteRoles: readonly SiteRole[], custom: CustomRoles): Rights => ({
  grants: grantsOf(roles, custom),
  siteGrants: siteRoles.map(({ role, site_ids }) => ({ grants: grantsOfRole(role, custom), siteIds: site_ids })),
});

/** The sites at which a permission is held by a role that is limited to them. */
export const sitesAllowing = ({ siteGrants }: Rights, permission: string): string[] => [
  ...new Set(siteGrants.flatMap(({ grants, siteIds }) => (allows(grants, permission) ? siteIds : []))),
];

/** Without a site: whether it is held throughout the organization. */
export const can = (rights: Rights, permission: string, siteId?: string): boolean =>
  allows(rights.grants, permission) || (siteId !== undefined && sitesAllowing(rights, permission).includes(siteId));

/** Whether someone holds all that other rights give, wherever they give it. */
export const covers = (held: Rights, { grants, siteGrants }: Rights): boolean =>
  grants.every((grant) => can(held, grant)) &&
  siteGrants.every((at) => at.grants.every((grant) => at.siteIds.every((site) => can(held, grant, site))));

/** Whether the grants cover a permission, or all that another grant stands for. */
export function allows(grants: readonly string[], permission: string): boolean {
  const wanted = permission.split('.');
  return grants.some((grant) => grant.split('.').every((part, index) => part === '*' || part === wanted[index]));
}
