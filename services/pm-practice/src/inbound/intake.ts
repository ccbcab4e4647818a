import { MAX_CENTS } from '@hearth/contracts';
import { aggregate, derivedId, internal, type Work } from '@hearth/platform';
import { batch, batchIdOf } from '../batches/batch.ts';
import { acknowledge, answered } from '../batches/sending.ts';
import { claim, claimIdOf, isOwed } from '../claims/claim.ts';
import { noteStatus } from '../claims/filing.ts';
import { answer, check } from '../eligibility/check.ts';
import { sumOf } from '../records/sums.ts';
import { receive } from '../remittances/receiving.ts';
import { type Eligibility, read271 } from '../x12/read-271.ts';
import { read277, type StatusReport } from '../x12/read-277.ts';
import { type Advice, read835 } from '../x12/read-835.ts';
import { type Acknowledgment, read999 } from '../x12/read-999.ts';
import { broken, digestOf, first, readSets, type TransactionSet } from '../x12/segments.ts';

export const MAX_FILE_BYTES = 2 * 1024 * 1024;

/** Payments and claims together. A file is taken in by one commit, which has room for about this many. */
const MAX_ITEMS = 1000;
const MAX_ADJUSTMENTS = 500;

export type Content =
  | { readonly type: '835'; readonly advice: Advice }
  | { readonly type: '271'; readonly answers: readonly Eligibility[] }
  | { readonly type: '277'; readonly reports: readonly StatusReport[]; readonly stamp?: string }
  | { readonly type: '999'; readonly acknowledgment: Acknowledgment };

function adviceIn(set: TransactionSet): Advice {
  const advice = read835(set);
  const lists = [advice.provider_adjustments, ...advice.claims.map(({ adjustments }) => adjustments)];
  if (lists.some(({ length }) => length > MAX_ADJUSTMENTS))
    throw broken(set.header, `begins a payment with more than ${MAX_ADJUSTMENTS} adjustments in one place`);
  const amounts = [
    advice.total_amount_cents,
    ...advice.claims.map((each) => each.paid_cents),
    ...lists.flat().map((each) => each.amount_cents),
  ];
  if (sumOf(amounts, Math.abs) > MAX_CENTS) throw broken(set.header, 'begins a payment whose amounts are too large');
  return advice;
}

function contentOf(set: TransactionSet, only: string | undefined): Content {
  const { type, header } = set;
  if (only && type !== only)
    throw broken(header, `begins a set that is not an ${only}. Send other files to /api/v1/pm/x12-files`);
  if (type === '835') return { type, advice: adviceIn(set) };
  if (type === '271') return { type, answers: read271(set) };
  if (type === '277') return { type, reports: read277(set), stamp: first(set.segments, 'BHT')?.elements.join() };
  if (type === '999') return { type, acknowledgment: read999(set) };
  throw broken(header, 'begins a set that is not an 835, 271, 277 or 999');
}

const sizeOf = (content: Content) =>
  1 + (content.type === '835' ? content.advice.claims.length : content.type === '277' ? content.reports.length : 0);

/** All of a file is read before any of it is stored. */
export function readFile(bytes: Buffer, only?: '835'): Content[] {
  let items = 0;
  return readSets(bytes).map((set) => {
    const content = contentOf(set, only);
    items += sizeOf(content);
    if (items > MAX_ITEMS)
      throw broken(set.header, `takes the file past ${MAX_ITEMS} payments and claims. Ask the payer for smaller files`);
    return content;
  });
}

const taken = internal('pm_status_report_taken').of<object>();

/** So that an old rejection, read again, does not undo the claim that was corrected and sent since. */
export const statusReport = aggregate<object>('status_report').startsWith(taken, () => ({}));

async function takeReport(work: Work, report: StatusReport, setDigest: string): Promise<boolean> {
  const { level, reference, verdict, code } = report;
  const rejection = verdict === 'rejected' ? `277_${code}` : undefined;
  if (level === 'batch') return /^BATCH/i.test(reference) && acknowledge(work, reference, rejection);
  const id = level === 'claim' ? claimIdOf(work, reference) : undefined;
  const found = id ? await work.find(claim, id) : undefined;
  if (!found) return false;
  const reportId = derivedId(setDigest, reference);
  if (await work.find(statusReport, reportId)) return true;
  if (found.status === 'batched' && found.batch_id && !found.submitted_at) await answered(work, found.batch_id);
  if (!isOwed(await work.load(claim, found.claim_id))) return false;
  await work.append(statusReport, reportId, taken({}));
  await work.execute(claim, found.claim_id, noteStatus, report);
  return true;
}

async function takeAnswer(work: Work, { references, ...result }: Eligibility): Promise<boolean> {
  const reference = references.find((each) => /^BATCH/i.test(each));
  const known = reference ? await work.find(batch, batchIdOf(work, reference)) : undefined;
  if (known?.transaction_type !== '270') return false;
  await answered(work, known.batch_id);
  for (const id of known.itemIds) await work.execute(check, id, answer, result);
  return true;
}

export interface Receipt {
  readonly type: Content['type'];
  /** How many of its claims, answers or batches are Hearth's, and how many are not. */
  readonly matched: number;
  readonly unmatched: number;
  readonly is_repeat?: boolean;
  readonly remittance?: {
    readonly remittance_id: string;
    readonly status: string;
    readonly claim_count: number;
    readonly paid_cents: number;
  };
}

async function takeSet(work: Work, content: Content): Promise<Receipt> {
  const { type } = content;
  if (type === '835') return { type, ...(await receive(work, content.advice)) };
  const results: boolean[] = [];
  if (type === '271') for (const each of content.answers) results.push(await takeAnswer(work, each));
  if (type === '277') {
    const digest = digestOf([content.stamp, content.reports]);
    await Promise.all(
      content.reports
        .flatMap(({ reference }) => claimIdOf(work, reference) ?? [])
        .flatMap((id) => work.find(claim, id)),
    );
    for (const each of content.reports) results.push(await takeReport(work, each, digest));
  }
  if (type === '999') {
    const { reference, isAccepted, segmentId } = content.acknowledgment;
    results.push(
      await acknowledge(work, reference, isAccepted ? undefined : `999_REJECTED${segmentId ? `:${segmentId}` : ''}`),
    );
  }
  const matched = results.filter(Boolean).length;
  return { type, matched, unmatched: results.length - matched };
}

export async function takeIn(work: Work, contents: readonly Content[]): Promise<Receipt[]> {
  const receipts = [];
  for (const content of contents) receipts.push(await takeSet(work, content));
  return receipts;
}
