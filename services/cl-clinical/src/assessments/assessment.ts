import { clAssessmentCompleted } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, invalid, published, type Row } from '@hearth/platform';
import type { assessmentsModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const instrumentCodes = ['phq9', 'gad7'] as const;
export const bands = ['minimal', 'mild', 'moderate', 'moderately_severe', 'severe'] as const;

type InstrumentCode = (typeof instrumentCodes)[number];

/** Each item is answered from 0 to 3. `from` is the lowest total of each band. */
const INSTRUMENTS: Record<
  InstrumentCode,
  { items: number; selfHarmItem?: number; from: Partial<Record<(typeof bands)[number], number>> }
> = {
  phq9: { items: 9, selfHarmItem: 9, from: { minimal: 0, mild: 5, moderate: 10, moderately_severe: 15, severe: 20 } },
  gad7: { items: 7, from: { minimal: 0, mild: 5, moderate: 10, severe: 15 } },
};

export function scoreOf(code: InstrumentCode, answers: number[]) {
  const { from, selfHarmItem } = INSTRUMENTS[code];
  const score = answers.reduce((sum, answer) => sum + answer, 0);
  return {
    answers,
    score,
    severity: bands.findLast((band) => score >= (from[band] ?? Number.POSITIVE_INFINITY)),
    has_self_harm_answer: selfHarmItem !== undefined && answers[selfHarmItem - 1] !== 0,
  };
}

interface Assessment extends Row<assessmentsModel> {
  readonly answers: number[];
}

type Taking = OnChart<{ instrument_code: InstrumentCode }>;

export const scored = internal('cl_assessment_scored').of<Taking>().withPersonal<Sealed<ReturnType<typeof scoreOf>>>();
export const completed = published(clAssessmentCompleted);

export const assessment = aggregate<Assessment>('assessment', { notFound: 'CLINICAL_ASSESSMENT_NOT_FOUND' })
  .startsWith(scored, (event) => ({
    clinical_assessment_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    answers: [],
    ...event.personal,
  }))
  .on(completed);

type Assess = Taking & { id: string; by: string; answers: number[]; is_protected?: boolean };

export function assess(_: unknown, command: Assess, now: string): Decision<EventOf<typeof assessment>> {
  const { id, by, chart_id, instrument_code, answers, is_protected = false } = command;
  const { items } = INSTRUMENTS[instrument_code];
  if (answers.length !== items) return invalid([{ field: 'answers', problem: `must have ${items} items` }]);
  return [
    scored({ chart_id, instrument_code }, sealed(command, scoreOf(instrument_code, answers), is_protected)),
    completed({ assessment_id: id, chart_id, instrument_code, completed_by: by, completed_at: now }),
  ];
}
