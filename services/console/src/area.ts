// What an area's index.ts is written with. Tests load those files in Node, so this one imports only types.
import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Read, RowOf } from './api/operations.ts';

export type View = () => Promise<ComponentType>;

/** A component that is fetched when first shown: `view(() => import('./stays.tsx'), 'Stays')`. */
export const view =
  <Name extends string>(load: () => Promise<Record<NoInfer<Name>, ComponentType>>, name: Name): View =>
  async () =>
    (await load())[name];

export interface PageEntry {
  /** Named like the API's path, as notifications link by it: `/rh/episodes/:id`. */
  readonly path: string;
  /** In Title Case, for the menu and the breadcrumbs. */
  readonly label: string;
  /** A `public` page has no shell and needs no sign-in. */
  readonly permission: `${string}.${string}.${string}` | 'operator' | 'public';
  readonly view: View;
  /** A heading in the menu. */
  readonly group?: string;
  /** Keeps it out of the menu, as a parameter in the path does. */
  readonly isUnlisted?: boolean;
  /** An address for the browser tests to visit, where no other page links to this one. */
  readonly example?: string;
}

type MenuRow = readonly [path: string, label: string, permission: PageEntry['permission'], view: View];

/** Gives a function that lists a core's pages under one heading of the menu, a line each. */
export const menuOf =
  (core: string) =>
  (group: string | undefined, ...rows: MenuRow[]): PageEntry[] =>
    rows.map(([path, label, permission, shown]) => ({
      path: `/${core}/${path}`,
      label,
      permission,
      view: shown,
      group,
    }));

/** The name of the record that an id field refers to: `nameOf('bed_id', id)`. */
export type NameOf = (field: string, id: string | undefined) => Promise<string>;

export interface Picker<Row = unknown> {
  readonly list: string;
  /** The field of a row that holds its id. */
  readonly id: string;
  label(row: Row, nameOf: NameOf): string | Promise<string>;
}

/** How to choose and to name one kind of record. A name links to the page at the list's path plus `/:id`. */
export const picker = <O extends Read>(
  list: O,
  id: keyof RowOf<O> & string,
  label: (row: RowOf<O>, nameOf: NameOf) => string | Promise<string>,
): Picker => ({ list, id, label });

export interface Area {
  readonly label: string;
  readonly icon: LucideIcon;
  /** Its place in the switcher, lowest first. */
  readonly order: number;
  readonly pages: readonly PageEntry[];
  /** By the name of the id field. */
  readonly pickers?: Readonly<Record<string, Picker>>;
  /** Shown in the header of every page. */
  readonly headerItems?: readonly Pick<PageEntry, 'permission' | 'view'>[];
}
