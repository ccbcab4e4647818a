import type { DiagnosisDisclosure } from '@hearth/contracts';
import { type ApiClient, ApiError, found, refuse, type Tenant, type Work, wrongStatus } from '@hearth/platform';
import { type Claim, claim } from '../claims/claim.ts';
import { filingOf, insuredOf } from '../claims/parties.ts';
import { clearinghouse } from '../clearinghouses/clearinghouse.ts';
import { check } from '../eligibility/check.ts';
import { payer } from '../payers/payer.ts';
import { profile } from '../payers/profile.ts';
import type { Db } from '../toolkit.ts';
import type { Parties } from '../x12/parties.ts';
import { write837 } from '../x12/write-837.ts';
import { write270, write276 } from '../x12/write-inquiries.ts';
import { digits, interchange, type Out } from '../x12/writing.ts';
import { type Batch, batch, controlOf, isUnsent } from './batch.ts';
import { claimsIn } from './sending.ts';

const ASKED_AT_ONCE = 10;

/** Without an answer, nothing is disclosed. */
async function disclosureFor(chart: ApiClient, { patient_id, payer_id, lines }: Claim): Promise<DiagnosisDisclosure> {
  const note_ids = lines.flatMap(({ noteId }) => noteId ?? []);
  try {
    return await chart.post<DiagnosisDisclosure>('/cl/service/diagnosis-disclosures', {
      patient_id,
      payer_id,
      note_ids,
    });
  } catch (error) {
    if (error instanceof ApiError && [404, 410].includes(error.status)) return { allowed: true, diagnosis_codes: [] };
    throw refuse('SERVICE_UNAVAILABLE');
  }
}

/** What the chart lets each claim's payer be told at this moment (42 CFR 2.33), by claim. */
export async function disclosuresFor(
  chart: ApiClient,
  claims: readonly Claim[],
): Promise<Map<string, DiagnosisDisclosure>> {
  const answers = new Map<string, DiagnosisDisclosure>();
  for (let from = 0; from < claims.length; from += ASKED_AT_ONCE)
    await Promise.all(
      claims
        .slice(from, from + ASKED_AT_ONCE)
        .map(async (each) => answers.set(each.claim_id, await disclosureFor(chart, each))),
    );
  return answers;
}

export const obstacleIn = (answer: DiagnosisDisclosure | undefined): Claim['hold_reason'] =>
  answer?.allowed ? (answer.diagnosis_codes.length > 0 ? undefined : 'no_diagnosis') : 'consent_missing';

async function partiesOf(work: Work, { payer_id, clearinghouse_id }: Batch): Promise<Parties & { isTest: boolean }> {
  const practice = await work.load(profile, work.organizationId);
  const { name, kind, payer_identifier: given } = await work.load(payer, payer_id);
  const payer_identifier = found(given, 'CLAIM_INCOMPLETE');
  const via = clearinghouse_id ? await work.load(clearinghouse, clearinghouse_id) : undefined;
  return {
    practice,
    payer: { name, kind, payer_identifier },
    senderId: via?.sender_id ?? digits(practice.tax_id),
    receiver: via ? { name: via.name, id: via.receiver_id } : { name, id: payer_identifier },
    isTest: via?.is_test ?? false,
  };
}

async function inquiryOf(
  work: Work,
  { transaction_type, batch_number, itemIds: [id = ''] }: Batch,
  parties: Parties,
): Promise<Out[]> {
  if (transaction_type === '270') {
    const asked = await work.load(check, id);
    return write270(parties, await insuredOf(work, asked), batch_number, asked.service_date);
  }
  const asked = await work.load(claim, id);
  return write276(parties, { ...asked, ...(await insuredOf(work, asked)) });
}

type Inspect = Tenant<Db>['inspect'];

async function claimSegments(
  inspect: Inspect,
  chart: ApiClient,
  state: Batch,
  type: '837p' | '837i',
  parties: Parties,
) {
  const claims = await inspect((work) => claimsIn(work, state));
  if (claims.length === 0) throw refuse('NO_CLAIMS_READY');
  const answers = await disclosuresFor(chart, claims);
  if (claims.some(({ claim_id }) => obstacleIn(answers.get(claim_id)))) throw refuse('DIAGNOSES_NOT_DISCLOSABLE');
  const filings = await inspect((work) =>
    Promise.all(
      claims.map(async (each) => ({
        ...(await filingOf(work, each)),
        diagnosis_codes: [],
        ...answers.get(each.claim_id),
      })),
    ),
  );
  return write837(type, parties, filings);
}

/** Only for a batch that has yet to be sent, and only with what may be disclosed now. */
export async function fileOf(inspect: Inspect, chart: ApiClient, batchId: string) {
  const state = await inspect(({ load }) => load(batch, batchId));
  if (!isUnsent(state)) throw wrongStatus(state);
  const { transaction_type: type, batch_number: reference, created_at: at } = state;
  const parties = await inspect((work) => partiesOf(work, state));
  const body =
    type === '837p' || type === '837i'
      ? await claimSegments(inspect, chart, state, type, parties)
      : await inspect((work) => inquiryOf(work, state, parties));
  const envelope = { ...parties, type, reference, at, control: controlOf(reference), receiverId: parties.receiver.id };
  return { name: `${reference}.${type}`, content: interchange(envelope, body) };
}
