import {
  ById,
  Choice,
  Id,
  Instant,
  Key,
  Label,
  Page,
  paging,
  pfSlaBreached,
  pfSlaWarningTriggered,
  Shape,
  Version,
} from '@hearth/contracts';
import { type Feature, fromJson, type Member, notice, pageOf, plain, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { announce } from '../configuration/announce.ts';
import { listen } from '../dispatch/listeners.ts';
import { query, route, stateView } from '../toolkit.ts';
import { checkDefinition, Definition, definition, saved } from './definition.ts';
import { type Instance, instance } from './instance.ts';
import { checkSla, clock } from './tracking.ts';

const statuses = ['running', 'at_risk', 'breached', 'met', 'missed'] as const;

function statusOf({ completedAt, deadlineAt, escalationLevel, warnedLevel }: Instance): (typeof statuses)[number] {
  if (completedAt) return completedAt <= deadlineAt ? 'met' : 'missed';
  return escalationLevel !== undefined ? 'breached' : warnedLevel > 0 ? 'at_risk' : 'running';
}

const DefinitionResponse = Shape({ sla_definition_id: Id, ...Definition.properties, version: Version });

const InstanceResponse = Shape({
  sla_instance_id: Id,
  sla_definition_id: Id,
  target_entity_type: Key,
  target_entity_id: Id,
  status: Label(statuses),
  started_at: Instant,
  deadline_at: Instant,
  completed_at: Type.Optional(Instant),
});

async function save(work: Work, id: string, sla: Definition, author: Member) {
  checkDefinition(sla, author);
  const { version } = await work.append(definition, id, saved(sla));
  await listen(work, { id, kind: 'sla', selectors: [sla.starts_on, ...sla.stops_on].map(({ event }) => event) });
  await announce(work, 'sla', id);
  return { sla_definition_id: id, ...sla, version };
}

const saving = { permission: 'pf.slas.manage', body: Definition, response: DefinitionResponse } as const;
const told = { link: '/pf/sla-instances', to: { permission: 'pf.slas.manage' } } as const;

export const slas: Feature = {
  aggregates: [definition, clock, instance],
  jobs: [checkSla],
  notices: [
    notice(pfSlaWarningTriggered, {
      ...told,
      title: 'A deadline is near: {warning_level}% of the time for a {target_entity_type} is used',
    }),
    notice(pfSlaBreached, { ...told, title: 'A {target_entity_type} has missed its deadline', priority: 'high' }),
  ],
  views: [
    stateView('sla_definitions', definition, (state, sla_definition_id) => [
      { sla_definition_id, name: state.name, definition: state },
    ]),
    stateView('sla_instances', instance, (state) => [
      {
        sla_instance_id: state.id,
        sla_definition_id: state.definitionId,
        target_entity_type: state.entityType,
        target_entity_id: state.entityId,
        status: statusOf(state),
        started_at: state.startedAt,
        deadline_at: state.deadlineAt,
        completed_at: state.completedAt,
      },
    ]),
  ],
  routes: [
    route({
      ...saving,
      method: 'POST',
      path: '/sla-definitions',
      summary: 'Define a time limit that one event starts and another stops',
      status: 201,
      handle: ({ body }, { member, transact }) => transact((work) => save(work, work.newId(), body, member)),
    }),

    route({
      ...saving,
      method: 'PUT',
      path: '/sla-definitions/:id',
      summary: 'Replace a definition. Clocks that are running keep their deadlines',
      params: ById,
      target: definition,
      handle: ({ params: { id }, body }, { member, transact }) =>
        transact((work) => work.load(definition, id).then(() => save(work, id, body, member))),
    }),

    query({
      path: '/sla-definitions',
      summary: 'List SLA definitions',
      permission: 'pf.slas.view',
      query: Shape(paging),
      response: Page({ sla_definitions: Type.Array(DefinitionResponse) }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const rows = await db.sla_definitions.findMany({
          orderBy: [{ name: 'asc' }, { sla_definition_id: 'asc' }],
          ...window,
        });
        return {
          sla_definitions: rows.map((row) => ({ ...row, ...fromJson(Definition, row.definition) })),
          ...counts(await db.sla_definitions.count()),
        };
      },
    }),

    query({
      path: '/sla-instances',
      summary: 'List clocks, latest deadline first',
      permission: 'pf.slas.view',
      query: Shape({
        sla_definition_id: Type.Optional(Id),
        target_entity_id: Type.Optional(Id),
        status: Type.Optional(Choice(statuses)),
        ...paging,
      }),
      response: Page({ sla_instances: Type.Array(InstanceResponse) }),
      async handle({ query: { page, page_size, ...where } }, db) {
        const { window, counts } = pageOf({ page, page_size });
        const rows = await db.sla_instances.findMany({
          where,
          orderBy: [{ deadline_at: 'desc' }, { sla_instance_id: 'desc' }],
          ...window,
        });
        return { sla_instances: rows.map(plain), ...counts(await db.sla_instances.count({ where })) };
      },
    }),
  ],
};
