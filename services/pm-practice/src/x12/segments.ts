import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { MAX_CENTS } from '@hearth/contracts';
import { Refusal } from '@hearth/platform';

// The parsers on npm take the delimiters from fixed places in an ISA segment, so none reads a set without its envelope,
// or a file whose ISA has lost its padding.

export interface Segment {
  readonly id: string;
  /** Counted from 1, through the whole file. */
  readonly position: number;
  /** As the guides number them: `elements[1]` is the first after the id. */
  readonly elements: readonly string[];
}

export interface TransactionSet {
  readonly type: string;
  readonly header: Segment;
  /** Between ST and SE. */
  readonly segments: readonly Segment[];
}

/** The problem names elements and never quotes them, as any may be a person's detail. */
export function broken({ id, position }: Pick<Segment, 'id' | 'position'>, problem: string): Refusal {
  const message = `Segment ${position}${id && ` (${id})`} ${problem}. Nothing in the file was stored.`;
  return new Refusal('UNREADABLE_X12', { segment: position, segment_id: id || undefined, problem }, message);
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff || (first !== 0 && second === 0)) return new TextDecoder('utf-16le').decode(bytes);
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return isUtf8(bytes) ? bytes.toString('utf8') : bytes.toString('latin1');
}

const BREAKS = /[\r\n]/g;

/** The delimiter that follows a header, which is a line end only if nothing else does. */
function terminatorIn(rest: string): string | undefined {
  const [, breaks, mark] = /^[ ]*([\r\n]*)([^A-Za-z0-9 \r\n]?)/.exec(rest) ?? [];
  return mark || (breaks ? '\n' : undefined);
}

function delimitersOf(text: string, position: number) {
  const id = /^(ISA|GS|ST)[^A-Za-z0-9 \r\n]/.exec(text)?.[1];
  if (!id) throw broken({ id: '', position }, 'is not the ISA, GS or ST with which X12 begins');
  const element = text.charAt(id.length);
  const mark = `\\u${element.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const header = id === 'ISA' ? `^(?:[^${mark}]*${mark}){16}[\\r\\n]*.` : `ST${mark}\\d{3}(?:${mark}[A-Za-z0-9]*)+`;
  const found = new RegExp(header).exec(text.slice(0, 500));
  const terminator = found && terminatorIn(text.slice(found.index + found[0].length));
  if (!terminator || terminator === element) throw broken({ id, position }, 'does not show how segments end');
  return { element, terminator };
}

function segmentsOf(bytes: Buffer): Segment[] {
  // Byte-order marks, also those of files that were joined, and the padding that some transfers add.
  const text = decode(bytes).replaceAll('\ufeff', '').replaceAll('\0', '').replaceAll('\x1a', '').trim();
  const segments: Segment[] = [];
  // Each interchange has its own delimiters.
  for (const interchange of text.split(/(?<![A-Za-z0-9])(?=ISA[^A-Za-z0-9 \r\n]0\d[^A-Za-z0-9 \r\n])/)) {
    const { element, terminator } = delimitersOf(interchange, segments.length + 1);
    const parts = terminator === '\n' ? interchange.split(BREAKS) : interchange.replace(BREAKS, '').split(terminator);
    for (const part of parts.filter((each) => each.trim() !== '')) {
      const elements = part
        .trim()
        .split(element)
        .map((each) => each.trim());
      const [id = ''] = elements;
      const position = segments.length + 1;
      if (!/^[A-Z][A-Z0-9]{1,2}$/.test(id)) throw broken({ id: '', position }, 'does not begin with a segment id');
      segments.push({ id, position, elements });
    }
  }
  return segments;
}

const ENVELOPE = ['ISA', 'IEA', 'GS', 'GE', 'TA1', 'ST'];

export function readSets(bytes: Buffer): TransactionSet[] {
  const sets: TransactionSet[] = [];
  let interchange: Segment | undefined;
  let open: { header: Segment; segments: Segment[] } | undefined;
  for (const segment of segmentsOf(bytes)) {
    const { id, elements } = segment;
    if (open && id === 'SE') {
      const count = open.segments.length + 2;
      if (Number(elements[1]) !== count)
        throw broken(segment, `has the wrong count in SE01: the set has ${count} segments`);
      sets.push({ ...open, type: required(open.header, 1) });
      open = undefined;
    } else if (open && ENVELOPE.includes(id)) throw broken(open.header, 'has no SE to end it');
    else if (open) open.segments.push(segment);
    else if (id === 'ST') open = { header: segment, segments: [] };
    else if (!ENVELOPE.includes(id)) throw broken(segment, 'is outside any transaction set');
    else if (id === 'ISA' && interchange) throw broken(interchange, 'has no IEA to end it');
    else if (id === 'ISA' || id === 'IEA') interchange = id === 'ISA' ? segment : undefined;
  }
  const unended = open?.header ?? interchange;
  if (unended) throw broken(unended, `has no ${open ? 'SE' : 'IEA'} to end it, so the file may be cut short`);
  if (sets.length === 0) throw broken({ id: '', position: 1 }, 'begins a file with no transaction set');
  return sets;
}

const nameOf = ({ id }: Segment, index: number) => `${id}${String(index).padStart(2, '0')}`;

const MAX_ELEMENT_LENGTH = 80;

export function optional(segment: Segment | undefined, index: number): string | undefined {
  const value = segment?.elements[index];
  if (segment && value && value.length > MAX_ELEMENT_LENGTH)
    throw broken(segment, `has too long a ${nameOf(segment, index)}`);
  return value || undefined;
}

export function required(segment: Segment, index: number): string {
  const value = optional(segment, index);
  if (!value) throw broken(segment, `lacks ${nameOf(segment, index)}`);
  return value;
}

export function coded(segment: Segment, index: number, pattern: RegExp): string {
  const value = required(segment, index);
  if (!pattern.test(value)) throw broken(segment, `has no valid code in ${nameOf(segment, index)}`);
  return value;
}

export function cents(segment: Segment, index: number): number {
  const [, sign, whole, fraction = ''] = /^(-?)(?=\.?\d)(\d*)(?:\.(\d{0,2})0*)?$/.exec(required(segment, index)) ?? [];
  const size = whole === undefined ? Number.NaN : Number(whole + fraction.padEnd(2, '0'));
  if (!(size <= MAX_CENTS)) throw broken(segment, `has no amount in ${nameOf(segment, index)}: write it like 1234.50`);
  return sign ? 0 - size : size;
}

/** Nothing for a day that does not exist: payers send such dates, and no amount depends on one. */
export function day(text: string | undefined): string | undefined {
  const iso = text?.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return iso && iso !== text && new Date(iso).toJSON()?.startsWith(iso) ? iso : undefined;
}

/** The codes in a composite or repeated element. Files do not always use the separators that their ISA declares. */
export const codesIn = (segment: Segment, index: number) =>
  (segment.elements[index] ?? '').split(/[^A-Za-z0-9]/).map((code) => code.slice(0, 10));

export const first = (segments: readonly Segment[], id: string, qualifier?: string) =>
  segments.find((each) => each.id === id && (qualifier === undefined || each.elements[1] === qualifier));

/** Each segment with this id, and those that follow it up to the next. */
export function loops(segments: readonly Segment[], id: string): { head: Segment; body: Segment[] }[] {
  const found: { head: Segment; body: Segment[] }[] = [];
  for (const segment of segments)
    if (segment.id === id) found.push({ head: segment, body: [] });
    else found.at(-1)?.body.push(segment);
  return found;
}

/** Of what was read, so it is the same whatever the delimiters, line ends and envelope. */
export const digestOf = (content: unknown) => createHash('sha256').update(JSON.stringify(content)).digest('hex');
