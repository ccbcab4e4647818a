import { CalendarHeart } from 'lucide-react';
import { type Area, type PageEntry, picker, type View, view } from '../../area.ts';
import { formatDate, formatMoney, humanize } from '../../wording.ts';
import { fullName } from '../housing/full-name.ts';

const appointments = () => import('./appointments.tsx');
const patients = () => import('./patients.tsx');
const waiting = () => import('./waiting.tsx');
const coverage = () => import('./coverage.tsx');
const charges = () => import('./charges.tsx');
const revenue = () => import('./revenue.tsx');
const claims = () => import('./claims.tsx');
const files = () => import('./files.tsx');
const debts = () => import('./debts.tsx');
const providers = () => import('./providers.tsx');
const payers = () => import('./payers.tsx');
const automation = () => import('./automation.tsx');

type Shown = readonly [label: string, view: View];

/** A page in the menu, and that of one of its records. */
function pages(group: string | undefined, name: string, entity: string, list: Shown, one?: Shown): PageEntry[] {
  const permission = `pm.${entity}.read` as const;
  return [
    { path: `/pm/${name}`, label: list[0], group, permission, view: list[1] },
    ...(one ? [{ path: `/pm/${name}/:id`, label: one[0], permission, view: one[1] }] : []),
  ];
}

export const area: Area = {
  label: 'Practice',
  icon: CalendarHeart,
  order: 17,
  pages: [
    ...pages(
      undefined,
      'appointments',
      'appointments',
      ['Appointments', view(appointments, 'Appointments')],
      ['Appointment Details', view(appointments, 'Appointment')],
    ),
    ...pages(
      undefined,
      'patients',
      'patients',
      ['Patients', view(patients, 'Patients')],
      ['Patient Details', view(patients, 'Patient')],
    ),
    ...pages(
      undefined,
      'waitlist-entries',
      'waitlist',
      ['Waitlist', view(waiting, 'Waitlist')],
      ['Entry Details', view(waiting, 'WaitlistEntry')],
    ),
    ...pages(
      undefined,
      'encounters',
      'encounters',
      ['Encounters', view(appointments, 'Encounters')],
      ['Encounter Details', view(appointments, 'Encounter')],
    ),
    ...pages(
      undefined,
      'referrals',
      'referrals',
      ['Referrals', view(waiting, 'Referrals')],
      ['Referral Details', view(waiting, 'Referral')],
    ),
    ...pages(
      'Coverage',
      'eligibility-checks',
      'eligibility',
      ['Eligibility', view(coverage, 'Checks')],
      ['Check Details', view(coverage, 'Check')],
    ),
    ...pages(
      'Coverage',
      'authorizations',
      'managed_care_auth',
      ['Authorizations', view(coverage, 'Authorizations')],
      ['Authorization Details', view(coverage, 'Authorization')],
    ),
    ...pages('Coverage', 'stays', 'charges', ['Residential Stays', view(charges, 'Stays')]),
    ...pages('Billing', 'reports/revenue-cycle', 'reports', ['Revenue Cycle', view(revenue, 'RevenueCycle')]),
    ...pages(
      'Billing',
      'charges',
      'charges',
      ['Charges', view(charges, 'Charges')],
      ['Charge Details', view(charges, 'Charge')],
    ),
    ...pages(
      'Billing',
      'claims',
      'claims',
      ['Claims', view(claims, 'Claims')],
      ['Claim Details', view(claims, 'Claim')],
    ),
    ...pages(
      'Billing',
      'batches',
      'batches',
      ['Batches', view(files, 'Batches')],
      ['Batch Details', view(files, 'Batch')],
    ),
    ...pages(
      'Billing',
      'remittances',
      'remittances',
      ['Remittances', view(files, 'Remittances')],
      ['Remittance Details', view(files, 'Remittance')],
    ),
    ...pages('Billing', 'payments', 'payments', ['Payments', view(debts, 'Payments')]),
    ...pages('Follow-up', 'work-list', 'remittances', ['Work List', view(files, 'WorkList')]),
    ...pages(
      'Follow-up',
      'denials',
      'denials',
      ['Denials', view(debts, 'Denials')],
      ['Denial Details', view(debts, 'Denial')],
    ),
    ...pages(
      'Follow-up',
      'write-offs',
      'write_offs',
      ['Write-offs', view(debts, 'WriteOffs')],
      ['Write-off Details', view(debts, 'WriteOff')],
    ),
    ...pages('Follow-up', 'collections', 'collections', ['Collections', view(debts, 'Collections')]),
    ...pages(
      'Setup',
      'providers',
      'providers',
      ['Providers', view(providers, 'Providers')],
      ['Provider Details', view(providers, 'Provider')],
    ),
    ...pages(
      'Setup',
      'time-off',
      'time_off',
      ['Time Off', view(providers, 'TimeOffList')],
      ['Time Off Details', view(providers, 'TimeOff')],
    ),
    ...pages('Setup', 'payers', 'payers', ['Payers', view(payers, 'Payers')], ['Payer Details', view(payers, 'Payer')]),
    ...pages('Setup', 'fees', 'fees', ['Fee Schedule', view(payers, 'Fees')]),
    ...pages('Setup', 'billing-profile', 'payers', ['Billing Profile', view(payers, 'Profile')]),
    ...pages(
      'Setup',
      'clearinghouses',
      'clearinghouses',
      ['Clearinghouses', view(automation, 'Clearinghouses')],
      ['Clearinghouse Details', view(automation, 'Clearinghouse')],
    ),
    ...pages(
      'Setup',
      'billing-rules',
      'billing_rules',
      ['Billing Rules', view(automation, 'Rules')],
      ['Rule Details', view(automation, 'Rule')],
    ),
  ],
  pickers: {
    patient_id: picker('GET /pm/patients', 'patient_id', fullName),
    provider_id: picker('GET /pm/providers', 'provider_id', fullName),
    payer_id: picker('GET /pm/payers', 'payer_id', (payer) => payer.name),
    clearinghouse_id: picker('GET /pm/clearinghouses', 'clearinghouse_id', (each) => each.name),
    claim_id: picker('GET /pm/claims', 'claim_id', (claim) => claim.claim_number),
    batch_id: picker('GET /pm/batches', 'batch_id', (batch) => batch.batch_number),
    remittance_id: picker('GET /pm/remittances', 'remittance_id', (each) => each.trace_number),
    denial_id: picker('GET /pm/denials', 'denial_id', (denial) => denial.codes.join(', ') || 'No reason given'),
    appointment_id: picker(
      'GET /pm/appointments',
      'appointment_id',
      async (each, nameOf) => `${await nameOf('patient_id', each.patient_id)}, ${formatDate(each.appointment_date)}`,
    ),
    encounter_id: picker(
      'GET /pm/encounters',
      'encounter_id',
      async (each, nameOf) => `${await nameOf('patient_id', each.patient_id)}, ${formatDate(each.service_date)}`,
    ),
    authorization_id: picker(
      'GET /pm/authorizations',
      'authorization_id',
      async (each, nameOf) =>
        `${await nameOf('patient_id', each.patient_id)}, ${humanize(each.service_type)} to ${formatDate(each.expiration_date)}`,
    ),
    charge_id: picker(
      'GET /pm/charges',
      'charge_id',
      async (each, nameOf) =>
        `${await nameOf('patient_id', each.patient_id)}, ${formatDate(each.service_date)}, ${formatMoney(each.amount)}`,
    ),
  },
};
