import { ceErrors } from './ce.ts';
import { clErrors } from './cl.ts';
import { faErrors } from './fa.ts';
import { fmErrors } from './fm.ts';
import { fwErrors } from './fw.ts';
import { grErrors } from './gr.ts';
import { hrErrors } from './hr.ts';
import { itErrors } from './it.ts';
import { loErrors } from './lo.ts';
import { operationsErrors } from './operations.ts';
import { pfErrors } from './pf.ts';
import { platformErrors } from './platform.ts';
import { pmErrors } from './pm.ts';
import { rhErrors } from './rh.ts';
import { syncErrors } from './sync.ts';

/** Every error that the API answers with: its code, HTTP status and message. */
export const errors = {
  ...platformErrors,
  ...operationsErrors,
  ...pfErrors,
  ...fwErrors,
  ...rhErrors,
  ...ceErrors,
  ...faErrors,
  ...clErrors,
  ...pmErrors,
  ...hrErrors,
  ...grErrors,
  ...itErrors,
  ...fmErrors,
  ...loErrors,
  ...syncErrors,
};

export type ErrorCode = keyof typeof errors;

export const isErrorCode = (code: string): code is ErrorCode => Object.hasOwn(errors, code);

/** Field names, ids, dates and limits. Never a person's details. */
export type ErrorDetails = Readonly<Record<string, unknown>>;

export function errorBody(code: ErrorCode, details?: ErrorDetails, message: string = errors[code][1]) {
  return { error: { code, message, ...(details && { details }) } };
}
