import { type ErrorCode, type ErrorDetails, errors } from '@hearth/contracts';

/** A "no" with a code from the catalogue. Decisions return one; anything else may throw one. */
export class Refusal extends Error {
  override readonly name: string = 'Refusal';
  readonly code: ErrorCode;
  readonly details: ErrorDetails | undefined;

  constructor(code: ErrorCode, details?: ErrorDetails, message: string = errors[code][1]) {
    super(message);
    this.code = code;
    this.details = details;
  }
}

export const refuse = (code: ErrorCode, details?: ErrorDetails) => new Refusal(code, details);

export const wrongStatus = ({ status }: { readonly status: string }) =>
  refuse('INVALID_STATUS', { current_status: status });

/** For a route that speaks another's protocol, whose clients look for these fields beside our `error`. */
export class ForeignRefusal extends Refusal {
  readonly fields: object;

  constructor(code: ErrorCode, fields: object) {
    super(code);
    this.fields = fields;
  }
}

/** The stream does not exist. A route answers 404; a reaction waits, as the event that opens it may be on its way. */
export class MissingStream extends Refusal {
  override readonly name = 'MissingStream';
  readonly streamId: string;
  readonly isOpenedByEvent: boolean;

  constructor(code: ErrorCode, streamId: string, isOpenedByEvent: boolean) {
    super(code);
    this.streamId = streamId;
    this.isOpenedByEvent = isOpenedByEvent;
  }
}

/** A fault whose message we wrote, and which is therefore safe to log. Keep people's details out of it. */
export class Fault extends Error {
  override readonly name: string = 'Fault';
}

/** Something that we depend on is away. Work waits for it, and is not blamed. */
export class Outage extends Fault {}

/** Narrows an enum from a consumed event. A symbol from a newer publisher parks the event until this code knows it. */
export function known<S extends string>(symbol: S | 'unknown'): S {
  if (symbol === 'unknown') throw new Fault('The event has an enum symbol that this version does not know');
  return symbol;
}
