import { setImmediate as turn } from 'node:timers/promises';
import { Refusal } from '@hearth/platform';
import { textSlices, unreadable } from '@hearth/platform/tables';
import { JSONParser } from '@streamparser/json';
import { at, idAt, listAt, textAt } from '../json.ts';

const MAX_RESOURCES = 200_000;
const MAX_TOKENS_PER_RESOURCE = 500_000;
const MAX_BUNDLE_DEPTH = 3;

export interface Entry {
  readonly type: string;
  readonly id: string | undefined;
  readonly fullUrl: string | undefined;
  readonly resource: unknown;
}

const tooLarge = (limit: string) => new Refusal('FILE_TOO_LARGE', undefined, `The file has ${limit}.`);

function* entriesIn(entry: unknown, depth = 0): Generator<Entry> {
  const [resource, fullUrl] = [at(entry, 'resource'), textAt(entry, 'fullUrl')];
  if (resource === undefined) return;
  const type = textAt(resource, 'resourceType');
  if (!type || !/^[A-Z][A-Za-z]{1,40}$/.test(type) || depth > MAX_BUNDLE_DEPTH)
    throw unreadable('The file is not FHIR: something in it has no resourceType, or bundles are nested too deeply.');
  if (type === 'Bundle') for (const inner of listAt(resource, 'entry')) yield* entriesIn(inner, depth + 1);
  else yield { type, id: idAt(resource, 'id') ?? idAt(fullUrl?.split(/[:/]/).at(-1)), fullUrl, resource };
}

/** The resources of a bundle, a list or NDJSON, one at a time. Parsed whole, a file would take ten times its size. */
export async function* resourcesIn(bytes: Buffer): AsyncGenerator<Entry> {
  const ready: Entry[] = [];
  let [line, tokens, count] = [1, 0, 0];
  const parser = new JSONParser({ separator: '', stringBufferSize: 64 * 1024 });
  parser.onToken = () => {
    if (++tokens > MAX_TOKENS_PER_RESOURCE) throw tooLarge('a resource that is too large');
  };
  parser.onValue = ({ value, parent, stack }) => {
    const isListed = Array.isArray(parent) && (stack.length === 1 || (stack.length === 2 && stack[1]?.key === 'entry'));
    if (!isListed && stack.length > 0) return;
    if (isListed) parent.pop();
    if (stack.length === 0 && Array.isArray(value)) return;
    tokens = 0;
    for (const entry of entriesIn(stack.length === 2 ? value : { resource: value })) {
      if (++count > MAX_RESOURCES) throw tooLarge(`more than ${MAX_RESOURCES} resources. Split it`);
      ready.push(entry);
    }
  };

  try {
    for (const slice of textSlices(bytes)) {
      for (const part of slice.split(/(?<=\n)/)) {
        parser.write(part);
        if (part.endsWith('\n')) line++;
      }
      yield* ready.splice(0);
      await turn();
    }
    parser.end();
  } catch (error) {
    // The parser's own message quotes the file.
    throw error instanceof Refusal ? error : unreadable(`The file is not valid JSON or NDJSON, at line ${line}.`);
  }
  yield* ready;
}
