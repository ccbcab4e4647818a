import {
  ById,
  Choice,
  Id,
  IsoDate,
  incidentReported,
  Label,
  Shape,
  Version,
  WorkplaceIncidentDetails,
} from '@hearth/contracts';
import {
  about,
  actorOf,
  aggregate,
  type Feature,
  internal,
  knownSite,
  notice,
  plainRows,
  published,
  type Row,
  recordOf,
} from '@hearth/platform';
import { Type } from 'typebox';
import type { workplace_incidentsModel } from '../../prisma/generated/models.ts';
import { checkNear } from '../dates.ts';
import { employee } from '../employees/employee.ts';
import { collection, command, serviceRoute, stateView } from '../toolkit.ts';

const { Optional } = Type;

type Incident = Row<workplace_incidentsModel>;

const described = internal('hr_workplace_incident_described')
  .of<Omit<Incident, 'description'>>()
  .withPersonal<{ description: string }>();
const reported = published(incidentReported);

const incident = aggregate<Incident>('workplace_incident', {
  notFound: 'WORKPLACE_INCIDENT_NOT_FOUND',
  siteOf: ({ site_id }) => site_id,
})
  .startsWith(described, ({ data, personal }) => ({ ...data, ...personal }))
  .on(reported);

const types = ['accident', 'injury', 'safety_violation', 'property_damage', 'other'] as const;
const severities = ['minor', 'moderate', 'serious', 'critical'] as const;
const Description = Type.String({ minLength: 1, maxLength: 10_000 });
const whereabouts = { employee_id: Optional(Id), site_id: Optional(Id), incident_date: IsoDate };

const subjectOf = ({ employee_id, reported_by }: Pick<Incident, 'employee_id' | 'reported_by'>) =>
  employee_id ?? reported_by;

const incidentEntity = collection(
  Shape({
    workplace_incident_id: Id,
    organization_id: Id,
    ...whereabouts,
    incident_type: Label(types),
    severity: Label(severities),
    description: Optional(Description),
    reported_by: Id,
    version: Version,
  }),
  {
    type: 'hr_workplace_incident',
    label: 'Workplace incident',
    path: '/workplace-incidents',
    idField: 'workplace_incident_id',
    notFound: 'WORKPLACE_INCIDENT_NOT_FOUND',
    permissions: { view: 'hr.incidents.read', update: 'hr.incidents.update' },
    subjectOf,
    table: (db) => db.workplace_incidents,
    present: plainRows,
    list: {
      summary: 'List workplace incidents, latest first',
      filters: { employee_id: Id, site_id: Id, severity: Choice(severities) },
      orderBy: [{ incident_date: 'desc' }],
    },
  },
);

export const workplaceIncidents: Feature = {
  aggregates: [incident],
  views: [stateView('workplace_incidents', incident, (state) => [state])],
  entities: [incidentEntity],
  notices: [
    notice(incidentReported, {
      when: { field: 'severity', operator: 'is_one_of', value: ['serious', 'critical'] },
      title: 'A {severity} workplace incident was reported',
      link: '/hr/workplace-incidents',
      priority: 'high',
      to: { permission: 'hr.incidents.update' },
    }),
  ],
  routes: [
    incidentEntity.list,
    command({
      method: 'POST',
      path: '/workplace-incidents',
      summary: 'Report an incident at work. Governance follows it up',
      permission: 'hr.self.create',
      body: Shape({
        incident_type: Choice(types),
        severity: Choice(severities),
        ...whereabouts,
        description: Description,
      }),
      status: 201,
      writes: incidentEntity,
      response: incidentEntity.Record,
      async handle({ body: { description, ...facts } }, work) {
        const { employee_id, site_id, ...told } = facts;
        if (employee_id) await work.load(employee, employee_id);
        if (site_id) await work.load(knownSite, site_id);
        await checkNear(work, 'incident_date', facts.incident_date, 1, 0);
        const incident_id = work.newId();
        const all = { workplace_incident_id: incident_id, ...facts, reported_by: actorOf(work) };
        return recordOf(
          work,
          await work.append(
            incident,
            incident_id,
            described(all, about(subjectOf(all), { description })),
            reported({ incident_id, ...told }),
          ),
        );
      },
    }),

    serviceRoute({
      method: 'GET',
      path: '/service/workplace-incidents/:id',
      summary: 'Whom a workplace incident is about, and what happened',
      callers: ['gr'],
      params: ById,
      response: WorkplaceIncidentDetails,
      async handle({ params }, { inspect }) {
        const state = await inspect(({ load }) => load(incident, params.id));
        return { employee_id: subjectOf(state), description: state.description };
      },
    }),
  ],
};
