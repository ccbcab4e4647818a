import { ceLeadConvertedToPatient, ceLeadConvertedToResident, ceLeadWaitlisted } from '@hearth/contracts';
import { about, aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { leadsModel } from '../../prisma/generated/models.ts';
import type { Contact } from '../contacts/contact.ts';

export const leadStatuses = ['new', 'contacted', 'screened', 'waitlisted', 'converted', 'closed'] as const;
export const sources = ['web_form', 'phone', 'walk_in', 'partner', 'alumni', 'family', 'other'] as const;
export const programTypes = ['residential', 'iop', 'php', 'outpatient'] as const;
export const outcomes = ['pending', 'waitlisted', 'bed_offered', 'admitted', 'withdrawn', 'registered'] as const;
export const closedReasons = ['duplicate', 'unreachable', 'not_interested', 'referred_out', 'declined'] as const;

export type ProgramType = (typeof programTypes)[number];

export interface Lead extends Row<leadsModel> {
  readonly status: (typeof leadStatuses)[number];
  readonly program_type?: ProgramType;
  readonly possible_duplicate_contact_ids: string[];
  readonly converted_to?: 'resident' | 'patient';
  readonly outcome?: (typeof outcomes)[number];
  readonly closed_reason?: (typeof closedReasons)[number];
  /** The version of housing's waitlist entry that the outcome was read from. */
  readonly entryVersion?: number;
}

export type Handling = Partial<Pick<Lead, 'site_id' | 'program_type' | 'is_urgent' | 'assigned_user_id' | 'note'>>;
export type Opening = Handling & Pick<Lead, 'contact_id' | 'source' | 'partner_id' | 'possible_duplicate_contact_ids'>;
type Screened = Pick<Lead, 'screening_id' | 'program_type' | 'has_consent' | 'status' | 'closed_reason'>;
export type News = Pick<Lead, 'episode_id'> & Required<Pick<Lead, 'outcome' | 'entryVersion'>>;

export const opened = internal('ce_lead_opened').of<Opening>().withPersonal<Pick<Lead, 'note'>>();
export const revised = internal('ce_lead_revised').of<Handling>().withPersonal<Pick<Lead, 'note'>>();
export const contacted = internal('ce_lead_contacted').of<object>();
export const screened = internal('ce_lead_screened').of<Screened>();
export const consented = internal('ce_lead_consented').of<object>();
export const toResident = published(ceLeadConvertedToResident);
export const toPatient = published(ceLeadConvertedToPatient);
export const outcomeNoted = internal('ce_lead_outcome_noted').of<News>();
export const registered = internal('ce_lead_registered').of<{ patient_id: string }>();
export const waitlisted = published(ceLeadWaitlisted);
export const closed = internal('ce_lead_closed').of<Pick<Lead, 'closed_reason'>>();

const STATUS_AFTER = {
  pending: 'converted',
  waitlisted: 'waitlisted',
  bed_offered: 'waitlisted',
  admitted: 'converted',
  withdrawn: 'closed',
  registered: 'converted',
} as const;

const converted = (state: Lead, converted_to: Lead['converted_to'], converted_at: string): Lead => ({
  ...state,
  status: 'converted',
  converted_to,
  converted_at,
  outcome: 'pending',
});

export const lead = aggregate<Lead>('lead', {
  notFound: 'LEAD_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
  isSharedWithoutSite: true,
})
  .startsWith(opened, ({ streamId, data, personal, recordedAt }) => ({
    lead_id: streamId,
    ...data,
    ...personal,
    is_urgent: data.is_urgent ?? false,
    status: 'new',
    opened_at: recordedAt,
    has_consent: false,
  }))
  .on(revised, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(contacted, (state) => ({ ...state, status: 'contacted' }))
  .on(screened, (state, { data }) => ({ ...state, ...data }))
  .on(consented, (state) => ({ ...state, has_consent: true }))
  .on(toResident, (state, { data }) => converted(state, 'resident', data.converted_at))
  .on(toPatient, (state, { data }) => converted(state, 'patient', data.converted_at))
  .on(outcomeNoted, (state, { data }) => ({ ...state, ...data, status: STATUS_AFTER[data.outcome] }))
  .on(registered, (state, { data }) => ({ ...state, ...data, outcome: 'registered' }))
  .on(waitlisted)
  .on(closed, (state, { data }) => ({ ...state, ...data, status: 'closed' }));

type LeadDecision = Decision<EventOf<typeof lead>>;

/** Still in engagement's hands. */
export const isOpen = ({ status, converted_to }: Lead) => status !== 'closed' && !converted_to;

/** Open, or with housing and not yet decided there. A contact has one such lead at a time. */
export const isUnderWay = (state: Lead) =>
  isOpen(state) || (state.converted_to === 'resident' && state.outcome !== 'admitted' && state.outcome !== 'withdrawn');

const whileOpen = (state: Lead, ...events: EventOf<typeof lead>[]): LeadDecision =>
  isOpen(state) ? events : refuse('LEAD_NOT_OPEN');

export const open = (_: Lead | undefined, { note, ...opening }: Opening): LeadDecision => [
  opened(opening, about(opening.contact_id, { note })),
];

export const revise = (state: Lead, { note, ...handling }: Handling): LeadDecision =>
  whileOpen(state, revised(handling, about(state.contact_id, { note })));

export const noteContact = ({ status }: Lead): LeadDecision => (status === 'new' ? [contacted({})] : []);

export const noteScreening = (state: Lead, result: Screened): LeadDecision => whileOpen(state, screened(result));

export const close = (state: Lead, closed_reason: Lead['closed_reason']): LeadDecision =>
  whileOpen(state, closed({ closed_reason }));

/** A resident and a patient are both told apart by their date of birth. */
export function unfitToConvert({ details }: Contact) {
  if (!details) return refuse('PERSON_ERASED');
  return details.date_of_birth ? undefined : refuse('CONTACT_INCOMPLETE', { field: 'date_of_birth' });
}

export interface Convert {
  readonly to: 'resident' | 'patient';
  readonly by: string;
  readonly person: Contact;
  /** Given now, where no screening has recorded it. */
  readonly hasConsent?: boolean;
}

/** Asking again for the same conversion changes nothing. */
export function convert(state: Lead, { to, by, person, hasConsent }: Convert, now: string): LeadDecision {
  if (state.converted_to === to) return [];
  if (!isOpen(state)) return refuse('LEAD_NOT_OPEN');
  if (!(hasConsent ?? state.has_consent)) return refuse('CONVERSION_NEEDS_CONSENT', { field: 'consent_obtained' });
  const facts = { lead_id: state.lead_id, contact_id: state.contact_id, converted_by: by, converted_at: now };
  const conversion = to === 'resident' ? toResident(facts) : toPatient(facts);
  return unfitToConvert(person) ?? (state.has_consent ? [conversion] : [consented({}), conversion]);
}

/** That a screened lead must wait is published once, when housing first finds no bed. */
export function noteOutcome(state: Lead, news: News): LeadDecision {
  const { lead_id, screening_id, program_type = 'residential', entryVersion = 0 } = state;
  if (news.entryVersion <= entryVersion) return [];
  const isFirstWait = news.outcome === 'waitlisted' && state.outcome === 'pending';
  return isFirstWait && screening_id
    ? [outcomeNoted(news), waitlisted({ lead_id, screening_id, program_type, reason: 'no_bed_available' })]
    : [outcomeNoted(news)];
}
