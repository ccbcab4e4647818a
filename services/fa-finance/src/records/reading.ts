import { type Aggregate, inAmounts, type MemberContext, plain, type Work } from '@hearth/platform';
import type { Db } from '../toolkit.ts';

// Finance's states and rows use the API's field names, with `_cents` after each amount.

export const recordOf = <State extends object>({ organizationId }: Work, state: State) =>
  Object.assign(inAmounts(state), { organization_id: organizationId });

/** For a record that can be edited, and so has a version for If-Match. */
export const versioned = <State extends object>(work: Work, { state, version }: { state: State; version: number }) =>
  Object.assign(recordOf(work, state), { version });

const shown = <Model extends object>(row: Model) => inAmounts(plain(row));
export const allShown = <Model extends object>(rows: readonly Model[]) => rows.map(shown);

/** An entity's `find` that reads its stream, which has the lines that a list leaves out. */
export const fromStream =
  <State extends object>(aggregate: Aggregate<State>) =>
  (id: string, { inspect }: MemberContext<Db>) =>
    inspect(async (work) => {
      const state = await work.find(aggregate, id);
      return state && recordOf(work, state);
    });
