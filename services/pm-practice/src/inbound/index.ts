import { Amount, Id, Instant, Label, Page, paging, Shape } from '@hearth/contracts';
import { type Feature, inAmounts, pageOf, plainRows, Upload } from '@hearth/platform';
import { Type } from 'typebox';
import { query, route } from '../toolkit.ts';
import { Answer } from '../x12/read-271.ts';
import { type Content, MAX_FILE_BYTES, readFile, statusReport, takeIn } from './intake.ts';

const { Optional } = Type;

const uploading = {
  method: 'POST',
  permission: 'pm.remittances.create',
  query: Shape({ dry_run: Optional(Type.Boolean()) }),
  body: Upload(MAX_FILE_BYTES),
} as const;

const Payment = Shape({
  total_amount: Amount,
  claims: Type.Array(Shape({ claim_number: Type.String(), charged: Amount, paid: Amount })),
  remittance_id: Optional(Id),
  status: Optional(Type.String()),
  unposted_claims: Optional(Type.Integer()),
  is_repeat: Optional(Type.Boolean()),
});

const understood = (content: Content) => ({
  type: content.type,
  ...(content.type === '835' && { payment: inAmounts(content.advice) }),
  ...(content.type === '271' && { answers: content.answers.map(({ status, answer }) => ({ status, ...answer })) }),
  ...(content.type === '277' && { reports: [...content.reports] }),
  ...(content.type === '999' && { is_accepted: content.acknowledgment.isAccepted }),
});

const workKinds = [
  'unbalanced',
  'trace_reused',
  'unmatched_claim',
  'unbalanced_claim',
  'unread_file',
  'billed_outside_stay',
  'overpaid',
] as const;

interface WorkRow {
  readonly kind: string;
  readonly id: string;
  readonly remittance_id: string | null;
  readonly claim_id: string | null;
  readonly reference: string;
  readonly amount_cents: bigint | null;
  readonly problem: string | null;
  readonly since_at: Date;
  readonly total: bigint;
}

export const inbound: Feature = {
  aggregates: [statusReport],
  routes: [
    route({
      ...uploading,
      path: '/remittances',
      summary: 'Post the payments in an 835 file, each once. With dry_run, only say what is in it',
      response: Shape({ payments: Type.Array(Payment) }),
      async handle({ query, body }, { transact }) {
        const contents = readFile(body, '835');
        const receipts = query.dry_run ? [] : await transact((work) => takeIn(work, contents));
        const payments = contents.flatMap((content, index) => {
          const { remittance, unmatched, is_repeat } = receipts[index] ?? {};
          const outcome = {
            remittance_id: remittance?.remittance_id,
            status: remittance?.status,
            unposted_claims: unmatched,
            is_repeat,
          };
          return content.type === '835' ? [{ ...inAmounts(content.advice), ...outcome }] : [];
        });
        return { payments };
      },
    }),

    route({
      ...uploading,
      path: '/x12-files',
      summary: "Take in any file of a payer's: 999, 277, 271 or 835. With dry_run, only say what is in it",
      response: Shape({
        sets: Type.Array(
          Shape({
            type: Label(['835', '271', '277', '999']),
            matched: Optional(Type.Integer()),
            unmatched: Optional(Type.Integer()),
            payment: Optional(Payment),
            answers: Optional(Type.Array(Shape({ status: Type.String(), ...Answer.properties }))),
            reports: Optional(
              Type.Array(
                Shape({ level: Type.String(), reference: Type.String(), verdict: Type.String(), code: Type.String() }),
              ),
            ),
            is_accepted: Optional(Type.Boolean()),
          }),
        ),
      }),
      async handle({ query, body }, { transact }) {
        const contents = readFile(body);
        const receipts = query.dry_run ? [] : await transact((work) => takeIn(work, contents));
        return { sets: contents.map((content, index) => ({ ...receipts[index], ...understood(content) })) };
      },
    }),

    query({
      path: '/work-list',
      summary: 'List what could not be posted or does not add up, oldest first',
      permission: 'pm.remittances.read',
      query: Shape(paging),
      response: Page({
        items: Type.Array(
          Shape({
            kind: Label(workKinds),
            id: Id,
            remittance_id: Optional(Id),
            claim_id: Optional(Id),
            reference: Type.String(),
            amount: Optional(Amount),
            problem: Optional(Type.String()),
            since_at: Instant,
          }),
        ),
      }),
      async handle({ query }, db) {
        const { window, counts } = pageOf(query);
        const rows = await db.$queryRaw<WorkRow[]>`
          select *, count(*) over () as total from (
            select status as kind, remittance_id as id, remittance_id, null::uuid as claim_id, trace_number as reference,
              total_amount_cents as amount_cents, null as problem, received_at as since_at
            from remittances where status in ('unbalanced', 'trace_reused')
            union all
            select l.status || '_claim', line_id, remittance_id, claim_id, claim_number, paid_cents, null, received_at
            from remittance_lines l join remittances using (organization_id, remittance_id) where l.status in ('unmatched', 'unbalanced')
            union all
            select 'unread_file', file_id, null, null, name, null, problem, seen_at from inbound_files where status in ('refused', 'unfetched')
            union all
            select 'billed_outside_stay', charge_id, null, claim_id, claim_number, amount_cents, null, c.service_date
            from charges c join claims using (organization_id, claim_id) where is_outside_stay and c.status = 'billed'
            union all
            select 'overpaid', claim_id, null, claim_id, claim_number, -balance_cents, null, submitted_at from claims where balance_cents < 0
          ) items order by since_at, id limit ${window.take} offset ${window.skip}`;
        return { items: inAmounts(plainRows(rows)), ...counts(Number(rows[0]?.total ?? 0)) };
      },
    }),
  ],
};
