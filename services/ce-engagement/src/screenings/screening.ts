import { ceScreeningCompleted, type PayloadOf } from '@hearth/contracts';
import { addMinutes, aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { screeningsModel } from '../../prisma/generated/models.ts';
import type { Lead, ProgramType } from '../leads/lead.ts';

export const dispositions = ['proceed', 'waitlist', 'refer_out', 'decline'] as const;

export interface Findings {
  readonly program_type: ProgramType;
  readonly disposition: PayloadOf<typeof ceScreeningCompleted>['disposition'];
  readonly recommended_level_of_care?: string;
  readonly needs_clinical_escalation: boolean;
  readonly asam_score?: number;
  readonly clinical_flag_codes: string[];
  readonly notes?: string;
}

interface Screening extends Row<screeningsModel> {
  readonly clinical_flag_codes: string[];
}

export const recorded = internal('ce_screening_recorded')
  .of<Omit<Screening, keyof Findings>>()
  .withPersonal<Findings>();
export const completed = published(ceScreeningCompleted);

export const screening = aggregate<Screening>('screening', {
  notFound: 'SCREENING_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
  isSharedWithoutSite: true,
})
  .startsWith(recorded, ({ data, personal }) => ({ clinical_flag_codes: [], ...data, ...personal }))
  .on(completed);

export interface Screen {
  readonly id: string;
  readonly lead: Lead;
  readonly by: string;
  readonly hasConsent: boolean;
  readonly findings: Findings;
  readonly targetHours: number;
}

/** Without the person's consent the screening is kept, and nothing about it leaves this service: 42 CFR Part 2. */
export function screen(_: unknown, command: Screen, now: string): Decision<EventOf<typeof screening>> {
  const { id: screening_id, lead, by, hasConsent, findings, targetHours } = command;
  const { lead_id, contact_id, site_id, opened_at } = lead;
  const sla_status = now <= addMinutes(opened_at, targetHours * 60) ? 'on_time' : 'missed';
  const kept = recorded(
    {
      screening_id,
      lead_id,
      contact_id,
      site_id,
      screened_at: now,
      screened_by: by,
      consent_obtained: hasConsent,
      sla_status,
    },
    { subjectId: contact_id, details: findings },
  );
  if (!hasConsent) return [kept];
  const { disposition, program_type, recommended_level_of_care, needs_clinical_escalation } = findings;
  const shared = { disposition, program_type, recommended_level_of_care, needs_clinical_escalation };
  return [kept, completed({ screening_id, lead_id, screener_id: by, screening_date: now, sla_status, ...shared })];
}

/** Where each disposition leaves the lead. */
export const LEAD_AFTER = {
  proceed: { status: 'screened' },
  waitlist: { status: 'waitlisted' },
  refer_out: { status: 'closed', closed_reason: 'referred_out' },
  decline: { status: 'closed', closed_reason: 'declined' },
} as const;
