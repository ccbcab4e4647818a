import { Choice, ConditionShape, EventSelector, FieldPath, Id, Key, Line, Shape } from '@hearth/contracts';
import { type Static, type TProperties, Type } from 'typebox';
import { priorities } from '../approvals/views.ts';
import { Expression } from '../language/feel.ts';
import { Template } from '../language/templates.ts';
import { HttpRequest } from '../outside/request.ts';
import { TableQuery } from '../queries/table-query.ts';
import { JsonObject, Name, People, Tagged, Whole } from '../shapes.ts';

const { Optional } = Type;

/** Two years. */
export const MAX_WAIT_MINUTES = 731 * 24 * 60;
export const Minutes = Whole(1, MAX_WAIT_MINUTES);

const Edge = Shape({ step: Name, on: Optional(Name) });

const step = <const Kind extends string, P extends TProperties>(type: Kind, properties: P) =>
  Shape({
    type: Choice([type]),
    id: Name,
    name: Optional(Line(100)),
    /** Left out: the step before this one. Empty: the trigger. */
    after: Optional(Type.Array(Edge, { maxItems: 20 })),
    ...properties,
  });

/** A step that `undoes` another is outside the graph, and runs only if the execution fails after that one. */
const effect = <const Kind extends string, P extends TProperties>(type: Kind, properties: P) =>
  step(type, { ...properties, undoes: Optional(Name) });

const test = { condition: Optional(ConditionShape), expression: Optional(Expression) };

export const Step = Tagged([
  step('condition', test),
  step('branch', { cases: Type.Array(Shape({ name: Name, ...test }), { minItems: 1, maxItems: 10 }) }),
  step('set', { variables: Type.Array(Shape({ name: Name, expression: Expression }), { minItems: 1, maxItems: 20 }) }),
  step('decision', { table_id: Id, table_version: Optional(Whole(1, 1_000_000)), facts: JsonObject }),
  step('wait', { minutes: Optional(Minutes), until: Optional(Template(200)) }),
  step('wait_for_event', { event: EventSelector, field: FieldPath, equals: Template(200), timeout_minutes: Minutes }),
  step('approval', {
    chain_id: Id,
    title: Template(200),
    amount: Optional(Template(200)),
    priority: Optional(Choice(priorities)),
  }),
  effect('notify', {
    title: Optional(Template(200)),
    message: Template(2000),
    ...People.properties,
    /** Gives one more user's id. */
    to_user: Optional(Template(200)),
  }),
  effect('email', { to: Template(254), subject: Template(200), text: Template(10_000) }),
  effect('http', HttpRequest.properties),
  effect('command', {
    operation: Type.String({ maxLength: 200, examples: ['POST /rh/episodes/{id}/discharge'] }),
    path: Optional(JsonObject),
    body: Optional(JsonObject),
  }),
  step('query', { table_name: Key, ...TableQuery.properties }),
]);
export type Step = Static<typeof Step>;
export type StepOf<Kind extends Step['type']> = Extract<Step, { type: Kind }>;

export type PureStep = StepOf<'condition' | 'branch' | 'set' | 'decision'>;
/** What a job does, as it reaches outside this service. */
export type EffectStep = StepOf<'notify' | 'email' | 'http' | 'command' | 'query'>;

const PURE: readonly Step['type'][] = ['condition', 'branch', 'set', 'decision'];
export const EFFECTS: readonly Step['type'][] = ['notify', 'email', 'http', 'command', 'query'];

export const isPure = (each: Step): each is PureStep => PURE.includes(each.type);
export const isEffect = (each: Step): each is EffectStep => EFFECTS.includes(each.type);
export const undoneBy = (each: Step) => ('undoes' in each ? each.undoes : undefined);

/** How a step can end, besides `error`. An edge that names none follows the first. */
export function outcomesOf(each: Step): [string, ...string[]] {
  if (each.type === 'branch') return ['otherwise', ...each.cases.map(({ name }) => name)];
  if (each.type === 'condition') return ['true', 'false'];
  if (each.type === 'wait_for_event') return ['received', 'timeout'];
  return each.type === 'approval' ? ['approved', 'rejected'] : ['done'];
}
