import { aggregate } from './aggregate.ts';
import { internal } from './events.ts';
import { derivedId } from './ids.ts';
import type { Work } from './work.ts';

const taken = internal('number_taken').of<object>();

/** A service that numbers its documents lists this among the aggregates of one feature. */
export const counter = aggregate<number>('counter').startsWith(taken, (_, count = 0) => count + 1);

export const serial = (prefix: string, number: number) => `${prefix}-${String(number).padStart(6, '0')}`;

/** The next number of a kind of document. It is taken in the document's commit, so there are no gaps. */
export const nextNumber = async ({ append, organizationId }: Work, prefix: string) =>
  serial(prefix, (await append(counter, derivedId(organizationId, 'counter', prefix), taken({}))).state);
