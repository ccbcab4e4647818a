import { ById, Choice, Id, Instant, issueIdentified, Label, Line, Shape, Text, Version } from '@hearth/contracts';
import { actorOf, type Feature, idsIn, mention, notice, plainRows, recordOf } from '@hearth/platform';
import { Type } from 'typebox';
import { goal } from '../goals/goal.ts';
import { checkMeeting } from '../meetings/meeting.ts';
import { collection, command, stateView } from '../toolkit.ts';
import { drop, issue, issuePriorities, issueStatuses, raise, resolve } from './issue.ts';

const { Optional } = Type;

const details = { description: Optional(Text(4000)), rock_id: Optional(Id) };
const ending = { resolution: Optional(Text(4000)), meeting_id: Optional(Id) };

const issueEntity = collection(
  Shape({
    issue_id: Id,
    organization_id: Id,
    title: Optional(Line(250)),
    ...details,
    priority: Label(issuePriorities),
    metric_id: Optional(Id),
    raised_by: Optional(Id),
    raised_at: Instant,
    status: Label(issueStatuses),
    ...ending,
    version: Version,
  }),
  {
    type: 'lo_issue',
    label: 'Issue',
    path: '/issues',
    idField: 'issue_id',
    notFound: 'ISSUE_NOT_FOUND',
    permissions: { view: 'lo.issues.view', update: 'lo.issues.update' },
    table: (db) => db.issues,
    present: plainRows,
    list: {
      summary: 'List issues, latest first',
      filters: { status: Choice(issueStatuses), priority: Choice(issuePriorities), rock_id: Id, meeting_id: Id },
      search: ['title'],
      orderBy: [{ raised_at: 'desc' }],
    },
  },
);

const onIssue = {
  method: 'POST',
  permission: 'lo.issues.update',
  params: ById,
  target: issue,
  response: issueEntity.Record,
} as const;

export const issues: Feature = {
  aggregates: [issue],
  views: [stateView('issues', issue, (state) => [state])],
  entities: [issueEntity],
  notices: [
    notice(issueIdentified, {
      title: 'An issue was raised',
      link: '/lo/issues/{issue_id}',
      to: { permission: 'lo.issues.update' },
    }),
  ],
  routes: [
    issueEntity.list,

    command({
      method: 'POST',
      path: '/issues',
      summary: "Put a problem on the team's list",
      permission: 'lo.issues.create',
      body: Shape({ title: Line(250), ...details, priority: Optional(Choice(issuePriorities)) }),
      status: 201,
      writes: issueEntity,
      response: issueEntity.Record,
      async handle({ body: { priority = 'medium', ...problem } }, work) {
        if (problem.rock_id) await work.load(goal, problem.rock_id);
        const issue_id = work.newId();
        await mention(work, issue_id, idsIn([problem.title, problem.description]));
        return recordOf(
          work,
          await work.start(issue, issue_id, raise, { ...problem, issue_id, priority, raised_by: actorOf(work) }),
        );
      },
    }),

    command({
      ...onIssue,
      path: '/issues/:id/resolve',
      summary: 'Record how an issue was solved, and at which meeting',
      body: Shape(ending),
      async handle({ params: { id }, body }, work) {
        await checkMeeting(work, body.meeting_id);
        const outcome = await work.execute(issue, id, resolve, body);
        await mention(work, id, idsIn(body.resolution));
        return recordOf(work, outcome);
      },
    }),

    command({
      ...onIssue,
      path: '/issues/:id/drop',
      summary: 'Take an issue off the list unsolved',
      handle: async ({ params }, work) => recordOf(work, await work.execute(issue, params.id, drop, undefined)),
    }),
  ],
};
