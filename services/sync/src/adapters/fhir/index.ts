import { setImmediate as turn } from 'node:timers/promises';
import { parseJson, Refusal } from '@hearth/platform';
import { decodeText, unreadable } from '@hearth/platform/tables';
import { at, idAt, listAt, textAt } from '../json.ts';
import type { Adapter, Incoming } from '../manifest.ts';
import { entities, type Neighbours } from './resources.ts';

const MAX_RESOURCES = 200_000;
const MAX_RECORD_LENGTH = 64 * 1024;
const MAX_BUNDLE_DEPTH = 3;
const PER_TURN = 500;

interface Entry {
  readonly type: string;
  readonly id: string | undefined;
  readonly fullUrl: string | undefined;
  readonly resource: unknown;
}

function parsed(text: string): unknown {
  try {
    return parseJson(Buffer.from(text));
  } catch {
    return undefined;
  }
}

/** One JSON document, or one on each line. */
function* documentsIn(text: string): Generator<unknown> {
  const whole = parsed(text);
  if (whole !== undefined) return yield* [whole].flat();
  let line = 0;
  for (const [each] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    line++;
    if (each.trim() === '') continue;
    const document = parsed(each);
    if (document === undefined)
      throw unreadable(`The file is neither JSON nor NDJSON: line ${line} is not valid JSON by itself.`);
    yield document;
  }
}

function* entriesIn(resource: unknown, fullUrl?: string, depth = 0): Generator<Entry> {
  const type = textAt(resource, 'resourceType');
  if (!type || !/^[A-Z][A-Za-z]{1,40}$/.test(type) || depth > MAX_BUNDLE_DEPTH)
    throw unreadable('The file is not FHIR: something in it has no resourceType, or bundles are nested too deeply.');
  if (type !== 'Bundle')
    return yield { type, id: idAt(resource, 'id') ?? idAt(fullUrl?.split(/[:/]/).at(-1)), fullUrl, resource };
  for (const entry of listAt(resource, 'entry'))
    if (at(entry, 'resource')) yield* entriesIn(at(entry, 'resource'), textAt(entry, 'fullUrl'), depth + 1);
}

function neighboursAmong(entries: readonly Entry[]): Neighbours {
  const known = new Map(
    entries
      .filter(({ type }) => type === 'Patient' || type === 'Medication')
      .flatMap((entry) =>
        [`${entry.type}/${entry.id}`, entry.fullUrl].map((address) => [address ?? '-', entry] as const),
      ),
  );
  const addressOf = (reference: unknown) => textAt(reference, 'reference')?.replace(/\/_history\/.*/, '') ?? '';
  return {
    patientIdOf(reference) {
      const entry = known.get(addressOf(reference));
      return entry?.type === 'Patient'
        ? entry.id
        : idAt(/(?:^urn:uuid:|(?:^|\/)Patient\/)([^/]+)$/.exec(addressOf(reference))?.[1]);
    },
    medicationOf: (resource, reference) =>
      known.get(addressOf(reference))?.resource ??
      listAt(resource, 'contained').find((each) => `#${idAt(each, 'id')}` === addressOf(reference)),
  };
}

async function readFile(bytes: Buffer) {
  const entries: Entry[] = [];
  for (const document of documentsIn(decodeText(bytes))) {
    for (const entry of entriesIn(document)) {
      if (entries.push(entry) > MAX_RESOURCES)
        throw new Refusal('FILE_TOO_LARGE', undefined, `The file has more than ${MAX_RESOURCES} resources. Split it.`);
      if (entries.length % PER_TURN === 0) await turn();
    }
  }
  const neighbours = neighboursAmong(entries);
  const records = new Map<string, Iterable<Incoming>>();
  for (const [entity, { resourceTypes, map }] of Object.entries(entities)) {
    // Of two versions of a resource, the later in the file counts.
    const latest = new Map<string, Incoming>();
    for (const [index, { type, id, resource }] of entries.entries()) {
      if (index % PER_TURN === 0) await turn();
      if (!resourceTypes.includes(type)) continue;
      const outsideId = resourceTypes.length > 1 ? `${type}/${id}` : id;
      if (!id || !outsideId)
        throw unreadable(`Resource ${index + 1}, a ${type}, has no id, so a repeat of it could not be told.`);
      const mapped = at(resource, 'modifierExtension')
        ? { problem: 'It has a modifier extension, which may change its meaning.' }
        : map(resource, neighbours);
      latest.set(outsideId, {
        outsideId,
        ...(JSON.stringify(mapped).length > MAX_RECORD_LENGTH ? { problem: 'It is too large.' } : mapped),
      });
    }
    if (latest.size > 0) records.set(entity, latest.values());
  }
  if (records.size === 0) throw unreadable('The file has no patient, condition, medication or allergy.');

  const read = ['Medication', ...Object.values(entities).flatMap(({ resourceTypes }) => resourceTypes)];
  const others = [...Map.groupBy(entries, ({ type }) => type)].filter(([type]) => !read.includes(type));
  const counts = others.slice(0, 50).map(([type, { length }]) => `${length} ${type}`);
  return { records, warnings: counts.length > 0 ? [`Passed over: ${counts.join(', ')}.`] : [] };
}

export const fhir: Adapter = { label: 'FHIR R4 files', source: 'fhir', entities, readFile };
