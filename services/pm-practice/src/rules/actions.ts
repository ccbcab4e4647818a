import { ById, type ErrorCode, errors, Id, Line, PositiveAmount, Shape, Text, toCents } from '@hearth/contracts';
import {
  derivedId,
  ForeignRefusal,
  found,
  invalid,
  type MemberContext,
  Refusal,
  refuse,
  type Work,
} from '@hearth/platform';
import { Type } from 'typebox';
import { type Claim, claim, tiers } from '../claims/claim.ts';
import { insistOnAuthorization } from '../claims/submission.ts';
import { type Referral, transfer } from '../collections/collecting.ts';
import { resubmit } from '../denials/resubmission.ts';
import { currentIdOf, patient } from '../patients/patient.ts';
import { payment } from '../payments/payment.ts';
import { adjust, adjustmentCodes } from '../payments/posting.ts';
import { type Db, route } from '../toolkit.ts';

// What a billing rule can do, for people and for rule engines outside Hearth.

const { Optional } = Type;

const execution = { organization_id: Optional(Id), rule_execution_id: Optional(Id) };
const acting = { method: 'POST', namesOtherOrganization: true } as const;
const success = Type.Boolean();

interface Execution {
  readonly organization_id?: string;
  readonly rule_execution_id?: string;
}

const failure = (code: ErrorCode, error_message: string, details?: object) =>
  new ForeignRefusal(code, {
    success: false,
    error_code: code,
    error_message,
    error: { code, message: error_message, details },
  });

/** Their clients look for `success` and `error_code` in a refusal. An execution's id decides the id of what it makes. */
async function carryOut<Result>(
  { member }: MemberContext<Db>,
  body: Execution,
  act: (idFor: (work: Work) => string) => Promise<Result>,
) {
  try {
    if ((body.organization_id ?? member.organizationId) !== member.organizationId) throw refuse('ORG_MISMATCH');
    return await act((work) => (body.rule_execution_id ? derivedId(body.rule_execution_id, 'action') : work.newId()));
  } catch (error) {
    throw error instanceof Refusal && errors[error.code][0] !== 503
      ? failure(error.code, error.message, error.details)
      : error;
  }
}

/** A claim, or all of a patient's on which they owe. */
async function accountOf(work: Work<Db>, id: string): Promise<Claim[]> {
  const one = await work.find(claim, id);
  if (one) return [one];
  found(await work.find(patient, id), 'ACCOUNT_NOT_FOUND');
  const patient_id = await currentIdOf(work, id);
  const rows = await work.query(`debts of ${patient_id}`, (db) =>
    db.claims.findMany({ where: { patient_id, patient_due_cents: { gt: 0 } } }),
  );
  return Promise.all(rows.map((row) => work.load(claim, row.claim_id)));
}

/** Refuses only if none of the claims can go. */
async function transferAll(work: Work, claims: readonly Claim[], referral: Referral): Promise<void> {
  const results = await Promise.allSettled(claims.map((each) => transfer(work, each, referral)));
  const refusals = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
  const fault = refusals.find((error) => !(error instanceof Refusal));
  if (fault || refusals.length === claims.length) throw fault ?? refusals[0] ?? refuse('INSUFFICIENT_BALANCE');
}

export const actionRoutes = [
  route({
    ...acting,
    path: '/adjustments',
    summary: 'Take an amount off a claim: CONTR-ADJ for a contract, or SB-WRITEOFF for a small balance',
    permission: 'pm.adjustments.create',
    body: Shape({
      ...execution,
      claim_id: Id,
      adjustment_code: Line(40),
      adjustment_amount: PositiveAmount,
      reason_text: Type.String({ minLength: 5, maxLength: 2000 }),
    }),
    response: Shape({ success, adjustment_id: Id }),
    handle: ({ body }, context) =>
      carryOut(context, body, (idFor) =>
        context.transact(async (work) => {
          const [state, id] = [await work.load(claim, body.claim_id), idFor(work)];
          if (await work.find(payment, id))
            throw new Refusal(
              'DUPLICATE_REQUEST',
              { adjustment_id: id },
              `This was posted before, as adjustment ${id}.`,
            );
          const adjustment_code = found(
            adjustmentCodes.find((code) => code === body.adjustment_code),
            'INVALID_ADJUSTMENT_CODE',
          );
          await adjust(work, state, {
            id,
            adjustment_code,
            cents: toCents(body.adjustment_amount),
            reason: body.reason_text,
          });
          return { success: true, adjustment_id: id };
        }),
      ),
  }),

  route({
    ...acting,
    path: '/denials/:id/resubmit',
    summary: 'Make a denied claim ready to be sent again as a replacement, within the filing deadline',
    permission: 'pm.denials.resubmit',
    params: ById,
    body: Shape({
      ...execution,
      denial_id: Optional(Id),
      resubmission_reason: Line(500),
      correction_notes: Optional(Text(2000)),
    }),
    response: Shape({ success, resubmission_id: Id }),
    handle: ({ params, body }, context) =>
      carryOut(context, body, async (idFor) => {
        if ((body.denial_id ?? params.id) !== params.id)
          throw invalid([{ field: 'denial_id', problem: 'must be the one in the path' }]);
        const { resubmission_reason, correction_notes } = body;
        const { id, failed } = await context.transact(async (work) => {
          const id = idFor(work);
          return { id, failed: await resubmit(work, params.id, id, { resubmission_reason, correction_notes }) };
        });
        insistOnAuthorization(failed);
        return { success: true, resubmission_id: id };
      }),
  }),

  route({
    ...acting,
    path: '/collections/transfer',
    summary: 'Put what a patient owes in collections, as early, standard or final. The account is a claim or a patient',
    permission: 'pm.collections.create',
    body: Shape({
      ...execution,
      account_id: Id,
      collections_tier: Line(40),
      transfer_reason: Type.String({ minLength: 10, maxLength: 2000 }),
    }),
    response: Shape({ success, collections_entry_id: Id }),
    handle: ({ body }, context) =>
      carryOut(context, body, (idFor) =>
        context.transact(async (work) => {
          const [claims, entryId] = [await accountOf(work, body.account_id), idFor(work)];
          const tier = found(
            tiers.find((each) => each === body.collections_tier),
            'INVALID_TIER',
          );
          await transferAll(work, claims, { entryId, tier, reason: body.transfer_reason });
          return { success: true, collections_entry_id: entryId };
        }),
      ),
  }),
];
