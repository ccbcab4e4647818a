import { rhUdsTestPositive } from '@hearth/contracts';
import {
  addMinutes,
  aggregate,
  type Decision,
  dayIn,
  derivedId,
  type EventOf,
  internal,
  published,
  type Row,
  refuse,
} from '@hearth/platform';
import type { drug_testsModel } from '../../prisma/generated/models.ts';
import { keysOf, outsideStay, type Stay } from '../episodes/stay-record.ts';

export const results = ['negative', 'positive', 'inconclusive', 'refused'] as const;
export const substances = [
  'alcohol',
  'amphetamines',
  'barbiturates',
  'benzodiazepines',
  'buprenorphine',
  'cannabis',
  'cocaine',
  'fentanyl',
  'methadone',
  'opiates',
  'other',
] as const;
export const responses = [
  'support_plan',
  'referred_to_treatment',
  'prescription_confirmed',
  'retest',
  'discharge',
] as const;

export interface Finding {
  readonly result: (typeof results)[number];
  readonly substances: (typeof substances)[number][];
  readonly note?: string;
}

type Facts = Row<drug_testsModel>;

export interface DrugTest {
  readonly facts: Facts;
  /** Missing once the resident is erased. */
  readonly finding: Finding | undefined;
}

export const recorded = internal('rh_drug_test_recorded').of<Omit<Facts, 'drug_test_id'>>().withPersonal<Finding>();

export const drugTest = aggregate<DrugTest>('drug_test', { notFound: 'DRUG_TEST_NOT_FOUND' }).startsWith(
  recorded,
  ({ streamId, data, personal, userId }) => ({
    facts: { drug_test_id: streamId, ...data, recorded_by: userId },
    finding: personal,
  }),
);

type Sample = Pick<Facts, 'tested_at' | 'specimen' | 'is_observed'> & {
  readonly stay: Stay;
  readonly finding: Finding;
};

export function record(
  _: unknown,
  { stay, finding, ...sample }: Sample,
  now: string,
): Decision<EventOf<typeof drugTest>> {
  if ((finding.result === 'positive') !== finding.substances.length > 0)
    return refuse('SUBSTANCES_MISMATCH', { field: 'substances' });
  if (sample.tested_at > addMinutes(now, 5)) return refuse('DATE_OUT_OF_RANGE', { field: 'tested_at', latest: now });
  return (
    outsideStay(stay, 'tested_at', dayIn(stay.timeZone, sample.tested_at)) ?? [
      recorded({ ...keysOf(stay), ...sample }, { subjectId: stay.residentId, details: finding }),
    ]
  );
}

export interface Response {
  readonly response: (typeof responses)[number];
  readonly note?: string;
}

export interface FollowUp extends Partial<Response> {
  readonly due_at: string;
  readonly completed_at?: string;
}

export const FOLLOW_UP_HOURS = 24;

export const flagged = internal('rh_drug_test_flagged').of<{ siteId?: string }>();
export const positive = published(rhUdsTestPositive);
export const opened = internal('rh_follow_up_opened').of<{ due_at: string }>();
export const completed = internal('rh_follow_up_completed').of<object>().withPersonal<Response>();

/** Not the test's own id: the test's history and version are seen without consent, and must not tell its result. */
export const followUpId = (testId: string) => derivedId(testId, 'follow-up');

/** Publishes a positive test at the site where it was taken. */
export const flag = aggregate<{ siteId?: string }>('drug_test_flag', { siteOf: ({ siteId }) => siteId })
  .startsWith(flagged, ({ data }) => data)
  .on(positive);

// It has no `siteOf`, as it follows the stay through transfers: its routes load the episode first.
export const followUp = aggregate<FollowUp>('drug_follow_up')
  .startsWith(opened, ({ data }) => data)
  .on(completed, (state, { personal, recordedAt }) => ({ ...state, ...personal, completed_at: recordedAt }));

type FollowUpDecision = Decision<EventOf<typeof followUp>>;

export const open = (existing: FollowUp | undefined, reportedAt: string): FollowUpDecision =>
  existing ? [] : [opened({ due_at: addMinutes(reportedAt, FOLLOW_UP_HOURS * 60) })];

export const complete = (state: FollowUp | undefined, { residentId, ...details }: Response & { residentId: string }) =>
  state && !state.completed_at ? [completed({}, { subjectId: residentId, details })] : refuse('NO_FOLLOW_UP_OPEN');
