import type { RulePacks } from '@hearth/contracts';
import { addBusinessDays, addDays, addMinutes, dayIn, startOfDay } from '@hearth/platform';
import type { Grade } from '../grades.ts';

export const incidentTypes = [
  'death',
  'serious_injury',
  'abuse',
  'neglect',
  'elopement',
  'medication_error',
  'restraint_seclusion',
  'safety_plan_activation',
  'unacknowledged_alert',
  'workplace_injury',
  'workplace_incident',
  'security_incident',
  'other',
] as const;
export type IncidentType = (typeof incidentTypes)[number];

type Rules = RulePacks['compliance'];

export interface Classified {
  readonly incident_type: IncidentType;
  readonly severity: Grade;
  readonly discovered_at: string;
}

const RULES: Partial<Record<IncidentType, keyof Rules>> = {
  death: 'death_report_business_days',
  serious_injury: 'serious_injury_report_business_days',
  abuse: 'abuse_report_hours',
  neglect: 'abuse_report_hours',
  restraint_seclusion: 'restraint_report_days',
  // It counts as a breach until someone finds that it is none (45 CFR 164.402).
  security_incident: 'breach_notification_days',
};

const WORKPLACE_RULES: Partial<Record<Grade, keyof Rules>> = {
  critical: 'workplace_death_report_hours',
  high: 'workplace_injury_report_hours',
};

export interface Deadline {
  readonly report_due_at?: string;
  readonly deadline_rule?: string;
}

/** A rule's name gives its unit. Hours count from the discovery; days end at midnight on the site's clock. */
export function deadlineOf(
  { incident_type, severity, discovered_at }: Classified,
  rules: Rules,
  timeZone: string,
): Deadline {
  const rule = incident_type === 'workplace_injury' ? WORKPLACE_RULES[severity] : RULES[incident_type];
  const count = rule && rules[rule];
  if (!rule || count === undefined) return {};
  if (rule.endsWith('_hours')) return { report_due_at: addMinutes(discovered_at, 60 * count), deadline_rule: rule };
  const day = dayIn(timeZone, discovered_at);
  const lastDay = rule.endsWith('_business_days') ? addBusinessDays(day, count) : addDays(day, count);
  return { report_due_at: startOfDay(timeZone, addDays(lastDay, 1)), deadline_rule: rule };
}
