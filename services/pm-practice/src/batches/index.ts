import {
  ById,
  Choice,
  clearinghouseBatchError,
  clearinghouseBatchSubmitted,
  Id,
  Instant,
  Label,
  Shape,
  Version,
} from '@hearth/contracts';
import {
  Download,
  type Feature,
  FileResponse,
  notice,
  plainRows,
  recordOf,
  refuse,
  wrongStatus,
} from '@hearth/platform';
import { Type } from 'typebox';
import { claim, claimHolds } from '../claims/claim.ts';
import { hold, putInBatch } from '../claims/filing.ts';
import { missingForClaim } from '../claims/parties.ts';
import { payer } from '../payers/payer.ts';
import { insist, unless } from '../records/guards.ts';
import { collection, command, route, stateView } from '../toolkit.ts';
import { transactionTypes } from '../x12/writing.ts';
import { batch, batchStatuses, isAtRest, withdraw } from './batch.ts';
import { disclosuresFor, fileOf, obstacleIn } from './file.ts';
import { markSent, openBatch, returnItems, sendAgain } from './sending.ts';

const { Optional } = Type;

const MAX_CLAIMS = 200;

const batchEntity = collection(
  Shape({
    batch_id: Id,
    organization_id: Id,
    batch_number: Type.String(),
    transaction_type: Label(transactionTypes),
    payer_id: Id,
    clearinghouse_id: Optional(Id),
    record_count: Type.Integer(),
    status: Label(batchStatuses),
    error_code: Optional(Type.String()),
    created_at: Instant,
    sent_at: Optional(Instant),
    version: Version,
  }),
  {
    type: 'pm_batch',
    label: 'X12 batch',
    path: '/batches',
    idField: 'batch_id',
    notFound: 'BATCH_NOT_FOUND',
    permissions: { view: 'pm.batches.read', update: 'pm.batches.update' },
    table: (db) => db.batches,
    present: plainRows,
    list: {
      summary: 'List the files of claims and inquiries for payers, latest first',
      filters: { status: Choice(batchStatuses), transaction_type: Choice(transactionTypes), payer_id: Id },
      search: ['batch_number'],
      orderBy: [{ created_at: 'desc' }],
    },
  },
);

const changing = {
  method: 'POST',
  permission: 'pm.batches.update',
  params: ById,
  target: batch,
  body: Shape({}),
  response: batchEntity.Record,
} as const;

const routes = [
  batchEntity.list,
  route({
    method: 'POST',
    path: '/batches',
    summary: `Put up to ${MAX_CLAIMS} of a payer's ready claims in a file. One whose diagnoses may not be disclosed is held`,
    permission: 'pm.batches.create',
    body: Shape({ payer_id: Id, transaction_type: Optional(Choice(['837p', '837i'])) }),
    response: Shape({
      batch: Optional(batchEntity.Record),
      held_claims: Type.Array(Shape({ claim_id: Id, hold_reason: Label(claimHolds) })),
    }),
    async handle({ body: { payer_id, transaction_type = '837p' } }, { inspect, read, transact, api, member }) {
      const where = { payer_id, status: 'ready', claim_type: { endsWith: transaction_type } };
      const rows = await read((db) =>
        db.claims.findMany({ where, orderBy: { claim_number: 'asc' }, take: MAX_CLAIMS }),
      );
      const candidates = await inspect((work) => Promise.all(rows.map((row) => work.load(claim, row.claim_id))));
      const answers = await disclosuresFor(await api(member.organizationId), candidates);
      return transact(async (work) => {
        await work.load(payer, payer_id);
        const judged = await Promise.all(
          candidates.map(async ({ claim_id }) => {
            const state = await work.load(claim, claim_id);
            const isIncomplete = (await missingForClaim(work, state)).length > 0;
            const hold_reason = isIncomplete ? ('incomplete' as const) : obstacleIn(answers.get(claim_id));
            return state.status === 'ready' ? [{ claim_id, hold_reason }] : [];
          }),
        );
        const held_claims = judged
          .flat()
          .flatMap(({ claim_id, hold_reason }) => (hold_reason ? [{ claim_id, hold_reason }] : []));
        const ids = judged.flat().flatMap(({ claim_id, hold_reason }) => (hold_reason ? [] : claim_id));
        if (ids.length + held_claims.length === 0) throw refuse('NO_CLAIMS_READY');
        for (const { claim_id, hold_reason } of held_claims) await work.execute(claim, claim_id, hold, hold_reason);
        if (ids.length === 0) return { held_claims };
        const outcome = await openBatch(work, transaction_type, payer_id, ids);
        for (const id of ids) await work.execute(claim, id, putInBatch, outcome.state.batch_id);
        return { batch: recordOf(work, outcome), held_claims };
      });
    },
  }),

  route({
    method: 'GET',
    path: '/batches/:id/file',
    summary: 'The X12 file of a batch that has yet to be sent. Consent is checked again each time',
    permission: 'pm.batches.export',
    params: ById,
    auditsReads: true,
    response: FileResponse,
    async handle({ params }, { inspect, api, member }) {
      const { name, content } = await fileOf(inspect, await api(member.organizationId), params.id);
      return new Download(name, 'application/edi-x12', content);
    },
  }),

  command({
    ...changing,
    path: '/batches/:id/mark-sent',
    summary: 'Record that a downloaded file has gone to the payer. Its claims are then submitted',
    async handle({ params }, work) {
      const state = await work.load(batch, params.id);
      if (!isAtRest(state)) throw wrongStatus(state);
      return recordOf(work, await markSent(work, params.id));
    },
  }),

  command({
    ...changing,
    path: '/batches/:id/retry',
    summary: 'Try again to send a batch that did not reach its clearinghouse',
    async handle({ params }, work) {
      insist(unless(await work.load(batch, params.id), 'failed'));
      await sendAgain(work, params.id);
      return recordOf(work, await work.append(batch, params.id));
    },
  }),

  command({
    ...changing,
    path: '/batches/:id/withdraw',
    summary: 'Give up a batch that the payer does not have. Its claims are ready for another',
    async handle({ params }, work) {
      const outcome = await work.execute(batch, params.id, withdraw, undefined);
      await returnItems(work, outcome.state, 'ready');
      return recordOf(work, outcome);
    },
  }),
];

const about = { link: '/pm/batches/{batch_id}', to: { permission: 'pm.batches.create' } } as const;

export const batches: Feature = {
  aggregates: [batch],
  views: [stateView('batches', batch, (state) => [state])],
  entities: [batchEntity],
  routes,
  notices: [
    notice(clearinghouseBatchSubmitted, {
      ...about,
      title: 'A batch of claims reached the clearinghouse',
      when: { field: 'transaction_type', operator: 'is_one_of', value: ['837p', '837i'] },
    }),
    notice(clearinghouseBatchError, { ...about, title: 'A batch did not get through: {error_code}', priority: 'high' }),
  ],
};
