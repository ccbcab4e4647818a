import { expect, test } from 'vitest';
import { connect, edgeFrom, ordered, remove, wired } from './wiring.ts';

const steps = wired([
  { type: 'condition', id: 'a' },
  { type: 'notify', id: 'b' },
  { type: 'notify', id: 'undo', undoes: 'b' },
  { type: 'notify', id: 'c' },
]);
const written = (some) =>
  some.map(({ id, after }) => `${id}<${after?.map(({ step }) => step).join() ?? '-'}`).join(' ');

test('a step follows the one before it, past any that undoes', () => expect(written(steps)).toBe('a< b<a undo<- c<b'));

test('a second edge from a condition is for false', () =>
  expect(edgeFrom(steps, 'a')).toEqual([{ step: 'a', on: 'false' }]));

test('removing a step closes the gap, and takes its undoing with it', () =>
  expect(written(remove(steps, 'b'))).toBe('a< c<a'));

test('a step moves behind one that it is made to follow', () =>
  expect(written(ordered(connect([...steps, { type: 'set', id: 'd', after: [] }], 'd', 'a')))).toBe(
    'd< a<d b<a undo<- c<b',
  ));
