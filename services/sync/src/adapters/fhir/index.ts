import { unreadable } from '@hearth/platform/tables';
import { at, idAt, listAt, textAt } from '../json.ts';
import type { Adapter, Incoming } from '../manifest.ts';
import { type Entry, resourcesIn } from './file.ts';
import { entities, type Neighbours } from './resources.ts';

const MAX_RECORD_LENGTH = 64 * 1024;
const MAX_TYPES_NAMED = 50;

const addressOf = (reference: unknown) => textAt(reference, 'reference')?.replace(/\/_history\/.*/, '') ?? '';

/** What resources refer to, which may come anywhere in the file. */
class Referents implements Neighbours {
  readonly #patientIds = new Map<string, string | undefined>();
  readonly #medications = new Map<string, unknown>();

  note({ type, id, fullUrl, resource }: Entry): void {
    if (type === 'Patient' && fullUrl) this.#patientIds.set(fullUrl, id);
    if (type === 'Medication')
      for (const address of [`${type}/${id}`, fullUrl ?? '-'])
        this.#medications.set(address, { code: at(resource, 'code') });
  }

  readonly patientIdOf = (reference: unknown) =>
    this.#patientIds.get(addressOf(reference)) ??
    idAt(/(?:^urn:uuid:|(?:^|\/)Patient\/)([^/]+)$/.exec(addressOf(reference))?.[1]);

  readonly medicationOf = (resource: unknown, reference: unknown) =>
    this.#medications.get(addressOf(reference)) ??
    listAt(resource, 'contained').find((each) => `#${idAt(each, 'id')}` === addressOf(reference));
}

type Manifest = (typeof entities)[keyof typeof entities];

/** As compact as it can be kept until the whole file is known. Nothing, if it is nested beyond any real resource. */
function stored(resource: unknown): Buffer | undefined {
  try {
    return Buffer.from(JSON.stringify(resource));
  } catch {
    return undefined;
  }
}

function* recordsOf(
  { map }: Manifest,
  resources: ReadonlyMap<string, Buffer | undefined>,
  referents: Referents,
): Generator<Incoming> {
  for (const [outsideId, json] of resources) {
    const resource: unknown = json && JSON.parse(json.toString());
    const mapped = at(resource, 'modifierExtension')
      ? { problem: 'It has a modifier extension, which may change its meaning.' }
      : map(resource, referents);
    yield {
      outsideId,
      ...(!json || JSON.stringify(mapped).length > MAX_RECORD_LENGTH ? { problem: 'It is too large.' } : mapped),
    };
  }
}

async function readFile(bytes: Buffer) {
  const referents = new Referents();
  const found = Object.entries(entities).map(([entity, manifest]) => ({
    entity,
    manifest,
    resources: new Map<string, Buffer | undefined>(),
  }));
  const [others, times] = [new Map<string, number>(), new Map<string, number>()];
  for await (const entry of resourcesIn(bytes)) {
    const { type, id, resource } = entry;
    referents.note(entry);
    const own = found.find(({ manifest }) => manifest.resourceTypes.includes(type));
    if (own && !id) throw unreadable(`A ${type} in the file has no id, so a repeat of it could not be told.`);
    if (own && id) {
      // Of two versions of a resource the newer counts, or else the later in the file.
      const outsideId = own.manifest.resourceTypes.length > 1 ? `${type}/${id}` : id;
      const time =
        Date.parse(textAt(resource, 'meta', 'lastUpdated') ?? '') || Number(textAt(resource, 'meta', 'versionId')) || 0;
      if (time >= (times.get(`${type}/${id}`) ?? 0)) {
        times.set(`${type}/${id}`, time);
        own.resources.set(outsideId, stored(resource));
      }
    } else if (type !== 'Medication') others.set(type, (others.get(type) ?? 0) + 1);
  }
  const records = new Map(
    found
      .filter(({ resources }) => resources.size > 0)
      .map(({ entity, manifest, resources }) => [entity, recordsOf(manifest, resources, referents)]),
  );
  if (records.size === 0) throw unreadable('The file has no patient, condition, medication or allergy.');
  const counts = [...others].slice(0, MAX_TYPES_NAMED).map(([type, count]) => `${count} ${type}`);
  return { records, warnings: counts.length > 0 ? [`Passed over: ${counts.join(', ')}.`] : [] };
}

export const fhir: Adapter = { label: 'FHIR R4 files', source: 'fhir', entities, readFile };
