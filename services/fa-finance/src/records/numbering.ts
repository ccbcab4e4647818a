import { aggregate, derivedId, internal, type Work } from '@hearth/platform';

const taken = internal('fa_number_taken').of<object>();

export const counter = aggregate<number>('counter').startsWith(taken, (_, count = 0) => count + 1);

export const serial = (prefix: string, number: number) => `${prefix}-${String(number).padStart(6, '0')}`;

/** The next number of a kind of document. It is taken in the document's commit, so there are no gaps. */
export const nextNumber = async ({ append, organizationId }: Work, prefix: string) =>
  serial(prefix, (await append(counter, derivedId(organizationId, 'counter', prefix), taken({}))).state);
