import { ById, Choice, Id, Instant, Label, PART_2_NOTICE, Shape, Text } from '@hearth/contracts';
import { found, type MemberContext, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { stayOf } from '../episodes/stay-record.ts';
import { type Db, route } from '../toolkit.ts';
import { consent, permits, purposes } from './consent.ts';
import { complete, drugTest, followUp, followUpId, responses, results, substances } from './drug-test.ts';
import { unrevokedOf } from './revocation.ts';

const { Optional } = Type;

const Result = Shape({
  drug_test_id: Id,
  /** The consent that allowed this reading, which puts it in the audit log too. */
  result_consent_id: Id,
  result: Label(results),
  substances: Type.Array(Label(substances)),
  note: Optional(Text(2000)),
  notice: Type.String(),
  follow_up: Optional(
    Shape({
      due_at: Instant,
      completed_at: Optional(Instant),
      response: Optional(Label(responses)),
      note: Optional(Text(2000)),
    }),
  ),
});

/** The view names the consents to look at. Their streams decide, so a revocation holds from its commit. */
function consentsFor({ read }: MemberContext<Db>, drug_test_id: string) {
  return read(async (db) => {
    const { episode_id } = found(await db.drug_tests.findFirst({ where: { drug_test_id } }), 'DRUG_TEST_NOT_FOUND');
    return unrevokedOf(db, { episode_id });
  });
}

/** The one way to what a test found. */
async function unseal(work: Work, testId: string, consentIds: readonly string[], purpose: string) {
  const { facts, finding } = await work.load(drugTest, testId);
  const { id: episodeId, today } = await stayOf(work, facts.episode_id);
  const consents = await Promise.all(consentIds.map((id) => work.load(consent, id)));
  const allowing = consents.find((each) => permits(each, { episodeId, userId: work.userId, purpose, today }));
  if (!allowing) throw refuse('RESULT_NEEDS_CONSENT');
  return { ...facts, ...found(finding, 'PERSON_ERASED'), result_consent_id: allowing.result_consent_id };
}

export const resultRoutes = [
  route({
    method: 'GET',
    path: '/drug-tests/:id/result',
    summary: "Read what a test found, if the resident's consent covers you and your purpose",
    permission: 'rh.drug_results.read',
    auditsReads: true,
    params: ById,
    query: Shape({ purpose: Choice(purposes) }),
    response: Result,
    async handle({ params: { id }, query }, context) {
      const consentIds = await consentsFor(context, id);
      return context.inspect(async (work) => ({
        ...(await unseal(work, id, consentIds, query.purpose)),
        notice: PART_2_NOTICE,
        follow_up: await work.find(followUp, followUpId(id)),
      }));
    },
  }),

  route({
    method: 'POST',
    path: '/drug-tests/:id/follow-up',
    summary: 'Record what was done about a positive test. As that tells the result, it takes consent too',
    permission: 'rh.drug_results.follow_up',
    auditsReads: true,
    params: ById,
    body: Shape({ purpose: Choice(purposes), response: Choice(responses), note: Optional(Text(2000)) }),
    response: Shape({ drug_test_id: Id, result_consent_id: Id }),
    async handle({ params: { id }, body: { purpose, ...response } }, context) {
      const consentIds = await consentsFor(context, id);
      return context.transact(async (work) => {
        const { resident_profile_id: residentId, result_consent_id } = await unseal(work, id, consentIds, purpose);
        await work.start(followUp, followUpId(id), complete, { residentId, ...response });
        return { drug_test_id: id, result_consent_id };
      });
    },
  }),
];
