import { expect, test } from 'vitest';
import { resourcesIn } from './file.ts';

const read = (file) => Array.fromAsync(resourcesIn(Buffer.from(file)), ({ id, resource }) => `${id} ${resource.name}`);

const [one, two] = ['a', 'b'].map((id) => ({ resourceType: 'Patient', id, name: 'Zoë 😀'.repeat(5000) }));
const bundle = (...resources) => ({ entry: resources.map((resource) => ({ resource })), resourceType: 'Bundle' });

test.each([
  ['a bundle', JSON.stringify(bundle(one, two), null, 2)],
  ['bundles in a bundle', JSON.stringify(bundle(bundle(one), bundle(two)))],
  ['a list', JSON.stringify([one, two])],
  ['NDJSON in UTF-16', Buffer.from(`\ufeff${JSON.stringify(one)}\r\n\r\n${JSON.stringify(two)}\r\n`, 'utf16le')],
])('%s', async (_, file) => expect(await read(file)).toEqual([`a ${one.name}`, `b ${two.name}`]));

test.each([
  [`${JSON.stringify(one)}\n{"resourceType":"Patient",}`, 'at line 2'],
  [JSON.stringify(bundle(one, two)).slice(0, -30), 'not valid JSON'],
  ['{"id":"a"}', 'not FHIR'],
  ['['.repeat(600_000), 'too large'],
])('refusal %#', (file, words) => expect(read(file)).rejects.toThrow(words));
