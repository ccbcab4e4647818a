import { aliasFilters, catalogue, findEvent } from './catalogue.ts';
import type { EventContract } from './define/event.ts';

/** The wildcard stands for any run of characters. It is matched piece by piece, so that no pattern can be slow. */
export function fitsPattern(pattern: string, name: string, wildcard = '*'): boolean {
  const [first = '', ...pieces] = pattern.split(wildcard);
  const last = pieces.pop() ?? '';
  let at = first.length;
  for (const piece of pieces) {
    at = name.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** Whether an event is one that a name, an alias or a pattern stands for. Without a payload: whether it can be. */
export function isSelected(selector: string, event: string, payload?: Readonly<Record<string, unknown>>): boolean {
  if (selector.includes('*')) return fitsPattern(selector, event);
  const wanted = Object.entries(aliasFilters.get(selector) ?? {});
  return (
    findEvent(selector)?.name === event && (!payload || wanted.every(([field, value]) => payload[field] === value))
  );
}

export const eventsSelectedBy = (selector: string): EventContract[] =>
  catalogue.filter(({ name }) => isSelected(selector, name));
