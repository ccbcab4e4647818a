import { clProblemListUpdated, tellsOfSubstanceUse } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row } from '@hearth/platform';
import type { problemsModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const problemStatuses = ['active', 'resolved'] as const;

type Problem = Row<problemsModel>;
type Details = Pick<Problem, 'icd10_code' | 'description' | 'onset_on'>;

export const added = internal('cl_problem_added').of<OnChart>().withPersonal<Sealed<Details>>();
export const resolved = internal('cl_problem_resolved').of<object>();
export const reactivated = internal('cl_problem_reactivated').of<object>();
export const listUpdated = published(clProblemListUpdated);

export const problem = aggregate<Problem>('problem', { notFound: 'PROBLEM_NOT_FOUND' })
  .startsWith(added, (event) => ({
    problem_id: event.streamId,
    ...entryOf(event),
    status: 'active',
    ...event.personal,
  }))
  .on(resolved, (state, { recordedAt }) => ({ ...state, status: 'resolved', resolved_at: recordedAt }))
  .on(reactivated, (state) => ({ ...state, status: 'active', resolved_at: undefined }))
  .on(listUpdated);

type ProblemDecision = Decision<EventOf<typeof problem>>;
type Named = Pick<Problem, 'problem_id' | 'chart_id' | 'is_protected'>;

/** Not for a protected problem: an id that the list then lacks would tell of it. */
const news = (
  { problem_id, chart_id, is_protected }: Named,
  action: 'added' | 'resolved' | 'reactivated',
  changed_at: string,
) => (is_protected ? [] : [listUpdated({ patient_id: chart_id, problem_id, action, changed_at })]);

export function add(
  _: unknown,
  command: Omit<Named, 'is_protected'> & Details & { is_protected?: boolean },
  now: string,
): ProblemDecision {
  const { problem_id: _id, chart_id, is_protected: isMarked, ...details } = command;
  const is_protected = isMarked || tellsOfSubstanceUse(details);
  return [
    added({ chart_id }, sealed(command, details, is_protected)),
    ...news({ ...command, is_protected }, 'added', now),
  ];
}

export const resolve = (state: Problem, _: undefined, now: string): ProblemDecision =>
  state.status === 'resolved' ? [] : [resolved({}), ...news(state, 'resolved', now)];

export const reactivate = (state: Problem, _: undefined, now: string): ProblemDecision =>
  state.status === 'active' ? [] : [reactivated({}), ...news(state, 'reactivated', now)];
