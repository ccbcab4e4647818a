import { rhPhaseAdvanced } from '@hearth/contracts';
import {
  about,
  addDays,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { phasesModel } from '../../prisma/generated/models.ts';
import { outsideStay, type Stay } from '../episodes/stay-record.ts';

export type Phase = Row<phasesModel>;

export const defined = internal('rh_phase_defined').of<Omit<Phase, 'phase_id'>>();
export const revised = internal('rh_phase_revised').of<Partial<Omit<Phase, 'phase_id' | 'position'>>>();

export const phase = aggregate<Phase>('phase', { notFound: 'PHASE_NOT_FOUND' })
  .startsWith(defined, ({ streamId, data }) => ({ phase_id: streamId, ...data }))
  .on(revised, (state, { data }) => ({ ...state, ...data }));

interface Step {
  readonly phase_id: string;
  readonly entered_on: string;
  readonly early_reason?: string;
}

/** The phases that one stay has been through. Its id is the episode's. */
export interface Progress {
  readonly steps: readonly Step[];
}

export const entered = internal('rh_phase_entered').of<Step>().withPersonal<Pick<Step, 'early_reason'>>();
export const advanced = published(rhPhaseAdvanced);

// It has no `siteOf`, as it follows the stay through transfers: routes load the episode first.
export const progress = aggregate<Progress>('progress')
  .startsWith(entered, ({ data: step, personal }, state) => ({
    steps: [...(state?.steps ?? []), { ...step, ...personal }],
  }))
  .on(advanced);

export interface Advance {
  readonly stay: Stay;
  /** In order. */
  readonly phases: readonly Phase[];
  readonly on: string;
  readonly earlyReason?: string;
}

export function advance(
  state: Progress | undefined,
  command: Advance,
  now: string,
): Decision<EventOf<typeof progress>> {
  const { stay, phases, on, earlyReason } = command;
  const last = state?.steps.at(-1);
  const current = phases.find(({ phase_id }) => phase_id === last?.phase_id);
  const next = phases.find(({ position }) => position > (current?.position ?? 0));
  if (!next) return refuse('NO_NEXT_PHASE');
  const refusal = outsideStay({ ...stay, admittedOn: last?.entered_on ?? stay.admittedOn }, 'entered_on', on);
  if (refusal) return refusal;
  const eligible_on = last && addDays(last.entered_on, current?.minimum_days ?? 0);
  const isEarly = eligible_on !== undefined && on < eligible_on;
  if (isEarly && !earlyReason) return refuse('PHASE_NOT_FINISHED', { field: 'entered_on', eligible_on });
  return [
    entered(
      { phase_id: next.phase_id, entered_on: on },
      about(stay.residentId, { early_reason: isEarly ? earlyReason : undefined }),
    ),
    advanced({ episode_id: stay.id, phase_id: next.phase_id, previous_phase_id: last?.phase_id, advanced_at: now }),
  ];
}
