import { holds, isEmpty, valueAt } from './condition.ts';
import type { FieldRule, FormModel, ModelField } from './shapes.ts';
import { problemWithValue } from './values.ts';

export interface FieldState {
  readonly isVisible: boolean;
  readonly isRequired: boolean;
  readonly isEditable: boolean;
}

export interface FieldProblem {
  readonly field: string;
  /** Follows the field's name in a sentence. It never repeats the value. */
  readonly problem: string;
}

export interface Evaluation {
  readonly states: ReadonlyMap<string, FieldState>;
  readonly problems: readonly FieldProblem[];
}

/** A rule that hides comes first, then the field's own conditions, then its setting. Roles were applied by `modelFor`. */
function stateOf(field: ModelField, rules: readonly FieldRule[], values: unknown): FieldState {
  const { show_if, hide_if, is_visible = true, is_required = false, is_editable = true } = field;
  const any = (type: FieldRule['rule_type'], outcome = true) =>
    rules.some(({ rule_type, conditions }) => rule_type === type && holds(conditions, values) === outcome);
  const byItself =
    show_if || hide_if ? (!show_if || holds(show_if, values)) && !(hide_if && holds(hide_if, values)) : is_visible;
  const isVisible = !any('hide_if') && !any('show_if', false) && byItself;
  // Nobody is asked for what they cannot see or change.
  return {
    isVisible,
    isEditable: is_editable,
    isRequired: isVisible && is_editable && (any('required_if') || is_required),
  };
}

/** What to show, and what is wrong. A form runs this on every change, and the server on every write. */
export function evaluate({ fields, rules }: FormModel, values: unknown): Evaluation {
  const states = new Map<string, FieldState>();
  const problems: FieldProblem[] = [];
  for (const field of fields) {
    const { field_name: name } = field;
    const own = rules.filter(({ field_name }) => field_name === name);
    const state = stateOf(field, own, values);
    states.set(name, state);
    const value = valueAt(values, name);
    const broken = own.find(({ rule_type, conditions }) => rule_type === 'invalid_if' && holds(conditions, values));
    const problem =
      (isEmpty(value) && state.isRequired ? 'is required' : undefined) ??
      (value === undefined || value === null || field.is_built_in ? undefined : problemWithValue(field, value)) ??
      (broken && state.isVisible ? (broken.message ?? 'does not fit the other fields') : undefined);
    if (problem) problems.push({ field: name, problem });
  }
  return { states, problems };
}
