import { clReferralStatusUpdated, transitionCompleted } from '@hearth/contracts';
import {
  aggregate,
  type Decision,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { transitionsModel } from '../../prisma/generated/models.ts';
import { entryOf, type Sealed } from '../charts/entry.ts';

export const transitionTypes = ['discharge', 'transfer', 'referral'] as const;
export const transitionStatuses = ['open', 'completed'] as const;
export const steps = [
  'medications_reconciled',
  'records_received',
  'risk_reviewed',
  'follow_up_booked',
  'summary_given',
] as const;
export const referralStatuses = [
  'sent',
  'accepted',
  'declined',
  'patient_connected',
  'patient_did_not_connect',
  'closed',
] as const;

export type Step = (typeof steps)[number];
type ReferralStatus = (typeof referralStatuses)[number];

/** A patient's move into or out of care, with its checklist. */
export interface Transition extends Row<transitionsModel> {
  readonly referral_status?: ReferralStatus;
  readonly steps_left: string[];
  readonly steps_done: string[];
}

export type Opening = Pick<
  Transition,
  'chart_id' | 'transition_type' | 'referral_id' | 'referral_direction' | 'referral_status' | 'urgency'
>;

export const opened = internal('cl_transition_opened')
  .of<Opening & Pick<Transition, 'steps_left'>>()
  .withPersonal<Sealed<{ destination?: string }>>();
export const stepDone = internal('cl_transition_step_done').of<{ step: Step }>();
export const closed = internal('cl_transition_closed').of<object>();
export const completed = published(transitionCompleted);
export const statusUpdated = published(clReferralStatusUpdated);

export const transition = aggregate<Transition>('transition', { notFound: 'TRANSITION_NOT_FOUND' })
  .startsWith(opened, (event) => ({
    transition_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'open',
    steps_done: [],
    ...event.personal,
  }))
  .on(stepDone, (state, { data: { step } }) => ({
    ...state,
    steps_left: state.steps_left.filter((each) => each !== step),
    steps_done: [...state.steps_done, step],
  }))
  .on(closed, (state, { recordedAt }) => ({ ...state, status: 'completed', completed_at: recordedAt }))
  .on(completed)
  .on(statusUpdated, (state, { data }) => ({ ...state, referral_status: data.status }));

type TransitionDecision = Decision<EventOf<typeof transition>>;

export const checklistOf = ({ referral_direction }: Opening): Step[] =>
  referral_direction === 'inbound'
    ? ['medications_reconciled', 'records_received']
    : ['medications_reconciled', 'risk_reviewed', 'follow_up_booked', 'summary_given'];

export const tick = ({ steps_left }: Transition, step: Step): TransitionDecision =>
  steps_left.includes(step) ? [stepDone({ step })] : [];

export function complete({
  transition_id,
  chart_id,
  referral_id,
  transition_type,
  status,
  steps_left,
}: Transition): TransitionDecision {
  if (status !== 'open') return refuse('CHART_ENTRY_CLOSED');
  if (steps_left.length > 0) return refuse('TRANSITION_INCOMPLETE', { steps_left });
  const checklist_id = derivedId(transition_id, 'checklist');
  return [
    closed({}),
    ...(referral_id ? [completed({ transition_id, chart_id, referral_id, transition_type, checklist_id })] : []),
  ];
}

const NEXT: Record<ReferralStatus | 'none', readonly ReferralStatus[]> = {
  none: ['sent'],
  sent: ['accepted', 'declined', 'closed'],
  accepted: ['patient_connected', 'patient_did_not_connect', 'closed'],
  declined: ['sent', 'closed'],
  patient_did_not_connect: ['sent', 'patient_connected', 'closed'],
  patient_connected: ['closed'],
  closed: [],
};

/** A referral that began here, and not in the practice, goes by the transition's id. */
export function track(state: Transition, status: ReferralStatus, now: string): TransitionDecision {
  const allowed = NEXT[state.referral_status ?? 'none'];
  if (!allowed.includes(status)) return refuse('REFERRAL_STEP_NOT_ALLOWED', { field: 'status', allowed });
  const patient_connected = status.startsWith('patient_') ? status === 'patient_connected' : undefined;
  return [
    statusUpdated({
      referral_id: state.referral_id ?? state.transition_id,
      status,
      patient_connected,
      created_at: now,
    }),
  ];
}
