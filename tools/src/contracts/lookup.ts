import { catalogue, type EventContract, findEvent } from '@hearth/contracts';
import { nearestName } from '@hearth/platform';
import { BadInput } from './json-file.ts';

/** " Did you mean …?", or nothing if no name is near. */
export function suggestion(typed: string, names: readonly string[]): string {
  const meant = nearestName(typed, names);
  return meant ? ` Did you mean ${meant}?` : '';
}

export const namesIn = (contracts: readonly EventContract[]) =>
  contracts.flatMap(({ name, aliases }) => [name, ...aliases]);

export function eventNamed(name: string): EventContract {
  const contract = findEvent(name);
  if (contract) return contract;
  const hint = suggestion(name, namesIn(catalogue));
  throw new BadInput(
    'UNKNOWN_EVENT',
    `There is no event named ${name}.${hint} "hearth contracts list" shows them all.`,
  );
}
