import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { inOrder } from './order.ts';

test('a cycle of hard dependencies is named', () =>
  expect(() => inOrder({ a: { needs: ['b'] }, b: { needs: ['c'] }, c: { needs: ['a'] }, d: {} })).toThrow(
    'need each other: c → a → b → c',
  ));

test('a dependency that is not in the manifest is named', () =>
  expect(() => inOrder({ a: { prefers: ['z'] } })).toThrow('a depends on z'));

test('a soft dependency gives way to a hard one', () =>
  expect(inOrder({ a: { prefers: ['b'] }, b: { needs: ['a'], prefers: ['c'] }, c: {} })).toEqual([
    { entity: 'a', needs: [], prefers: [] },
    { entity: 'c', needs: [], prefers: [] },
    { entity: 'b', needs: ['a'], prefers: ['c'] },
  ]));

test('whatever is preferred, each entity comes once, after all that it waits for', () => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const manifest = fc.record(
    Object.fromEntries(
      names.map((name, index) => [
        name,
        fc.record({ needs: fc.subarray(names.slice(index + 1)), prefers: fc.subarray(names) }),
      ]),
    ),
  );
  return fc.assert(
    fc.property(manifest, (entities) => {
      const order = inOrder(entities);
      const placed = order.map(({ entity }) => entity);
      expect(placed.toSorted()).toEqual(names);
      for (const [index, { entity, prefers }] of order.entries())
        expect(placed.slice(0, index)).toEqual(expect.arrayContaining([...entities[entity].needs, ...prefers]));
    }),
    { seed: 1 },
  );
});
