import { isRecord, valueAt } from '@hearth/contracts';
import { Refusal } from '@hearth/platform';
import { Liquid, type LiquidOptions } from 'liquidjs';
import { Type } from 'typebox';
import type { Values } from '../shapes.ts';
import type { Reading } from './known.ts';
import { TIME_LIMIT_MS } from './time-limit.ts';

export const Template = (maxLength: number) => Type.String({ minLength: 1, maxLength });

const BARRED_TAGS = ['include', 'render', 'layout', 'block'];
/** These read text as an expression, or give a different answer each time. */
const BARRED_FILTER = /_exp$|^sample$/;

function engine(options: LiquidOptions = {}): Liquid {
  const liquid = new Liquid({
    templates: {},
    ownPropertyOnly: true,
    strictFilters: true,
    timezoneOffset: 0,
    locale: 'en-US',
    parseLimit: 20_000,
    renderLimit: TIME_LIMIT_MS,
    memoryLimit: 1_000_000,
    ...options,
  });
  for (const tag of BARRED_TAGS) delete liquid.tags[tag];
  for (const name of Object.keys(liquid.filters)) if (BARRED_FILTER.test(name)) delete liquid.filters[name];
  return liquid;
}

/** A value that is missing, or is only dots, would make the address that of something else. */
export function urlPart(value: unknown): string {
  const text = ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : '';
  if (/^\.{0,2}$/.test(text)) throw new Refusal('TEMPLATE_FAILED', undefined, 'A value in an address is missing.');
  return encodeURIComponent(text.toWellFormed());
}

const forText = engine();
const forUrls = engine({ outputEscape: urlPart });

export const hasMarkup = (text: string) => /\{[{%]/.test(text);

const reasonOf = (error: unknown) => (error instanceof Error ? error.message.slice(0, 200) : 'unknown');

export function readTemplate(text: string): Reading {
  try {
    const found = hasMarkup(text) ? forText.globalVariableSegmentsSync(text, { partials: false }) : [];
    const names = (path: readonly unknown[]) => {
      const computed = path.findIndex((part) => typeof part !== 'string');
      return path.slice(0, computed < 0 ? undefined : computed).map(String);
    };
    return { paths: found.map(names) };
  } catch (error) {
    return { paths: [], problem: `is not a valid template (${reasonOf(error)})` };
  }
}

function render(liquid: Liquid, text: string, scope: Values): string {
  if (!hasMarkup(text)) return text;
  try {
    return String(liquid.parseAndRenderSync(text, scope)).replaceAll('\0', '').toWellFormed();
  } catch (error) {
    throw new Refusal('TEMPLATE_FAILED', undefined, `A template failed: ${reasonOf(error)}`);
  }
}

export const fillText = (text: string, scope: Values) => render(forText, text, scope);
export const fillUrl = (text: string, scope: Values) => render(forUrls, text, scope);

/** For a title or a subject. */
export const fillLine = (text: string, scope: Values) =>
  fillText(text, scope)
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .slice(0, 200)
    .toWellFormed() || '(No title)';

/** Fills every text inside JSON. One that is just `{{ path }}` becomes that value, of whatever type it is. */
export function fillJson(value: unknown, scope: Values): unknown {
  if (Array.isArray(value)) return value.map((each) => fillJson(each, scope) ?? null);
  if (isRecord(value)) return fillObject(value, scope);
  if (typeof value !== 'string') return value;
  const path = /^\{\{\s*([a-z]\w*(?:\.\w+)*)\s*\}\}$/.exec(value)?.[1];
  if (path === undefined) return fillText(value, scope);
  // Liquid has a few names of its own, such as a list's `size`.
  return valueAt(scope, path) ?? forText.evalValueSync(path, scope) ?? undefined;
}

/** A field whose value is missing is left out. */
export const fillObject = (values: Values, scope: Values): Values =>
  Object.fromEntries(
    Object.entries(values)
      .map(([name, each]) => [name, fillJson(each, scope)])
      .filter(([, each]) => each !== undefined),
  );
