import { ById, Id, IsoDate, Label, Shape } from '@hearth/contracts';
import { addMinutes, refuse, type Work } from '@hearth/platform';
import { Type } from 'typebox';
import { batch } from '../batches/batch.ts';
import { openBatch } from '../batches/sending.ts';
import { charge, unbill } from '../charges/charge.ts';
import { shiftUnits } from '../charges/pricing.ts';
import { closeDenial, denial } from '../denials/denial.ts';
import { Identifier, Modifiers } from '../records/codes.ts';
import { codeOfRefusal, unless } from '../records/guards.ts';
import { command, route } from '../toolkit.ts';
import { claim, claimStatuses, inquired, MAX_LINES } from './claim.ts';
import { bundles, draftClaim } from './drafting.ts';
import { claimEntity, claimOf } from './entity.ts';
import { correct, voidClaim } from './filing.ts';
import { missingFor } from './parties.ts';
import { failedLinesIn, insistOnAuthorization, submitClaim } from './submission.ts';

const { Optional } = Type;

const MAX_CHARGES_IN_RUN = 300;

const changing = {
  method: 'POST',
  permission: 'pm.claims.update',
  params: ById,
  target: claim,
  body: Shape({}),
  response: claimEntity.Record,
} as const;

async function statusOf(work: Work, claim_id: string) {
  const { status, adjudication_date, denial_id, payer_claim_number, payer_status_code, inquiryId } = await work.load(
    claim,
    claim_id,
  );
  const denial_reason = denial_id && (await work.load(denial, denial_id)).codes.join(', ');
  return {
    claim_id,
    status,
    adjudication_date,
    denial_reason,
    payer_ref: payer_claim_number,
    payer_status_code,
    inquiry_batch_id: inquiryId,
  };
}

const askingStatus = {
  path: '/claim-status',
  requestsPerMinute: 120,
  response: Shape({
    claim_id: Id,
    status: Label(claimStatuses),
    adjudication_date: Optional(IsoDate),
    denial_reason: Optional(Type.String()),
    payer_ref: Optional(Type.String()),
    payer_status_code: Optional(Type.String()),
    inquiry_batch_id: Optional(Id),
  }),
} as const;

export const routes = [
  claimEntity.list,
  command({
    method: 'POST',
    path: '/claims',
    summary: 'Draft a claim from approved charges',
    permission: 'pm.claims.create',
    body: Shape({ charge_ids: Type.Array(Id, { minItems: 1, maxItems: MAX_LINES, uniqueItems: true }) }),
    status: 201,
    writes: claimEntity,
    response: claimEntity.Record,
    handle: async ({ body }, work) =>
      claimOf(work, await draftClaim(work, await Promise.all(body.charge_ids.map((id) => work.load(charge, id))))),
  }),

  command({
    method: 'POST',
    path: '/claim-runs',
    summary: `Draft claims for up to ${MAX_CHARGES_IN_RUN} approved charges, and submit each that passes its checks`,
    permission: 'pm.claims.submit',
    body: Shape({}),
    response: Shape({
      claims: Type.Array(
        Shape({
          claim_id: Id,
          claim_number: Type.String(),
          status: Label(claimStatuses),
          error_code: Optional(Type.String()),
        }),
      ),
      has_more: Type.Boolean(),
    }),
    async handle(_, work) {
      const rows = await work.query('approved charges', (db) =>
        db.charges.findMany({
          where: { status: 'approved' },
          orderBy: [{ patient_id: 'asc' }, { service_date: 'asc' }, { charge_id: 'asc' }],
          take: MAX_CHARGES_IN_RUN + 1,
        }),
      );
      const charges = await Promise.all(
        rows.slice(0, MAX_CHARGES_IN_RUN).map((row) => work.load(charge, row.charge_id)),
      );
      const claims = [];
      for (const bundle of bundles(charges.filter(({ status }) => status === 'approved'))) {
        const { claim_id } = (await draftClaim(work, bundle)).state;
        const error_code = await submitClaim(work, claim_id).then(
          ({ events }) => (failedLinesIn(events).length > 0 ? 'CLAIM_NOT_AUTHORIZED' : undefined),
          codeOfRefusal,
        );
        claims.push({ ...(await work.load(claim, claim_id)), error_code });
      }
      return {
        claims: claims.map(({ claim_id, claim_number, status, error_code }) => ({
          claim_id,
          claim_number,
          status,
          error_code,
        })),
        has_more: rows.length > MAX_CHARGES_IN_RUN,
      };
    },
  }),

  route({
    ...changing,
    path: '/claims/:id/submit',
    summary: "Check a claim's deadline, details, eligibility and authorizations, and make it ready for a batch",
    permission: 'pm.claims.submit',
    async handle({ params }, { transact }) {
      const { record, failed } = await transact(async (work) => {
        const outcome = await submitClaim(work, params.id);
        return { record: claimOf(work, outcome), failed: failedLinesIn(outcome.events) };
      });
      insistOnAuthorization(failed);
      return record;
    },
  }),

  command({
    ...changing,
    path: '/claims/:id/correct',
    summary: "Change a claim's modifiers, or give the payer's number for it. To change an amount, void it",
    body: Shape({
      lines: Optional(
        Type.Array(Shape({ line_number: Type.Integer({ minimum: 1 }), modifiers: Modifiers }), { maxItems: MAX_LINES }),
      ),
      payer_claim_number: Optional(Identifier(50)),
    }),
    handle: async ({ params, body }, work) => claimOf(work, await work.execute(claim, params.id, correct, body)),
  }),

  command({
    ...changing,
    path: '/claims/:id/void',
    summary: 'Void a claim to which no money is posted. Its charges can go on another. The payer is not told',
    async handle({ params: { id } }, work) {
      const { state } = await work.execute(claim, id, voidClaim, undefined);
      for (const line of state.lines) {
        const freed = (await work.execute(charge, line.charge_id, unbill, undefined)).state;
        await shiftUnits(
          work,
          line.charge_id,
          line.units,
          line.authorization_id,
          freed.status === 'void' ? undefined : freed.authorization_id,
        );
      }
      await closeDenial(work, id);
      return claimOf(work, await work.append(claim, id));
    },
  }),

  route({
    ...askingStatus,
    method: 'GET',
    summary: "A claim's status, as far as its payer has told it",
    permission: 'pm.claims.read',
    query: Shape({ claim_id: Id }),
    handle: ({ query }, { inspect }) => inspect((work) => statusOf(work, query.claim_id)),
  }),

  command({
    ...askingStatus,
    method: 'POST',
    summary: 'The same, and for a claim that awaits a ruling, ask the payer with a 276',
    permission: 'pm.claims.read',
    body: Shape({ claim_id: Id }),
    async handle({ body: { claim_id } }, work) {
      const state = await work.load(claim, claim_id);
      const last = state.inquiryId ? await work.load(batch, state.inquiryId) : undefined;
      const isAsked = last && addMinutes(last.created_at, 24 * 60) > work.now && unless(last, 'rejected', 'withdrawn');
      if (state.batch_id && !isAsked && !unless(state, 'submitted', 'accepted')) {
        const missing = await missingFor(work, state);
        if (missing.length > 0) throw refuse('CLAIM_INCOMPLETE', { missing });
        const inquiry = await openBatch(work, '276', state.payer_id, [claim_id]);
        await work.append(claim, claim_id, inquired({ inquiryId: inquiry.state.batch_id }));
      }
      return statusOf(work, claim_id);
    },
  }),
];
