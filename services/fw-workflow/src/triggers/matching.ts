import { holds, isSelected } from '@hearth/contracts';
import type { Work } from '@hearth/platform';
import { submission } from '../forms/submission.ts';
import type { Values } from '../shapes.ts';
import { formIdOf, selectorOf, type Trigger } from '../workflows/workflow.ts';

function isAbout(trigger: Trigger, event: string, payload: Values): boolean {
  if (!isSelected(selectorOf(trigger) ?? '', event, payload)) return false;
  if (formIdOf(trigger) && formIdOf(trigger) !== payload.form_id) return false;
  if (trigger.type !== 'field_changed') return true;
  const { changed_fields, entity_type } = payload;
  return entity_type === trigger.entity_type && Array.isArray(changed_fields) && changed_fields.includes(trigger.field);
}

export const passesFilter = (trigger: Trigger, data: Values) =>
  holds(('condition' in trigger && trigger.condition) || {}, data);

/** What the steps see as `trigger`, if the event is one that the trigger stands for. */
export async function matchOf(
  { find }: Work,
  trigger: Trigger,
  event: string,
  payload: Values,
): Promise<Values | undefined> {
  if (!isAbout(trigger, event, payload)) return undefined;
  if (!formIdOf(trigger)) return passesFilter(trigger, payload) ? payload : undefined;
  const state = await find(submission, String(payload.submission_id));
  // As they were at that event, whatever has been changed since. They are missing after an erasure.
  const answers = state?.revisions[Number(payload.revision) - 1];
  const data = { ...payload, answers, about_id: state?.aboutId };
  return answers && passesFilter(trigger, data) ? data : undefined;
}
