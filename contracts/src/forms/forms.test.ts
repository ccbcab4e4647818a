import { describe, expect, test } from 'vitest';
import {
  evaluate,
  holds,
  looksSensitive,
  modelFor,
  problemsWithCondition,
  problemWithDefinition,
  problemWithValue,
} from './index.ts';

const field = (field_key, field_type, more) => ({ field_key, field_label: field_key, field_type, ...more });
const is = (name, value) => ({ field: name, operator: 'equals', value });

describe('conditions', () => {
  const values = {
    amount: 9.5,
    limit: 10,
    day: '2026-03-10',
    at: '2026-03-10T12:00:00.000Z',
    kind: 'cash',
    tags: ['a'],
    blank: ' ',
    terms: { days: 0 },
  };

  test.each([
    ['amount', 'greater_than', 10, false],
    ['amount', 'at_least', 9.5, true],
    ['amount', 'less_than', '10', false],
    ['day', 'at_most', '2026-03-10', true],
    ['at', 'equals', '2026-03-10T05:00:00-07:00', true],
    ['kind', 'not_equals', 'cash', false],
    ['kind', 'is_one_of', ['card', 'cash'], true],
    ['kind', 'contains', 'AS', true],
    ['tags', 'contains', 'b', false],
    ['terms.days', 'is_present', undefined, true],
    ['blank', 'is_absent', undefined, true],
    ['constructor', 'is_present', undefined, false],
    ['other', 'at_most', 5, false],
  ])('%s %s %s is %s', (name, operator, value, expected) =>
    expect(holds({ field: name, operator, value }, values)).toBe(expected),
  );

  test('groups nest, and a field can be compared with another', () => {
    const [yes, no] = [{ field: 'amount', operator: 'less_than', other_field: 'limit' }, is('kind', 'card')];
    const conditions = [{}, { all: [yes, no] }, { any: [no, { all: [yes, yes] }] }, { all: [yes], any: [no] }];
    expect(conditions.map((each) => holds(each, values))).toEqual([true, false, true, false]);
  });

  test.each([
    [is('nmae', 'x'), 'field'],
    [{ field: 'name' }, 'operator'],
    [is('age', '3'), 'value'],
    [is('kind', 'c'), 'value'],
    [{ field: 'name', operator: 'at_least', value: 'a' }, 'operator'],
    [{ field: 'age', operator: 'equals', other_field: 'gone' }, 'other_field'],
    [{ field: 'age', operator: 'is_one_of', value: 3 }, 'value'],
  ])('%j could never hold, because of its %s', (test, part) => {
    const fields = [
      field('name', 'text'),
      field('age', 'number'),
      field('kind', 'select', { options: [{ value: 'a', label: 'A' }] }),
    ];
    const problems = problemsWithCondition(
      { any: [is('age', 3), test] },
      'if',
      new Map(fields.map((each) => [each.field_key, each])),
      () => 'is unknown',
    );
    expect(problems.map((each) => each.field)).toEqual([`if.any.1.${part}`]);
  });
});

describe('values', () => {
  const options = [
    { value: 'a', label: 'A' },
    { value: 'old', label: 'Old', is_active: false },
  ];

  test.each([
    ['text', { minLength: 2, maxLength: 2 }, '😀é', undefined],
    ['text', { maxLength: 2 }, 'abc', 'must have at most 2 characters'],
    ['text', { pattern: '^[A-Z]+$' }, 'AB\n', 'is not in the expected form'],
    ['text', {}, 5, 'must be text'],
    ['number', { min: 0, decimals: 2 }, 1.15, undefined],
    ['number', { decimals: 2 }, 1.005, 'must have at most 2 decimals'],
    ['number', { max: 1 }, 2, 'must be at most 1'],
    ['number', {}, '1', 'must be a number'],
    ['boolean', {}, 'true', 'must be true or false'],
    ['date', {}, '2026-02-30', 'must be a day that exists, written YYYY-MM-DD'],
    ['date', { minDate: '2026-01-02' }, '2026-01-01', 'must not be before 2026-01-02'],
    ['select', {}, 'old', 'must be one of a'],
    ['select', { allowOther: true }, 'z', undefined],
    ['multi_select', {}, ['a', 'a'], 'has a choice twice'],
    ['multi_select', {}, 'a', 'must be a list'],
  ])('a %s field with %j says of %j: %s', (type, validation_rules, value, expected) =>
    expect(problemWithValue(field('f', type, { validation_rules, options }), value)).toBe(expected),
  );

  test('a pattern that would backtrack for longer than the universe has left gets its answer', () =>
    expect(
      problemWithValue(field('f', 'text', { validation_rules: { pattern: '^(a+)+$' } }), `${'a'.repeat(4999)}!`),
    ).toBe('is not in the expected form'));

  test.each([
    [field('f', 'text', { validation_rules: { pattern: '(a)\\1' } }), 'validation_rules.pattern'],
    [field('f', 'text', { validation_rules: { pattern: '(a{100}){10}' } }), 'validation_rules.pattern'],
    [field('f', 'text', { validation_rules: { min: 1 } }), 'validation_rules.min'],
    [field('f', 'number', { validation_rules: { min: 2, max: 1 } }), 'validation_rules'],
    [field('f', 'select'), 'options'],
    [field('f', 'boolean', { default_value: 1 }), 'default_value'],
    [field('constructor', 'text'), 'field_key'],
  ])('%j is refused for its %s', (definition, part) => expect(problemWithDefinition(definition)[0]).toBe(part));

  test.each([
    ['219-09-9999', '', true],
    ['see 219 09 9999.', '', true],
    ['２１９－０９－９９９９', '', true],
    ['219099999', 'ssn', true],
    ['SSN 219099999', '', true],
    ['219099999', 'pco_id', false],
    ['602-555-0142', '', false],
    ['85201-1234', '', false],
    ['000-12-3456', '', false],
    ['4111 1111 1111 1111', '', true],
    ['card:4111111111111111', '', true],
    ['3782-822463-10005', '', true],
    ['4111111111111112', '', false],
    ['2026-03-10', '', false],
  ])('%s, under the label "%s", looks sensitive: %s', (text, label, expected) =>
    expect(looksSensitive(text, label)).toBe(expected),
  );
});

describe('precedence', () => {
  const name = 'custom_fields.phone';
  const [yes, no] = [is('kind', 'a'), is('kind', 'b')];
  const layout = (view_context, placed, applicable_roles) => ({
    layout_name: 'L',
    view_context,
    applicable_roles,
    sections: [{ section_name: 'S', fields: [{ field_name: name, ...placed }] }],
  });
  function stateOf({ definition, config, rules = {}, layouts = [] }) {
    const configuration = {
      custom_fields: [field('phone', 'text', definition)],
      field_configs: config ? [{ field_name: name, ...config }] : [],
      rules: Object.entries(rules).map(([rule_type, conditions]) => ({ field_name: name, rule_type, conditions })),
      layouts,
    };
    const state = evaluate(modelFor([field('kind', 'text')], configuration, ['staff']), { kind: 'a' }).states.get(name);
    return !state
      ? 'kept from them'
      : !state.isVisible
        ? 'hidden'
        : !state.isEditable
          ? 'read-only'
          : state.isRequired
            ? 'required'
            : 'optional';
  }

  test.each([
    ['the definition', { definition: { is_required: true } }, 'required'],
    [
      'its configuration over the definition',
      { definition: { is_required: true }, config: { is_required: false } },
      'optional',
    ],
    ['a rule over the configuration', { config: { is_required: false }, rules: { required_if: yes } }, 'required'],
    [
      'the configuration where the rule does not hold',
      { config: { is_required: true }, rules: { required_if: no } },
      'required',
    ],
    ['base visibility', { config: { is_visible: false, is_required: true } }, 'hidden'],
    ['a simple condition over base visibility', { config: { is_visible: false, show_if: yes } }, 'optional'],
    ['hide_if over show_if', { config: { show_if: yes, hide_if: yes } }, 'hidden'],
    ['a rule over a simple condition', { config: { show_if: yes }, rules: { hide_if: yes } }, 'hidden'],
    ['a rule that does not show', { rules: { show_if: no } }, 'hidden'],
    [
      'a role over any condition',
      {
        config: { show_if: yes },
        rules: { show_if: yes },
        layouts: [layout('list', { visible_to_roles: ['finance'] })],
      },
      'kept from them',
    ],
    [
      "a role's own layout over everyone's",
      { layouts: [layout('detail', { visible_to_roles: [] }), layout('detail', {}, ['staff'])] },
      'optional',
    ],
    ["not another role's layout", { layouts: [layout('detail', { visible_to_roles: [] }, ['finance'])] }, 'optional'],
    ['who may edit', { config: { is_required: true, editable_by_roles: ['finance'] } }, 'read-only'],
  ])('%s', (_, given, expected) => expect(stateOf(given)).toBe(expected));

  test('a cross-field rule gives its own message', () => {
    const conditions = { field: 'until', operator: 'less_than', other_field: 'from' };
    const rules = [
      { field_name: 'until', rule_type: 'invalid_if', conditions, message: 'must not be before the start' },
    ];
    const model = modelFor(
      [field('from', 'date'), field('until', 'date')],
      { custom_fields: [], field_configs: [], layouts: [], rules },
      [],
    );
    expect(
      ['2026-03-09', '2026-03-10', undefined].map((until) => evaluate(model, { from: '2026-03-10', until }).problems),
    ).toEqual([[{ field: 'until', problem: 'must not be before the start' }], [], []]);
  });
});
