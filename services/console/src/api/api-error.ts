import { isRecord, listOf, valueAt } from './schema.ts';

/** A problem follows its field's name, unless it is an administrator's own message. */
export const sentenceOf = (problem: string) => (/^[a-z]/.test(problem) ? `This ${problem}.` : problem);

/** A refusal in the API's own words. Status 0 means that no answer came. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;
  readonly details: Readonly<Record<string, unknown>>;

  constructor(status: number, body: unknown) {
    const [code, message, details] = ['code', 'message', 'details'].map((key) => valueAt(body, `error.${key}`));
    super(typeof message === 'string' ? message : 'Hearth did not answer. Check your connection and try again.');
    this.status = status;
    this.code = typeof code === 'string' ? code : 'NO_ANSWER';
    this.details = isRecord(details) ? details : {};
  }

  get isPassing(): boolean {
    return this.status === 0 || this.status >= 502;
  }

  /** A sentence for each field that the refusal names, by its dotted path. */
  get problems(): Record<string, string> {
    const listed = listOf(this.details.problems).filter(isRecord);
    if (listed.length > 0)
      return Object.fromEntries(listed.map(({ field, problem }) => [String(field), sentenceOf(String(problem))]));
    return typeof this.details.field === 'string' ? { [this.details.field]: this.message } : {};
  }
}
