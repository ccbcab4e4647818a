import { isNotAmong, Refusal } from '@hearth/platform';
import { evaluate, parseExpression, parseUnaryTests, unaryTest } from 'feelin';
import { Type } from 'typebox';
import type { Values } from '../shapes.ts';
import type { Reading } from './known.ts';

export const Expression = Type.String({ minLength: 1, maxLength: 1000, description: 'In FEEL' });

// No function definition, loop, quantifier or context, and no function that takes a regular expression, multiplies a
// text or reads the clock. What is left gives the same answer for the same input.
const SYNTAX = new Set(
  `Expression UnaryTests Wildcard PositiveUnaryTests PositiveUnaryTest SimplePositiveUnaryTest Interval IfExpression
  Disjunction Conjunction Comparison CompareOp ArithmeticExpression ArithOp ParenthesizedExpression FilterExpression
  PathExpression PathName VariableName Identifier FunctionInvocation PositionalParameters List NumericLiteral
  StringLiteral BooleanLiteral DateTimeLiteral DateTimeConstructor AtLiteral`.split(/\s+/),
);

const FUNCTIONS = `not, number, string, substring, string length, upper case, lower case, substring before,
  substring after, contains, starts with, ends with, list contains, count, min, max, sum, mean, median, all, any,
  distinct values, decimal, floor, ceiling, abs, round half up, modulo, odd, even, day of week, day of year,
  month of year, week of year, years and months duration`.split(/,\s+/);

type Node = ReturnType<typeof parseExpression>['topNode'];

/** Inside `list[...]`, a name may be a field of the item. */
function isInFilter(node: Node): boolean {
  const { parent } = node;
  return parent !== null && ((parent.name === 'FilterExpression' && node.from > parent.from) || isInFilter(parent));
}

function read(text: string, parse: typeof parseExpression): Reading {
  const textOf = (node: Node | null) => text.slice(node?.from, node?.to).replace(/\s+/g, ' ');
  const paths: string[][] = [];
  const cursor = parse(text, {}, undefined).cursor();
  do {
    const { node } = cursor;
    if (node.type.isError) return { paths, problem: `is not valid FEEL at character ${node.from + 1}` };
    if (/^[A-Z]/.test(node.name) && !SYNTAX.has(node.name))
      return { paths, problem: `uses a part of FEEL that is not allowed (${node.name})` };
    if (node.name === 'FunctionInvocation' && !FUNCTIONS.includes(textOf(node.firstChild))) {
      const name = textOf(node.firstChild).slice(0, 64);
      return { paths, problem: `calls ${name}, which ${isNotAmong(name, FUNCTIONS, 'an allowed function')}` };
    }
    if (node.name !== 'VariableName' || node.parent?.name === 'FunctionInvocation' || isInFilter(node)) continue;
    const path = [textOf(node)];
    for (let outer = node.parent; outer?.name === 'PathExpression'; outer = outer.parent)
      path.push(textOf(outer.lastChild));
    paths.push(path);
  } while (cursor.next());
  return { paths };
}

/** feelin also compares such a test's result with the input, which makes `? = true` hold for false. */
const namesItsInput = (test: string) => test.replace(/"(?:[^"\\]|\\.)*"/g, '').includes('?');

export const readExpression = (text: string): Reading => read(text, parseExpression);
export const readTest = (text: string): Reading => read(text, namesItsInput(text) ? parseExpression : parseUnaryTests);

const failed = (reason: string) => new Refusal('EXPRESSION_FAILED', undefined, `An expression ${reason}.`);

function attempt<Result>(run: () => { value: Result }): Result {
  try {
    return run().value;
  } catch {
    throw failed('could not be worked out');
  }
}

/** FEEL's numbers are decimal, and feelin's are floats. Fifteen digits are as many as a float keeps exactly. */
export const asDecimal = (number: number) => Number(number.toPrecision(15));

/** As JSON: a date is its text. Call this and the two below inside `withinTime`. */
export function valueOf(expression: string, scope: Values): unknown {
  const value = attempt(() => evaluate(expression, scope)) ?? null;
  return JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'number' ? asDecimal(each) : each)) ?? 'null');
}

/** As in FEEL, what rests on a missing value is not true. */
export function isTrue(expression: string, scope: Values): boolean {
  const value = valueOf(expression, scope);
  if (value !== null && typeof value !== 'boolean') throw failed('gave something other than true or false');
  return value === true;
}

export function passes(test: string, input: unknown, scope: Values): boolean {
  const run = namesItsInput(test) ? evaluate : unaryTest;
  return attempt<unknown>(() => run(test, { ...scope, '?': input })) === true;
}

export const feelDate = (day: string): unknown => evaluate('date(day)', { day }).value;
