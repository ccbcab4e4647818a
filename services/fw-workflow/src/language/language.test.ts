import { findEvent } from '@hearth/contracts';
import { describe, expect, test } from 'vitest';
import { isTrue, passes, readExpression, valueOf } from './feel.ts';
import { knownFields, problemsWithCondition } from './known.ts';
import { fillJson, fillLine, fillText, fillUrl, readTemplate } from './templates.ts';
import { withinTime } from './time-limit.ts';

const scope = { trigger: { amount: 19.99, day: '2026-01-31', name: 'A/B & {{ now }}', tags: ['x', 'y'] }, now: 'noon' };
const refusedWith = (code) => expect.objectContaining({ code });

describe('expressions', () => {
  test.each([
    ['trigger.amount * 3', 59.97],
    ['date(trigger.day) + duration("P1D")', '2026-02-01'],
    ['if list contains(trigger.tags, "y") then upper case(trigger.tags[1]) else null', 'X'],
    ['trigger.constructor', null],
  ])('%s is %j', (text, value) =>
    expect([readExpression(text).problem, valueOf(text, scope)]).toEqual([undefined, value]),
  );

  test.each([
    ['for i in 1..999999999 return i', 'uses a part of FEEL that is not allowed (ForExpression)'],
    ['some x in a satisfies x', 'uses a part of FEEL that is not allowed (QuantifiedExpression)'],
    ['function(f) f(f)', 'uses a part of FEEL that is not allowed (FunctionDefinition)'],
    ['{a: 1}', 'uses a part of FEEL that is not allowed (Context)'],
    ['matches(a, "(a+)+$")', 'calls matches, which is not an allowed function'],
    ['cout(a)', 'calls cout, which is not an allowed function (did you mean count?)'],
    ['1 +', 'is not valid FEEL at character 4'],
  ])('%s is refused', (text, problem) => expect(readExpression(text).problem).toBe(problem));

  test('the paths that one reads are found, but not the fields of an item', () =>
    expect(readExpression('count(steps.q.data[status = "x"]) > vars.least').paths).toEqual([
      ['steps', 'q', 'data'],
      ['vars', 'least'],
    ]));

  test('a missing value is not true, and a number is no answer', () => {
    expect(isTrue('trigger.missing > 1', scope)).toBe(false);
    expect(() => isTrue('1', scope)).toThrow(refusedWith('EXPRESSION_FAILED'));
  });

  test('a test that names its input holds only if it is true', () =>
    expect([passes('? = true', false, {}), passes('? = true', true, {}), passes('"?"', '?', {})]).toEqual([
      false,
      true,
      true,
    ]));

  test('one that is allowed but would take hours is stopped', () => {
    const list = Array.from({ length: 200 }, (_, index) => index);
    const text = 'count(l[count(l[count(l[count(l[count(l[item > 0]) > item]) > item]) > item]) > item])';
    expect(readExpression(text).problem).toBeUndefined();
    expect(() => withinTime(() => valueOf(text, { l: list }))).toThrow(refusedWith('EXPRESSION_TOO_SLOW'));
    expect(withinTime(() => valueOf('1 + 1', {}))).toBe(2);
  });
});

describe('templates', () => {
  test('a value is never read as a template, and only own fields are seen', () =>
    expect(fillText('{{ trigger.name }}|{{ trigger.constructor }}', scope)).toBe('A/B & {{ now }}|'));

  test('a whole-text reference keeps its type, and a missing one is left out', () =>
    expect(
      fillJson(
        {
          a: '{{ trigger.amount }}',
          b: ['{{trigger.tags}}'],
          c: '${{ trigger.amount }}',
          d: '{{ trigger.no }}',
          e: '{{ trigger.tags.size }}',
        },
        scope,
      ),
    ).toStrictEqual({
      a: 19.99,
      b: [['x', 'y']],
      c: '$19.99',
      e: 2,
    }));

  test('a value in an address is encoded, and may not be missing or climb', () => {
    expect(fillUrl('https://a.example/{{ trigger.name }}', scope)).toBe(
      'https://a.example/A%2FB%20%26%20%7B%7B%20now%20%7D%7D',
    );
    for (const id of [undefined, '..'])
      expect(() => fillUrl('https://a.example/{{ id }}', { id })).toThrow(refusedWith('TEMPLATE_FAILED'));
  });

  test('a subject is one line', () => expect(fillLine('Hi {{ a }}', { a: 'x\r\nBcc: y' })).toBe('Hi x Bcc: y'));

  test.each([
    '{% include "package.json" %}',
    '{% render "a" %}',
    '{{ a | where_exp: "b", "c" }}',
    '{{ a | upcse }}',
    '{{ a',
  ])('%s is refused', (text) => expect(readTemplate(text).problem).toMatch(/^is not a valid template/));

  test('one that would fill the memory is stopped', () =>
    expect(() => fillText('{% for i in (1..999999999) %}x{% endfor %}', {})).toThrow(refusedWith('TEMPLATE_FAILED')));
});

test.each([
  [{ field: 'payment_amont', operator: 'equals', value: 1 }, 'field'],
  [{ field: 'constructor', operator: 'is_present' }, 'field'],
  [{ field: 'payment_amount', operator: 'equals', value: '1' }, 'value'],
  [{ field: 'payment_amount', operator: 'equals' }, 'value'],
  [{ field: 'payment_method', operator: 'is_one_of', value: ['cash', 'Card'] }, 'value'],
  [{ field: 'payment_method', operator: 'at_least', value: 'cash' }, 'operator'],
  [{ field: 'payment_date', operator: 'at_least', value: '2026-02-30' }, 'value'],
  [{ field: 'payment_amount', operator: 'at_least', other_field: 'balance' }, 'other_field'],
])('the test %j could never hold, and is refused', (condition, part) =>
  expect(
    problemsWithCondition('c', { any: [condition] }, knownFields(findEvent('payment_received').fields)).map(
      ({ field }) => field,
    ),
  ).toEqual([`c.any.0.${part}`]),
);
