import { Choice, Id, Instant, Label, rhUdsTestPositive, Shape, Text } from '@hearth/contracts';
import { bySite, consumer, type Feature, inUtc, notice, plainRows, recordOf, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { ofResident, type Stay, stayFields, stayFilters, stayOf } from '../episodes/stay-record.ts';
import { collection, command, type Db, react, stateView } from '../toolkit.ts';
import { consent, permits } from './consent.ts';
import { consentEntity, consentRoutes } from './consent-routes.ts';
import {
  drugTest,
  flag,
  flagged,
  followUp,
  followUpId,
  open,
  positive,
  record,
  results,
  substances,
} from './drug-test.ts';
import { resultRoutes } from './results.ts';
import { followRevocation, revokeForLinked, unrevokedOf } from './revocation.ts';

const { Optional } = Type;

const specimens = ['urine', 'saliva', 'breath'] as const;

const testEntity = collection(
  Shape({
    drug_test_id: Id,
    ...stayFields,
    tested_at: Instant,
    specimen: Label(specimens),
    is_observed: Type.Boolean(),
    recorded_by: Optional(Id),
  }),
  {
    type: 'rh_drug_test',
    label: 'Drug test',
    path: '/drug-tests',
    idField: 'drug_test_id',
    notFound: 'DRUG_TEST_NOT_FOUND',
    permissions: { view: 'rh.drug_tests.read', update: 'rh.drug_tests.update' },
    ...ofResident,
    table: (db) => db.drug_tests,
    present: plainRows,
    list: { summary: 'List drug tests, without results', filters: stayFilters, orderBy: [{ tested_at: 'desc' }] },
  },
);

export const openFollowUp = react(rhUdsTestPositive, ({ payload, metadata }, { start }) =>
  start(followUp, followUpId(payload.uds_test_id), open, metadata.timestamp),
);

/** The event tells the result to all who follow housing's events, so it takes a consent that names no readers. */
async function mayBePublished(work: Work<Db>, { id: episodeId, today }: Stay, testId: string): Promise<boolean> {
  const ids = await work.query(`consents for ${testId}`, (db) => unrevokedOf(db, { episode_id: episodeId }));
  const consents = await Promise.all(ids.map((id) => work.load(consent, id)));
  const reading = { episodeId, userId: work.userId, purpose: 'house_operations', today };
  return consents.some((each) => each.reader_user_ids.length === 0 && permits(each, reading));
}

export const drugTests: Feature = {
  aggregates: [drugTest, flag, followUp, consent],
  views: [
    stateView('drug_tests', drugTest, ({ facts }) => [facts]),
    stateView('result_consents', consent, (state) => [state]),
  ],
  entities: [testEntity, consentEntity],
  consumers: [consumer('clinical_consents', [followRevocation])],
  jobs: [revokeForLinked],
  notices: [
    // It names no test: the link would tell the result to someone whom no consent covers.
    notice(rhUdsTestPositive, {
      title: 'A drug test needs follow-up',
      link: '/rh/drug-tests',
      priority: 'high',
      to: { permission: 'rh.drug_results.follow_up' },
    }),
  ],
  routes: bySite(
    ...consentRoutes,
    ...resultRoutes,
    testEntity.list,
    command({
      method: 'POST',
      path: '/drug-tests',
      summary: 'Record a drug test. The answer does not repeat its result',
      permission: 'rh.drug_tests.create',
      body: Shape({
        episode_id: Id,
        tested_at: Instant,
        specimen: Choice(specimens),
        is_observed: Optional(Type.Boolean()),
        result: Choice(results),
        substances: Optional(Type.Array(Choice(substances), { maxItems: substances.length, uniqueItems: true })),
        note: Optional(Text(2000)),
      }),
      status: 201,
      writes: testEntity,
      response: testEntity.Record,
      async handle({ body: { episode_id, specimen, is_observed = false, result, note, ...body } }, work) {
        const [stay, id, tested_at] = [await stayOf(work, episode_id), work.newId(), inUtc(body.tested_at)];
        const finding = { result, substances: body.substances ?? [], note };
        const outcome = await work.start(drugTest, id, record, { stay, finding, tested_at, specimen, is_observed });
        if (result === 'positive' && (await mayBePublished(work, stay, id))) {
          const news = positive({ uds_test_id: id, episode_id, tested_at });
          await work.append(flag, followUpId(id), flagged({ siteId: stay.siteId }), news);
        } else if (result === 'positive') await work.start(followUp, followUpId(id), open, work.now);
        return recordOf(work, { ...outcome, state: outcome.state.facts });
      },
    }),
  ),
};
