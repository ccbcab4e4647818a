import { Choice, ConditionShape, EventSelector, FieldPath, Id, Key, Line, Shape, Text } from '@hearth/contracts';
import { type Static, type TProperties, Type } from 'typebox';
import { versioned } from '../definitions/versioned.ts';
import { Template } from '../language/templates.ts';
import { Tagged, Whole } from '../shapes.ts';
import { Minutes, Step } from './steps.ts';

const { Optional } = Type;

const filtered = <const Kind extends string, P extends TProperties>(type: Kind, properties: P) =>
  Shape({ type: Choice([type]), ...properties, condition: Optional(ConditionShape) });

export const Trigger = Tagged([
  filtered('event', { event: EventSelector }),
  filtered('form_submitted', { form_id: Id }),
  filtered('form_updated', { form_id: Id }),
  filtered('field_changed', { form_id: Optional(Id), entity_type: Optional(Key), field: FieldPath }),
  filtered('date', {
    event: EventSelector,
    date_field: FieldPath,
    offset_days: Whole(-730, 730),
    hour: Optional(Whole(0, 23)),
  }),
  filtered('webhook', {}),
  Shape({ type: Choice(['schedule']), cron: Type.String({ maxLength: 100, examples: ['0 9 * * MON'] }) }),
  Shape({ type: Choice(['manual']) }),
]);
export type Trigger = Static<typeof Trigger>;

const Limit = Optional(Whole(1, 1000));

export const Workflow = Shape({
  name: Line(200),
  description: Optional(Text(2000)),
  trigger: Trigger,
  steps: Type.Array(Step, { minItems: 1, maxItems: 50 }),
  limits: Optional(
    Shape({
      max_concurrent: Limit,
      max_per_minute: Limit,
      key: Optional(Template(200)),
      max_concurrent_per_key: Limit,
      max_per_minute_per_key: Limit,
    }),
  ),
  deadline: Optional(
    Shape({
      minutes: Minutes,
      warning_percent: Optional(Whole(1, 99)),
      on_timeout: Optional(Choice(['fail', 'cancel', 'escalate'])),
    }),
  ),
});
export type Workflow = Static<typeof Workflow>;

/** A rule is a workflow that an event starts, and whose one step is a plain notification. */
export function isRule({ trigger, steps: [only, ...more], description, limits, deadline }: Workflow): boolean {
  const isPlain = only?.type === 'notify' && !(only.title ?? only.to_user ?? description ?? limits ?? deadline);
  return trigger.type === 'event' && isPlain && more.length === 0;
}

export const workflows = versioned<Workflow>('workflow', 'RULE_NOT_FOUND', (each) =>
  isRule(each) ? 'rule' : 'workflow',
);

/** The name, alias or pattern of the events that a trigger looks at. */
export function selectorOf(trigger: Trigger): string | undefined {
  if ('event' in trigger) return trigger.event;
  if (trigger.type === 'field_changed') return trigger.form_id ? 'form_updated' : 'pf_record_changed';
  return 'form_id' in trigger ? trigger.type : undefined;
}

export const formIdOf = (trigger: Trigger) => ('form_id' in trigger ? trigger.form_id : undefined);
