import { issueIdentified, issueResolved } from '@hearth/contracts';
import {
  about,
  aggregate,
  type Decision,
  type EventOf,
  internal,
  published,
  type Row,
  wrongStatus,
} from '@hearth/platform';
import type { issuesModel } from '../../prisma/generated/models.ts';

export const issuePriorities = ['low', 'medium', 'high'] as const;
export const issueStatuses = ['open', 'resolved', 'dropped'] as const;

type Issue = Row<issuesModel>;
type Facts = Pick<Issue, 'issue_id' | 'priority' | 'rock_id' | 'metric_id' | 'raised_by'>;
type Texts = Pick<Issue, 'title' | 'description'>;
type Ending = Pick<Issue, 'meeting_id' | 'resolution'>;

// An issue is often about someone, so what is typed is sealed under its own id.
const raised = internal('lo_issue_raised').of<Facts>().withPersonal<Texts>();
const identified = published(issueIdentified);
const ended = internal('lo_issue_ended')
  .of<Pick<Issue, 'status' | 'meeting_id'>>()
  .withPersonal<Pick<Issue, 'resolution'>>();
const resolved = published(issueResolved);

export const issue = aggregate<Issue>('issue', { notFound: 'ISSUE_NOT_FOUND' })
  .startsWith(raised, ({ data, personal, recordedAt }) => ({
    ...data,
    ...personal,
    raised_at: recordedAt,
    status: 'open',
  }))
  .on(identified)
  .on(ended, (state, { data, personal }) => ({ ...state, ...data, ...personal }))
  .on(resolved);

type IssueDecision = Decision<EventOf<typeof issue>>;

export const raise = (state: Issue | undefined, { title, description, ...facts }: Facts & Texts): IssueDecision =>
  state ? [] : [raised(facts, about(facts.issue_id, { title, description })), identified({ issue_id: facts.issue_id })];

export function resolve(state: Issue, { meeting_id, resolution }: Ending): IssueDecision {
  if (state.status !== 'open') return wrongStatus(state);
  const { issue_id } = state;
  return [ended({ status: 'resolved', meeting_id }, about(issue_id, { resolution })), resolved({ issue_id })];
}

export const drop = (state: Issue): IssueDecision =>
  state.status === 'open' ? [ended({ status: 'dropped' })] : wrongStatus(state);
