import type { Readable } from 'node:stream';
import { isRecord } from '@hearth/contracts';
import { stringify } from 'csv-stringify/sync';
import type { FastifyReply } from 'fastify';
import { type TSchema, Type } from 'typebox';

/** A route's body, as the bytes that were sent, of any content type. */
export const Upload = (maxBytes: number) =>
  Type.Unsafe<Buffer>({ type: 'string', format: 'binary', 'x-max-bytes': maxBytes });

export function uploadLimitOf(body: TSchema | undefined): number | undefined {
  const limit = isRecord(body) ? body['x-max-bytes'] : undefined;
  return typeof limit === 'number' ? limit : undefined;
}

export class Download {
  readonly name: string;
  readonly contentType: string;
  readonly content: Buffer | string | Readable;

  constructor(name: string, contentType: string, content: Download['content']) {
    this.name = name;
    this.contentType = contentType;
    this.content = content;
  }
}

/** The response of a route that answers with a file. */
export const FileResponse = Type.Unsafe<Download>({ type: 'string', format: 'binary' });

/** Always as an attachment, so that no stored file runs as a page of ours. */
export function sendFile(reply: FastifyReply, { name, contentType, content }: Download): FastifyReply {
  const encoded = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  return reply
    .header(
      'content-disposition',
      `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`,
    )
    .header('content-security-policy', "sandbox; default-src 'none'")
    .type(contentType)
    .send(content);
}

type Cell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run gets a quote before it. Numbers are written as they are, so that -5 stays a number. */
const asText = (text: string) => (/^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/.test(text) ? `'${text}` : text);

export const csvLines = (rows: readonly (readonly Cell[])[], { isFirst = true } = {}): string =>
  stringify([...rows], {
    bom: isFirst,
    record_delimiter: 'windows',
    quoted_match: /[;\t\r\n]/,
    cast: { string: asText, boolean: String },
  });

export const csvFile = (name: string, rows: readonly (readonly Cell[])[]) =>
  new Download(name, 'text/csv; charset=utf-8', csvLines(rows));
