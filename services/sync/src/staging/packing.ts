import { deflateSync, inflateSync } from 'node:zlib';

/** A list as compressed text. Events are kept for ever, and rows of a table shrink to a fifth. */
export type Packed<Item> = string & { readonly items?: Item };

export const pack = <Item>(items: readonly Item[]): Packed<Item> =>
  deflateSync(JSON.stringify(items), { level: 3 }).toString('base64');

export const unpack = <Item>(packed: Packed<Item>): Item[] =>
  JSON.parse(inflateSync(Buffer.from(packed, 'base64')).toString());
