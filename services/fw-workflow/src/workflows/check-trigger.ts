import { can, declarations, eventsSelectedBy, findEvent, type Rights } from '@hearth/contracts';
import { checkSelector, isNotAmong, type Problem, refuse, type Work } from '@hearth/platform';
import { forms } from '../forms/form.ts';
import { type Known, knownAnswers, knownFields, lookUp, problemsWithCondition } from '../language/known.ts';
import { problemWithCron } from '../triggers/calendar.ts';
import { deprecation, deprecationId } from '../triggers/deprecations.ts';
import { formIdOf, selectorOf, type Trigger } from './workflow.ts';

export function need(rights: Rights, permission: string, field: string): void {
  if (!can(rights, permission)) throw refuse('ACCESS_DENIED', { field, permission });
}

const entityOf = (type: string | undefined) => declarations.entities.find(({ entity_type }) => entity_type === type);

/** Refuses a trigger that would show its author what they may not see. */
export function checkTriggerRights(trigger: Trigger, author: Rights): void {
  if (formIdOf(trigger)) return need(author, 'fw.submissions.read', 'trigger.form_id');
  const selector = selectorOf(trigger);
  if (selector) checkSelector('trigger.event', selector, author);
}

export async function problemsWithEvent({ find }: Work, field: string, selector: string): Promise<Problem[]> {
  const name = findEvent(selector)?.name;
  const { isDeprecated, replacement } = (name && (await find(deprecation, deprecationId(name)))) || {};
  return isDeprecated ? [{ field, problem: `is deprecated${replacement ? `; use ${replacement}` : ''}` }] : [];
}

/** For a pattern, the fields of any of its events. Only one event's field has a certain type. */
export function knownPayload(selector: string): Map<string, Known> {
  const [first, ...others] = eventsSelectedBy(selector).map(({ fields }) => knownFields(fields));
  if (first && others.length === 0) return first;
  return new Map([...(first ?? []), ...others.flatMap((each) => [...each])].map(([name]) => [name, 'open']));
}

function problemWithChange(trigger: Extract<Trigger, { type: 'field_changed' }>, answers: string[]): Problem[] {
  const { form_id, entity_type, field } = trigger;
  if ((form_id === undefined) === (entity_type === undefined))
    return [{ field: 'trigger.form_id', problem: 'or entity_type is required, not both' }];
  const names = form_id ? answers : entityOf(entity_type)?.fields.map(({ field_key }) => field_key);
  const types = declarations.entities.map((each) => each.entity_type);
  if (!names) return [{ field: 'trigger.entity_type', problem: isNotAmong(entity_type ?? '', types, 'an entity') }];
  const isKnown = names.includes(field) || (!form_id && field.startsWith('custom_fields.'));
  return isKnown ? [] : [{ field: 'trigger.field', problem: isNotAmong(field, names, 'one of its fields') }];
}

/** What is wrong with a trigger, and what it gives the steps. */
export async function checkTrigger(work: Work, trigger: Trigger, author: Rights) {
  checkTriggerRights(trigger, author);
  const [selector, formId] = [selectorOf(trigger), formIdOf(trigger)];
  const payload = selector ? knownPayload(selector) : undefined;
  const answers = knownAnswers(formId ? (await work.load(forms.head, formId)).definition.fields : []);
  if (formId) payload?.set('answers', answers).set('about_id', { kind: 'uuid' });
  const known: Known = payload ?? (trigger.type === 'schedule' ? new Map([['due_at', { kind: 'timestamp' }]]) : 'open');

  const problems = 'condition' in trigger ? problemsWithCondition('trigger.condition', trigger.condition, known) : [];
  if (selector) problems.push(...(await problemsWithEvent(work, 'trigger.event', selector)));
  if (trigger.type === 'field_changed') problems.push(...problemWithChange(trigger, [...answers.keys()]));
  const cronProblem = trigger.type === 'schedule' && problemWithCron(trigger.cron, work.now);
  if (cronProblem) problems.push({ field: 'trigger.cron', problem: cronProblem });
  if (trigger.type === 'date') {
    const { known: type, problem = 'must be a date or a time of one event' } = lookUp(
      known,
      trigger.date_field.split('.'),
    );
    const isDay = typeof type === 'object' && 'kind' in type && ['date', 'timestamp'].includes(type.kind);
    if (!isDay) problems.push({ field: 'trigger.date_field', problem });
  }
  return { problems, known };
}
