import { aggregate, type Decision, derivedId, type EventOf, internal, refuse, type Work } from '@hearth/platform';

export const severities = ['informational', 'urgent', 'critical'] as const;
export const operators = ['equals', 'not_equals', 'greater_than', 'less_than'] as const;

export type Severity = (typeof severities)[number];
export type Metadata = Readonly<Record<string, string | number | boolean>>;

export interface SeverityRule {
  readonly field: string;
  readonly operator: (typeof operators)[number];
  readonly value: string;
  readonly severity: Severity;
}

export interface Terms {
  readonly sla_seconds: number;
  readonly dedup_window_seconds: number;
  readonly severity_rules: SeverityRule[];
  readonly is_active: boolean;
}

export interface Policy extends Terms {
  readonly notification_policy_id: string;
  readonly signal_type: string;
  readonly is_deleted: boolean;
}

/** The signals that Hearth itself raises, as they are handled until an organization writes a policy for one. */
export const builtInSignals = {
  lab_critical: { severity: 'critical', sla_seconds: 1500 },
  lab_abnormal: { severity: 'informational', sla_seconds: 86_400 },
  assessment_alert: { severity: 'critical', sla_seconds: 1500 },
  break_glass: { severity: 'urgent', sla_seconds: 14_400 },
  follow_up_missed: { severity: 'urgent', sla_seconds: 3600 },
  restraint_evaluation_overdue: { severity: 'critical', sla_seconds: 900 },
  state_report_overdue: { severity: 'urgent', sla_seconds: 14_400 },
  review_overdue: { severity: 'urgent', sla_seconds: 28_800 },
  residential_deadline_missed: { severity: 'urgent', sla_seconds: 28_800 },
} as const satisfies Record<string, { severity: Severity; sla_seconds: number }>;

export const created = internal('cl_notification_policy_created').of<Terms & { signal_type: string }>();
export const changed = internal('cl_notification_policy_changed').of<Partial<Terms>>();
export const deleted = internal('cl_notification_policy_deleted').of<object>();

export const policy = aggregate<Policy>('notification_policy', { notFound: 'ALERT_POLICY_NOT_FOUND' })
  .startsWith(created, ({ streamId, data }) => ({ notification_policy_id: streamId, ...data, is_deleted: false }))
  .on(changed, (state, { data }) => ({ ...state, ...data }))
  .on(deleted, (state) => ({ ...state, is_deleted: true }));

export const policyId = ({ organizationId }: Work, signalType: string) =>
  derivedId(organizationId, 'policy', signalType);

const ABOUT_A_PATIENT =
  /(^|_)(name|dob|birth|ssn|mrn|address|phone|email|diagnos[ie]s|icd10|medication|drug|result|value|score|narrative|notes?|text)(_|$)/;

export function phiIn(fields: readonly string[]) {
  const field = fields.find((each) => ABOUT_A_PATIENT.test(each));
  return field ? refuse('PHI_IN_SIGNAL', { field }) : undefined;
}

const phiInRules = ({ severity_rules = [] }: Partial<Terms>) => phiIn(severity_rules.map(({ field }) => field));

type PolicyDecision = Decision<EventOf<typeof policy>>;

export const create = (existing: Policy | undefined, terms: Terms & { signal_type: string }): PolicyDecision =>
  existing && !existing.is_deleted
    ? refuse('ALERT_POLICY_EXISTS', { field: 'signal_type' })
    : (phiInRules(terms) ?? [created(terms)]);

export const change = (state: Policy, terms: Partial<Terms>): PolicyDecision =>
  state.is_deleted ? refuse('ALERT_POLICY_NOT_FOUND') : (phiInRules(terms) ?? [changed(terms)]);

export const remove = (state: Policy): PolicyDecision =>
  state.is_deleted ? refuse('ALERT_POLICY_NOT_FOUND') : [deleted({})];

export async function termsFor(work: Work, signalType: string): Promise<Terms | undefined> {
  const own = await work.find(policy, policyId(work, signalType));
  if (own && !own.is_deleted) return own;
  const [, builtIn] = Object.entries(builtInSignals).find(([type]) => type === signalType) ?? [];
  return (
    builtIn && { sla_seconds: builtIn.sla_seconds, dedup_window_seconds: 300, severity_rules: [], is_active: true }
  );
}

function applies({ field, operator, value }: SeverityRule, metadata: Metadata): boolean {
  if (!Object.hasOwn(metadata, field)) return false;
  const given = metadata[field];
  if (operator === 'equals' || operator === 'not_equals') return (String(given) === value) === (operator === 'equals');
  return typeof given === 'number' && (operator === 'greater_than' ? given > Number(value) : given < Number(value));
}

/** The first rule that applies decides. Without one, the publisher does. */
export const severityUnder = (rules: readonly SeverityRule[], given: Severity, metadata: Metadata): Severity =>
  rules.find((rule) => applies(rule, metadata))?.severity ?? given;

export interface Step {
  readonly recipient_role_key: string;
  /** After the previous step's deadline. */
  readonly wait_seconds?: number;
}

export const FALLBACK_ROLE = 'org_admin';

const DEFAULT_CHAINS: Record<Severity, string[]> = {
  informational: ['clinical_supervisor'],
  urgent: ['clinical_supervisor', FALLBACK_ROLE],
  critical: ['clinical_supervisor', 'medical_director', FALLBACK_ROLE],
};

export const chainSet = internal('cl_escalation_chain_set').of<{ severity: Severity; steps: Step[] }>();

export const chains = aggregate<Partial<Record<Severity, Step[]>>>('escalation_chains').startsWith(
  chainSet,
  ({ data }, all) => ({ ...all, [data.severity]: data.steps }),
);

export const chainFor = async (work: Work, severity: Severity): Promise<Step[]> =>
  (await work.find(chains, work.organizationId))?.[severity] ??
  DEFAULT_CHAINS[severity].map((recipient_role_key) => ({ recipient_role_key }));
