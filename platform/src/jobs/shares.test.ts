import { expect, test } from 'vitest';
import { SHARE, Shares } from './shares.ts';

test("an organization whose jobs hang has its next ones put off, each to a later turn, while another's run", async () => {
  const shares = new Shares();
  const hang = Promise.withResolvers();
  const ran = [];
  const hanging = Array.from({ length: SHARE }, () => shares.within('slow', () => hang.promise));
  const run = (organization) => shares.within(organization, async () => void ran.push(organization));
  const [first, second, other] = [await run('slow'), await run('slow'), await run('quick')];
  expect([first > 0, second > first, other, ran]).toEqual([true, true, undefined, ['quick']]);
  hang.resolve();
  await Promise.all(hanging);
  expect([await run('slow'), ran]).toEqual([undefined, ['quick', 'slow']]);
});
