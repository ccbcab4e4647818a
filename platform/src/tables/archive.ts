import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, type ZipFile } from 'yauzl';
import { Refusal } from '../domain/refusal.ts';
import { tooLarge, unreadable } from './faults.ts';

const MIB = 1024 * 1024;
export const MAX_UNPACKED_BYTES = 256 * MIB;
const MAX_PARTS = 2000;
/** No tag or text of a workbook comes near these. A parser would hold all of one that did. */
const MAX_TOKEN_LENGTH = MIB;
const MAX_DEPTH = 100;

export const damaged = () => unreadable('The file is not a whole xlsx workbook. Save it again as xlsx or CSV.');

export interface Listener {
  /** Names come without their prefix. */
  open?(name: string, attributes: Readonly<Record<string, string | undefined>>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** The XML parts of a zip file. Libraries for xlsx hold a whole sheet in memory, or write it to disk unencrypted. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #parts = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  /** Goes by the sizes that the file states. yauzl stops a part that turns out to be larger. */
  static async open(bytes: Buffer): Promise<Archive> {
    try {
      const zip = await fromBufferPromise(bytes);
      if (zip.entryCount > MAX_PARTS) throw tooLarge(`${MAX_PARTS} parts`);
      const archive = new Archive(zip);
      let size = 0;
      for await (const entry of zip.eachEntry()) {
        if ((size += entry.uncompressedSize) > MAX_UNPACKED_BYTES)
          throw tooLarge(`${MAX_UNPACKED_BYTES / MIB} MiB once it is unpacked`);
        archive.#parts.set(entry.fileName.toLowerCase(), entry);
      }
      return archive;
    } catch (error) {
      throw error instanceof Refusal ? error : damaged();
    }
  }

  /** Pauses after each slice, so that the caller can pass on what the listener has gathered. */
  async *scan(path: string, listener: Listener, maxMib = MAX_UNPACKED_BYTES / MIB): AsyncGenerator<void> {
    const entry = this.#parts.get(path.toLowerCase());
    if (!entry) throw damaged();
    if (entry.uncompressedSize > maxMib * MIB) throw tooLarge(`${maxMib} MiB of shared text or styles`);
    const parser = new SaxesParser({ xmlns: false, position: false });
    let [sinceTag, depth] = [0, 0];
    parser.on('opentag', ({ name, attributes }) => {
      sinceTag = 0;
      if (++depth > MAX_DEPTH) throw damaged();
      listener.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => (depth--, listener.close?.(localName(name))));
    parser.on('text', (text) => listener.text?.(text));
    parser.on('cdata', (text) => listener.text?.(text));
    const decoder = new TextDecoder('utf-8', { fatal: true });
    try {
      for await (const slice of await this.#zip.openReadStreamPromise(entry)) {
        if ((sinceTag += slice.length) > MAX_TOKEN_LENGTH) throw damaged();
        parser.write(decoder.decode(slice, { stream: true }));
        yield;
      }
      parser.close();
    } catch (error) {
      throw error instanceof Refusal ? error : damaged();
    }
  }

  /** For a part of which something stays in memory. */
  async read(path: string, listener: Listener, maxMib = 8): Promise<void> {
    await Array.fromAsync(this.scan(path, listener, maxMib));
  }
}
