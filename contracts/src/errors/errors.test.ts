import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errors } from './index.ts';

test('no code is defined twice, where one core would silently change the status of another', async () => {
  const files = readdirSync(import.meta.dirname).filter((name) => /^(?!index)\w+\.ts$/.test(name));
  const modules = await Promise.all(files.map((name) => import(`./${name}`)));
  const codes = modules.flatMap((each) => Object.values(each).flatMap(Object.keys));
  expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  expect(codes.sort()).toEqual(Object.keys(errors).sort());
});
