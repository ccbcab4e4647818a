import {
  ById,
  Choice,
  complianceDeadlineApproaching,
  Id,
  IsoDate,
  Label,
  Line,
  nonComplianceDetected,
  rhSignificantEventInvestigationCompleted,
  Shape,
  Text,
  Version,
} from '@hearth/contracts';
import {
  addDays,
  bySite,
  derivedId,
  type Feature,
  mention,
  notice,
  plainRows,
  recordOf,
  startOfDay,
  timeZoneOf,
  todayAt,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { residence } from '../residences/residence.ts';
import { significantEvent } from '../significant-events/significant-event.ts';
import { collection, command, react, stateView, timer } from '../toolkit.ts';
import {
  add,
  lapse,
  meet,
  REMINDER_DAYS,
  type Requirement,
  remind,
  reportBreach,
  requirement,
  requirementStatuses,
} from './requirement.ts';

const { Optional } = Type;

const todayFor = async (work: Work, id: string) => todayAt(work, (await work.load(requirement, id)).site_id);

const reviewing = (name: string, decide: typeof remind) =>
  timer<{ id: string; timesMet: number }>(name, async ({ id, timesMet }, work) =>
    work.execute(requirement, id, decide, { timesMet, today: await todayFor(work, id) }),
  );

const reminder = reviewing('remind_of_requirement', remind);
const deadline = reviewing('lapse_requirement', lapse);

async function watch(work: Work, { compliance_requirement_id: id, site_id, due_date, timesMet, status }: Requirement) {
  if (status === 'compliant') return;
  const timeZone = await timeZoneOf(work, site_id);
  work.schedule(reminder, { id, timesMet }, startOfDay(timeZone, addDays(due_date, -REMINDER_DAYS)));
  work.schedule(deadline, { id, timesMet }, startOfDay(timeZone, addDays(due_date, 1)));
}

/** What the action is stays with the event, which fewer people may read. */
export const trackCorrectiveAction = react(rhSignificantEventInvestigationCompleted, async ({ payload }, work) => {
  const { significant_event_id, investigation_id } = payload;
  const event = await work.load(significantEvent, significant_event_id);
  const { action_due_date: due_date, residence_id, site_id } = event;
  if (!due_date) return;
  const id = derivedId(investigation_id, 'corrective action');
  const title = 'Corrective action after a significant event';
  const duty = { title, due_date, residence_id, site_id, significant_event_id, today: due_date };
  const { state, events } = await work.start(requirement, id, add, duty);
  if (events.length === 0) return;
  await mention(work, id, [event.resident_profile_id, ...event.involved_resident_profile_ids]);
  await watch(work, state);
});

const duty = {
  title: Line(200),
  residence_id: Optional(Id),
  due_date: IsoDate,
  repeat_months: Optional(Type.Integer({ minimum: 1, maximum: 60 })),
};

const requirementEntity = collection(
  Shape({
    compliance_requirement_id: Id,
    organization_id: Id,
    ...duty,
    significant_event_id: Optional(Id),
    status: Label(requirementStatuses),
    last_met_on: Optional(IsoDate),
    evidence: Optional(Text(2000)),
    non_compliance_reason: Optional(Line(500)),
    version: Version,
  }),
  {
    type: 'rh_compliance_requirement',
    label: 'Compliance requirement',
    path: '/compliance-requirements',
    idField: 'compliance_requirement_id',
    notFound: 'HOUSE_REQUIREMENT_NOT_FOUND',
    permissions: { view: 'rh.compliance.view', update: 'rh.compliance.update' },
    isSiteAware: true,
    table: (db) => db.compliance_requirements,
    present: plainRows,
    list: {
      summary: 'List compliance requirements, soonest first',
      filters: { residence_id: Id, status: Choice(requirementStatuses) },
      orderBy: [{ due_date: 'asc' }],
    },
  },
);

const writing = { method: 'POST', writes: requirementEntity, response: requirementEntity.Record } as const;
const ofRequirement = { ...writing, permission: 'rh.compliance.update', params: ById, target: requirement } as const;
const told = {
  link: '/rh/compliance-requirements/{compliance_requirement_id}',
  to: { permission: 'rh.compliance.update' },
} as const;

export const compliance: Feature = {
  aggregates: [requirement],
  views: [stateView('compliance_requirements', requirement, (state) => [state])],
  entities: [requirementEntity],
  jobs: [reminder, deadline],
  notices: [
    notice(complianceDeadlineApproaching, { title: 'A compliance requirement is due on {due_date}', ...told }),
    notice(nonComplianceDetected, { title: 'A compliance requirement is not met', priority: 'high', ...told }),
  ],
  routes: bySite(
    requirementEntity.list,
    command({
      ...writing,
      path: '/compliance-requirements',
      summary: 'Add a requirement for one residence or for all, once or every so many months',
      permission: 'rh.compliance.create',
      body: Shape(duty),
      status: 201,
      async handle({ body }, work) {
        const site_id = body.residence_id && (await work.load(residence, body.residence_id)).siteId;
        const outcome = await work.start(requirement, work.newId(), add, {
          ...body,
          site_id,
          today: await todayAt(work, site_id),
        });
        await watch(work, outcome.state);
        return recordOf(work, outcome);
      },
    }),

    command({
      ...ofRequirement,
      path: '/compliance-requirements/:id/meet',
      summary: 'Record that a requirement was met today',
      body: Shape({ evidence: Optional(Text(2000)) }),
      async handle({ params: { id }, body }, work) {
        const { timesMet } = await work.load(requirement, id);
        const outcome = await work.execute(requirement, id, meet, { ...body, today: await todayFor(work, id) });
        if (outcome.state.timesMet > timesMet) await watch(work, outcome.state);
        return recordOf(work, outcome);
      },
    }),

    command({
      ...ofRequirement,
      path: '/compliance-requirements/:id/report-breach',
      summary: 'Report that a requirement is not met, whatever its date',
      body: Shape({ reason: Line(500) }),
      handle: async ({ params, body }, work) =>
        recordOf(work, await work.execute(requirement, params.id, reportBreach, body.reason)),
    }),
  ),
};
