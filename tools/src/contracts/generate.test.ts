import { avroSchema, fields, paymentReceived } from '@hearth/contracts';
import { expect, test } from 'vitest';
import { loadServices } from '../services.ts';
import { generate, staleFiles, workingTree } from './generate.ts';
import { frozenIn, paths } from './recorded.ts';

const publishing = (contract) => [
  {
    entities: new Map(),
    notices: [],
    moduleSettings: [],
    core: 'fa',
    consumers: [],
    jobs: [],
    routes: [],
    model: { aggregates: new Map() },
    publishes: [contract],
  },
];
const changed = { ...paymentReceived, fields: { ...paymentReceived.fields, extra: fields.optional(fields.int) } };

test('the generated files are up to date: if not, run "npx hearth contracts generate"', async () => {
  expect((await staleFiles(await loadServices())).map(([path]) => path)).toEqual([]);
});

test('a frozen version cannot be changed', async () => {
  await expect(generate(publishing(changed))).rejects.toThrow(`payment_received v${changed.version} is frozen`);
});

test('a new version gets the next id, and the others keep theirs', async () => {
  const next = { ...changed, version: changed.version + 1 };
  const files = new Map(await staleFiles(publishing(next)));
  const index = frozenIn(workingTree).map(({ schema: _schema, ...entry }) => entry);
  expect(JSON.parse(files.get(paths.index))).toEqual([
    ...index,
    { id: index.at(-1).id + 1, event: 'payment_received', version: next.version },
  ]);
  expect(JSON.parse(files.get(`contracts/schemas/payment_received.v${next.version}.avsc`))).toEqual(avroSchema(next));
});
