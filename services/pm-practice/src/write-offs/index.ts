import {
  Amount,
  ById,
  Choice,
  fwApprovalCompleted,
  fwApprovalSubmitted,
  Id,
  Instant,
  Label,
  PositiveAmount,
  pmWriteOffRequested,
  Shape,
  Text,
  toCents,
  Version,
} from '@hearth/contracts';
import {
  about,
  actorOf,
  consumer,
  type Feature,
  inAmounts,
  known,
  notice,
  plainRows,
  Refusal,
  recordOf,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { claim } from '../claims/claim.ts';
import { post } from '../claims/postings.ts';
import { postToClaim } from '../payments/posting.ts';
import { collection, command, react, stateView } from '../toolkit.ts';
import {
  decide,
  proposed,
  referred,
  requested,
  type Verdict,
  writeOff,
  writeOffReasons,
  writeOffStatuses,
} from './write-off.ts';

const { Optional } = Type;

const writeOffEntity = collection(
  Shape({
    write_off_id: Id,
    organization_id: Id,
    claim_id: Id,
    amount: Amount,
    reason_code: Label(writeOffReasons),
    note: Optional(Text(2000)),
    status: Label(writeOffStatuses),
    requested_by: Id,
    requested_at: Instant,
    approval_request_id: Optional(Id),
    decided_by: Optional(Id),
    version: Version,
  }),
  {
    type: 'pm_write_off',
    label: 'Claim write-off',
    path: '/write-offs',
    idField: 'write_off_id',
    notFound: 'WRITE_OFF_NOT_FOUND',
    permissions: { view: 'pm.write_offs.read', update: 'pm.write_offs.update' },
    subjectOf: async ({ claim_id }, { load }) => (await load(claim, claim_id)).patient_id,
    table: (db) => db.write_offs,
    present: (rows) => inAmounts(plainRows(rows)),
    list: {
      summary: 'List write-offs, latest first',
      filters: { status: Choice(writeOffStatuses), claim_id: Id },
      orderBy: [{ requested_at: 'desc' }],
    },
  },
);

async function conclude(work: Work, id: string, verdict: Verdict) {
  const { claim_id } = await work.load(writeOff, id);
  const owed = await work.load(claim, claim_id);
  // A claim that is on its way to the payer again is being pursued after all.
  const outcome = await work.execute(writeOff, id, decide, {
    ...verdict,
    owedCents: owed.status === 'batched' ? 0 : owed.balance_cents,
  });
  if (outcome.state.status === 'approved')
    await postToClaim(work, claim_id, { written_off_cents: outcome.state.amount_cents });
  return outcome;
}

const reactions = [
  react(fwApprovalSubmitted, async ({ payload: { source_id, request_id } }, work) => {
    if ((await work.find(writeOff, source_id))?.status === 'pending')
      await work.append(writeOff, source_id, referred({ requestId: request_id }));
  }),

  react(fwApprovalCompleted, async ({ payload: { source_id, request_id, completed_by: by, decision } }, work) => {
    const state = await work.find(writeOff, source_id);
    if (state?.status !== 'pending' || state.approval_request_id !== request_id) return;
    const isApproved = known(decision) === 'approved';
    if (isApproved && by === state.requested_by) await work.append(writeOff, source_id, referred({}));
    else await conclude(work, source_id, { isApproved, by, requestId: request_id });
  }),
];

export const writeOffs: Feature = {
  aggregates: [writeOff],
  views: [stateView('write_offs', writeOff, (state) => [state])],
  entities: [writeOffEntity],
  consumers: [consumer('write_offs', reactions)],
  notices: [
    notice(pmWriteOffRequested, {
      title: 'A write-off awaits approval',
      link: '/pm/write-offs/{write_off_id}',
      to: { permission: 'pm.write_offs.approve' },
    }),
  ],
  routes: [
    writeOffEntity.list,
    command({
      method: 'POST',
      path: '/write-offs',
      summary: "Ask to give up some of a claim's balance. Someone else must approve",
      permission: 'pm.write_offs.create',
      body: Shape({
        claim_id: Id,
        amount: PositiveAmount,
        reason_code: Choice(writeOffReasons),
        note: Optional(Text(2000)),
      }),
      status: 201,
      writes: writeOffEntity,
      response: writeOffEntity.Record,
      async handle({ body: { claim_id, amount, reason_code, note } }, work) {
        const [owed, amount_cents] = [await work.load(claim, claim_id), toCents(amount)];
        const trial = post(owed, { written_off_cents: amount_cents });
        if (trial instanceof Refusal) throw trial;
        const write_off_id = work.newId();
        const proposal = proposed(
          { claim_id, amount_cents, reason_code, requested_by: actorOf(work) },
          about(owed.patient_id, { note }),
        );
        const news = requested({ write_off_id, claim_id, write_off_amount: amount_cents });
        return inAmounts(recordOf(work, await work.append(writeOff, write_off_id, proposal, news)));
      },
    }),

    command({
      method: 'POST',
      path: '/write-offs/:id/decide',
      summary: 'Approve or reject a write-off that no chain of approvers has taken up',
      permission: 'pm.write_offs.approve',
      params: ById,
      target: writeOff,
      body: Shape({ approved: Type.Boolean() }),
      response: writeOffEntity.Record,
      handle: async ({ params, body }, work) =>
        inAmounts(recordOf(work, await conclude(work, params.id, { isApproved: body.approved, by: actorOf(work) }))),
    }),
  ],
};
