import { globSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { CONSOLE } from './browser.ts';

export interface DeclaredPage {
  readonly area: string;
  readonly path: string;
  readonly label: string;
  readonly permission: string;
  readonly example?: string;
}

const load = async (file: string): Promise<DeclaredPage[]> => {
  const { area } = await import(join(CONSOLE, file));
  return area.pages.map((page: DeclaredPage) => ({ ...page, area: basename(dirname(file)) }));
};

/** Every page of every area, with its folder's name. */
export const declaredPages = (
  await Promise.all(globSync('src/areas/*/index.ts', { cwd: CONSOLE }).sort().map(load))
).flat();
