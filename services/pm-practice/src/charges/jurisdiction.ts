import { pfJurisdictionProfileChanged } from '@hearth/contracts';
import { addMinutes, type Job, jurisdictionOf } from '@hearth/platform';
import { type Db, react, timer } from '../toolkit.ts';
import { reviewCharges } from './review.ts';

const MAX_TRIES = 12;

interface Change {
  readonly code: string;
  readonly siteId?: string;
  readonly tries: number;
}

/** The news can come before this service has fetched the new profile, so it waits for that, twice as long each time. */
export const followJurisdiction: Job<Change, Db> = timer<Change>('follow_jurisdiction', async (change, work) => {
  const { code, siteId, tries } = change;
  if ((await jurisdictionOf(work, siteId)).program_code === code) work.schedule(reviewCharges, {});
  else if (tries < MAX_TRIES)
    work.schedule(followJurisdiction, { ...change, tries: tries + 1 }, addMinutes(work.now, 2 ** tries / 60));
});

/** A jurisdiction has its own telehealth modifiers. */
export const onJurisdictionChange = react(pfJurisdictionProfileChanged, async ({ payload }, { schedule }) =>
  schedule(followJurisdiction, { code: payload.new_profile_code, siteId: payload.site_id, tries: 0 }),
);
