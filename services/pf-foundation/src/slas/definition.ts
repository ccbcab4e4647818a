import { ConditionShape, EventSelector, findEvent, Key, Line, outline, Shape, testsIn } from '@hearth/contracts';
import { aggregate, checkSelector, internal, invalid, isNotAmong, type Member } from '@hearth/platform';
import { type Static, Type } from 'typebox';

const { Optional } = Type;

const Moment = Shape({ event: EventSelector, id_field: Key, condition: Optional(ConditionShape) });
export type Moment = Static<typeof Moment>;

const Minutes = Type.Integer({ minimum: 1, maximum: 1_051_200 });

export const Definition = Shape({
  name: Line(200),
  target_entity_type: Key,
  starts_on: Moment,
  stops_on: Type.Array(Moment, { minItems: 1, maxItems: 10 }),
  target_minutes: Minutes,
  warning_levels: Optional(
    Type.Array(Type.Integer({ minimum: 1, maximum: 99 }), { maxItems: 5, uniqueItems: true, default: [75, 90] }),
  ),
  escalation_minutes: Optional(Type.Array(Minutes, { maxItems: 5, uniqueItems: true })),
  is_active: Optional(
    Type.Boolean({ default: true, description: 'If not, no new clock starts. Those that run still stop.' }),
  ),
});
export type Definition = Static<typeof Definition>;

export const saved = internal('pf_sla_defined').of<Definition>();

export const definition = aggregate<Definition>('sla_definition', { notFound: 'SLA_NOT_FOUND' }).startsWith(
  saved,
  ({ data }) => data,
);

function checkMoment(at: string, { event, id_field, condition = {} }: Moment, author: Member): void {
  checkSelector(`${at}.event`, event, author);
  const contract = findEvent(event);
  if (!contract) throw invalid([{ field: `${at}.event`, problem: 'must be one event, not a pattern' }]);
  const fields = outline(contract.fields);
  const ids = fields.filter(({ type }) => type.kind === 'uuid').map(({ path }) => path);
  if (!ids.includes(id_field))
    throw invalid([{ field: `${at}.id_field`, problem: isNotAmong(id_field, ids, `an id in ${contract.name}`) }]);
  const paths = fields.map(({ path }) => path.replace(/\[\]$/, ''));
  for (const [place, { field = '', other_field = field, operator }] of testsIn(condition, `${at}.condition`)) {
    const unknown = [field, other_field].find((name) => !paths.includes(name));
    if (unknown !== undefined)
      throw invalid([{ field: `${place}.field`, problem: isNotAmong(unknown, paths, `a field of ${contract.name}`) }]);
    if (!operator) throw invalid([{ field: `${place}.operator`, problem: 'is required' }]);
  }
}

export function checkDefinition({ starts_on, stops_on }: Definition, author: Member): void {
  checkMoment('starts_on', starts_on, author);
  for (const [index, moment] of stops_on.entries()) checkMoment(`stops_on.${index}`, moment, author);
}
