import { type ErrorCode, isAmount, isDate, isInstant, isUuid } from '@hearth/contracts';
import { Ajv, type ErrorObject, type Options, type SchemaValidateFunction } from 'ajv';
import { isTimeZone } from '../domain/calendar.ts';
import { Refusal } from '../domain/refusal.ts';

const textFormats: Record<string, [test: (text: string) => boolean, expected: string]> = {
  uuid: [(text) => isUuid(text.toLowerCase()), 'a UUID'],
  date: [isDate, 'a day that exists, written YYYY-MM-DD'],
  'date-time': [isInstant, 'a time with its offset, such as 2026-03-10T09:00:00Z'],
  'time-zone': [isTimeZone, 'an IANA time zone, such as America/Phoenix'],
  email: [
    (text) => text.length <= 254 && /^[^\s@\p{Cc}]+@[^\s@.\p{Cc}]+(\.[^\s@.\p{Cc}]+)+$/u.test(text),
    'an e-mail address',
  ],
  line: [(text) => text.trim() !== '' && !/[\p{Cc}\u2028\u2029]/u.test(text), 'one line of text, not blank'],
};

const toLowerCase: SchemaValidateFunction = (_schema, text: string, _parent, place) => {
  if (place) place.parentData[place.parentDataProperty] = text.toLowerCase();
  return true;
};

function createAjv(options: Options): Ajv {
  const ajv = new Ajv({ allErrors: true, useDefaults: true, allowUnionTypes: true, strictTuples: false, ...options });
  for (const [name, [test]] of Object.entries(textFormats)) ajv.addFormat(name, test);
  ajv.addFormat('money', { type: 'number', validate: isAmount });
  ajv.addVocabulary(['x-filters', 'x-reveals']);
  return ajv.addKeyword({
    keyword: 'x-lowercase',
    type: 'string',
    modifying: true,
    errors: false,
    validate: toLowerCase,
  });
}

// A body has types of its own, so "12" is no number there. An address has only text.
const forBody = createAjv({ coerceTypes: false, discriminator: true });
const forAddress = createAjv({ coerceTypes: true });

export const compileValidator = (schema: object, part: string | undefined) =>
  (part === 'body' ? forBody : forAddress).compile(schema);

export interface Problem {
  readonly field: string;
  readonly problem: string;
}

const MAX_PROBLEMS = 20;

/** A field's name can be the client's own text, so it is cut short and made printable. */
export const fieldName = (path: readonly (string | number)[], whole: string) =>
  path
    .map((part) =>
      String(part)
        .slice(0, 64)
        .toWellFormed()
        .replace(/\p{Cc}/gu, '?'),
    )
    .join('.') || whole;

/** The refusal for input that is not valid. It names each field, and never repeats a value. */
export function invalid(problems: readonly Problem[], code: ErrorCode = 'VALIDATION_FAILED'): Refusal {
  const [first = { field: 'request', problem: 'is not valid' }] = problems;
  return new Refusal(
    code,
    { field: first.field, problems: problems.slice(0, MAX_PROBLEMS) },
    `${first.field} ${first.problem}.`,
  );
}

type Violation = Pick<ErrorObject, 'instancePath' | 'keyword' | 'params' | 'message'>;

export function refusalFor(
  violations: readonly Violation[],
  part: string,
  fieldErrors: Readonly<Record<string, ErrorCode>> = {},
): Refusal {
  const problems = violations.slice(0, MAX_PROBLEMS).map((violation) => describe(violation, part));
  const field = problems[0]?.field ?? '';
  const isAboutDate = violations[0]?.params.format === 'date';
  return invalid(
    problems,
    Object.hasOwn(fieldErrors, field) ? fieldErrors[field] : isAboutDate ? 'INVALID_DATE' : undefined,
  );
}

function describe({ instancePath, keyword, params, message }: Violation, part: string): Problem {
  const path = instancePath.split('/').slice(1);
  if (keyword === 'required')
    return { field: fieldName([...path, params.missingProperty], part), problem: 'is required' };
  if (keyword === 'additionalProperties')
    return { field: fieldName([...path, params.additionalProperty], part), problem: 'is not a known field' };
  if (keyword === 'discriminator')
    return { field: fieldName([...path, params.tag], part), problem: 'is not one of the kinds that there are' };
  const field = fieldName(path, part);
  if (keyword === 'enum') return { field, problem: `must be one of ${params.allowedValues.join(', ')}` };
  if (keyword === 'format')
    return { field, problem: `must be ${textFormats[params.format]?.[1] ?? 'an amount with at most two decimals'}` };
  return { field, problem: message ?? 'is not valid' };
}
