import { isUtf8 } from 'node:buffer';
import { ambiguous, unreadable } from './faults.ts';

export const encodings = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'macintosh',
] as const;
export type Encoding = (typeof encodings)[number];

const SLICE_BYTES = 32 * 1024;

const MARKS: readonly (readonly [string, Encoding])[] = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Without a mark, UTF-16 shows by the zero half of each Latin letter. */
function utf16Of(bytes: Buffer): Encoding | undefined {
  const start = bytes.subarray(0, 200);
  const zeros = (parity: number) => start.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  return zeros(1) > start.length / 4 ? 'utf-16le' : zeros(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** What text in another code page, or UTF-8 with a stray byte, turns into when it is read as Windows-1252. */
const NOT_WESTERN = new RegExp(
  [
    '[\\u0080-\\u009f]',
    '[^\\p{ASCII}\\u00a0]{4}',
    '[a-z][À-ÖØ-ÞŽŠŒŸ][a-z\\s,;"]',
    '[A-Za-z][³¹¿¥£¾¼¯¨ˆ˜‡†ƒ‰¤¦¬±÷„‚][A-Za-z]',
    '[ÂÃÄÅ][\\u00a0-\\u00bf]|â€',
  ].join('|'),
  'u',
);

export function* slicesOf(bytes: Buffer, encoding: Encoding): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for (let from = 0; from < bytes.length; from += SLICE_BYTES) {
    let text: string;
    try {
      text = decoder.decode(bytes.subarray(from, from + SLICE_BYTES), { stream: from + SLICE_BYTES < bytes.length });
    } catch {
      throw unreadable(`The file is not all in the encoding ${encoding}. Save it again as "CSV UTF-8".`);
    }
    if (text.includes('\0')) throw unreadable('The file has a NUL byte, so it is not text. Save it as CSV or xlsx.');
    yield text;
  }
}

/** A byte-order mark wins over what is given. */
export function encodingOf(bytes: Buffer, given?: Encoding): Encoding {
  const start = bytes.subarray(0, 3).toString('hex');
  const known = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? given ?? utf16Of(bytes);
  if (known || isUtf8(bytes)) return known ?? 'utf-8';
  for (const text of slicesOf(bytes, 'windows-1252')) {
    if (NOT_WESTERN.test(text))
      throw ambiguous(
        `The file is not UTF-8, and does not look like Windows-1252. Save it as "CSV UTF-8", or set encoding to one of ${encodings.slice(3).join(', ')}.`,
        { option: 'encoding' },
      );
  }
  return 'windows-1252';
}

export const textSlices = (bytes: Buffer, given?: Encoding) => slicesOf(bytes, encodingOf(bytes, given));

/** For a format that cannot be read in slices. */
export const decodeText = (bytes: Buffer, given?: Encoding): string => [...textSlices(bytes, given)].join('');
