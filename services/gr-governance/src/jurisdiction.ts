import { pfJurisdictionProfileChanged } from '@hearth/contracts';
import { configuration, configurationId, type Feature, learnRevision } from '@hearth/platform';
import { reviewFacility } from './facilities/watching.ts';
import { applyRules } from './incidents/opening.ts';
import { duty, recordCheck } from './requirements/recording.ts';
import { job, react, timer } from './toolkit.ts';

const redate = timer<{ id: string }>('redate_incident', ({ id }, work) => applyRules(work, id));

/** It fetches the rules itself, as the event can be here before this service's copy of them. */
const followRules = job<object>('follow_jurisdiction', async (_, { api, read, finish }) => {
  const rules = await (await api()).get<{ revision: number; value: unknown }>('/pf/configuration/jurisdiction/all');
  const [incidents, facilities] = await read(
    async (db) =>
      [
        await db.incidents.findMany({ where: { status: 'open', reported_at: null }, select: { incident_id: true } }),
        await db.facilities.findMany(),
      ] as const,
  );
  await finish(async ({ start, schedule }) => {
    await start(configuration, configurationId('jurisdiction', 'all'), learnRevision, rules);
    for (const { incident_id } of incidents) schedule(redate, { id: incident_id });
    for (const { residence_id } of facilities) schedule(reviewFacility, { id: residence_id });
  });
});

export const followJurisdiction = react(pfJurisdictionProfileChanged, async (_, work) => {
  await recordCheck(work, await duty(work, 'jurisdiction'), { result: 'pending', cause: 'new_jurisdiction' });
  work.schedule(followRules, {});
});

export const jurisdiction: Feature = { jobs: [followRules, redate] };
