import { catalogue, EventSelector, findEvent, isPublished, outline, Shape } from '@hearth/contracts';
import { checkSelector, invalid, maySeeEventsOf } from '@hearth/platform';
import { Type } from 'typebox';
import { route, stateView } from '../toolkit.ts';
import { deprecated, deprecation, deprecationId, reinstated } from './deprecations.ts';

const { Optional } = Type;
const Text = Type.String();

export const deprecationView = stateView('event_deprecations', deprecation, ({ event, at, replacement }) => [
  { event_name: event, deprecated_at: at, replacement_event: replacement },
]);

function nameOf(field: string, selector: string): string {
  checkSelector(field, selector);
  const name = findEvent(selector)?.name;
  if (!name) throw invalid([{ field, problem: 'must be one event, not a pattern' }]);
  return name;
}

export const catalogueRoutes = [
  route({
    method: 'GET',
    path: '/trigger-events',
    summary: 'List the events that you can build workflows on, with their fields',
    permission: 'fw.workflows.view',
    response: Shape({
      trigger_events: Type.Array(
        Shape({
          event: Text,
          description: Text,
          publisher: Text,
          is_deprecated: Type.Boolean(),
          replacement_event: Optional(Text),
          fields: Type.Array(Shape({ path: Text, kind: Text, symbols: Optional(Type.Array(Text)) })),
        }),
      ),
    }),
    async handle(_, { read, member }) {
      const rows = await read((db) => db.event_deprecations.findMany({ where: { deprecated_at: { not: null } } }));
      const usable = catalogue.filter(({ name, publisher }) => isPublished(name) && maySeeEventsOf(member, publisher));
      const trigger_events = usable.map(({ name, description, publisher, fields, replacedBy }) => {
        const row = rows.find(({ event_name }) => event_name === name);
        return {
          event: name,
          description,
          publisher,
          is_deprecated: Boolean(row ?? replacedBy),
          replacement_event: row?.replacement_event ?? replacedBy,
          fields: outline(fields)
            .filter(({ path }) => !path.includes('[].'))
            .map(({ path, type }) => ({
              path: path.replaceAll('[]', ''),
              kind: path.endsWith('[]') ? 'list' : type.kind,
              symbols: type.kind === 'enum' ? [...type.symbols] : undefined,
            })),
        };
      });
      return { trigger_events };
    },
  }),

  route({
    method: 'POST',
    path: '/event-deprecations',
    summary: 'Stop workflows from being saved with an event, or allow it again',
    permission: 'fw.workflows.admin',
    body: Shape({
      event_name: EventSelector,
      is_deprecated: Type.Boolean(),
      replacement_event: Optional(EventSelector),
    }),
    response: Shape({ event_name: Text, is_deprecated: Type.Boolean() }),
    handle: ({ body }, { transact, member }) =>
      transact(async ({ append, now }) => {
        const event_name = nameOf('event_name', body.event_name);
        const replacement_event = body.replacement_event && nameOf('replacement_event', body.replacement_event);
        const change = body.is_deprecated
          ? deprecated({ event_name, replacement_event, deprecated_at: now, deprecated_by: member.userId })
          : reinstated({ event: event_name });
        await append(deprecation, deprecationId(event_name), change);
        return { event_name, is_deprecated: body.is_deprecated };
      }),
  }),
];
