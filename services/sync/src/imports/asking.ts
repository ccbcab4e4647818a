import { allows, importKinds, isErrorCode, MAX_IMPORT_BYTES } from '@hearth/contracts';
import { ApiError, Fault, type Member, type MemberContext, Refusal, refuse, todayAt, Upload } from '@hearth/platform';
import type { Db } from '../toolkit.ts';
import { LEFT_OUT } from './columns.ts';
import { type Examined, examine } from './examine.ts';
import { kinds } from './kinds/index.ts';
import { Options } from './options.ts';
import type { Heading } from './problems.ts';

// What the routes that take a file share.

export const takingFile = {
  method: 'POST',
  permission: 'sync.imports.create',
  query: Options,
  body: Upload(MAX_IMPORT_BYTES),
} as const;

/** An import is for those who could type its records in. */
export const kindsOpenTo = ({ grants }: Member) => importKinds.filter((kind) => allows(grants, kinds[kind].permission));

/** Another core's refusal is ours, and if it is away, so are we. */
export function oursOf(error: unknown): unknown {
  if (error instanceof ApiError && error.status < 500 && isErrorCode(error.code))
    return new Refusal(error.code, error.details, error.reason);
  return error instanceof Fault ? refuse('SERVICE_UNAVAILABLE') : error;
}

export function asOurs(error: unknown): never {
  throw oursOf(error);
}

export function checkKind({ member }: MemberContext<Db>, { kind }: Options): void {
  if (!kindsOpenTo(member).includes(kind)) throw refuse('ACCESS_DENIED', { permission: kinds[kind].permission });
}

export async function examined(context: MemberContext<Db>, options: Options, file: Buffer): Promise<Examined> {
  checkKind(context, options);
  const today = await context.inspect((work) => todayAt(work, undefined));
  return examine(file, options, context.asCaller(), today).catch(asOurs);
}

export const headingsOf = ({ columns }: Examined): Heading[] =>
  columns.map(({ header, field, isLeftOut }) => ({
    header: isLeftOut ? LEFT_OUT + header.replace(LEFT_OUT, '') : header,
    field: field?.name,
  }));
