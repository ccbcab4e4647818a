import { ById, Id, IsoDate, Shape } from '@hearth/contracts';
import { ApiError, FileResponse, found, type MemberContext, plain, plainRows, refuse, todayAt } from '@hearth/platform';
import { Type } from 'typebox';
import { sumOf } from '../records/arithmetic.ts';
import { amountsTable, dollars, pdfOf } from '../records/printing.ts';
import { type Db, route } from '../toolkit.ts';
import { account } from './account.ts';
import { residentMovements } from './movements.ts';

const MAX_ROWS = 2500;

const WORDING: Readonly<Record<string, string>> = {
  rent: 'Rent',
  rent_credit: 'Rent credit',
  charge: 'Charge',
  late_fee: 'Late fee',
  payment: 'Payment',
  returned_payment: 'Returned payment',
  refund: 'Refund',
  credit: 'Credit',
  write_off: 'Written off',
  payer_share: 'Billed to a third party',
};

/** Finance keeps no names. Housing gives this one, and only to a caller who may see the resident. */
async function addressee({ inspect, asCaller }: MemberContext<Db>, episodeId: string) {
  const { residentId } = await inspect(({ load }) => load(account, episodeId));
  try {
    const { first_name, last_name } = await asCaller().get<{ first_name?: string; last_name?: string }>(
      `/rh/residents/${residentId}`,
    );
    return first_name || last_name ? [{ label: 'Resident', value: [first_name, last_name].join(' ').trim() }] : [];
  } catch (error) {
    if (error instanceof ApiError && [403, 404, 410].includes(error.status)) return [];
    throw error;
  }
}

export const printRoutes = [
  route({
    method: 'GET',
    path: '/invoices/:id/pdf',
    summary: 'An invoice to hand to its resident',
    permission: 'fa.invoices.view',
    params: ById,
    response: FileResponse,
    async handle({ params }, context) {
      const invoice = plain(
        found(
          await context.read((db) => db.invoices.findFirst({ where: { invoice_id: params.id } })),
          'INVOICE_NOT_FOUND',
        ),
      );
      const { kind, period_start, period_end, due_date, amount_cents, open_cents } = invoice;
      const dates = [
        { label: 'Date', value: period_start },
        { label: 'Due', value: due_date },
      ];
      return pdfOf(context, `invoice-${period_start}`, 'Invoice', [
        { fields: [...(await addressee(context, invoice.episode_id)), ...dates] },
        amountsTable([
          [kind === 'rent' ? `Rent, ${period_start} to ${period_end}` : (WORDING[kind] ?? kind), amount_cents],
          ['Paid or credited', open_cents - amount_cents],
          ['Amount due', open_cents],
        ]),
      ]);
    },
  }),

  route({
    method: 'GET',
    path: '/episode-statement',
    summary: "A stay's charges and payments with a running balance, as a PDF",
    permission: 'fa.balances.view',
    query: Shape({ episode_id: Id, from_date: Type.Optional(IsoDate), to_date: Type.Optional(IsoDate) }),
    response: FileResponse,
    async handle({ query: { episode_id, from_date = '', to_date } }, context) {
      const today = await context.inspect(async (work) => todayAt(work, (await work.load(account, episode_id)).siteId));
      const day = to_date ?? today;
      const movements = plainRows(
        await context.read(
          (db) => db.$queryRaw<{ kind: string; movement_date: Date; cents: bigint }[]>`
            select kind, movement_date, cents from (${residentMovements}) m
            where party_id = ${episode_id}::uuid and movement_date <= ${day}::date order by movement_date, cents desc, kind`,
        ),
      );
      const listed = movements.filter(({ movement_date }) => movement_date >= from_date);
      if (listed.length > MAX_ROWS) throw refuse('REPORT_TOO_LARGE', { max_rows: MAX_ROWS });
      let balance = sumOf(movements, ({ movement_date, cents }) => (movement_date < from_date ? cents : 0));
      const rows = [
        ...(from_date ? [[from_date, 'Balance brought forward', '', dollars(balance)]] : []),
        ...listed.map(({ kind, movement_date, cents }) => [
          movement_date,
          WORDING[kind] ?? kind,
          dollars(cents),
          dollars((balance += cents)),
        ]),
      ];
      const standing = [
        { label: 'As of', value: day },
        { label: balance < 0 ? 'In credit' : 'Amount due', value: dollars(Math.abs(balance)) },
      ];
      return pdfOf(context, `statement-${day}`, 'Statement of account', [
        { fields: [...(await addressee(context, episode_id)), ...standing] },
        {
          table: {
            columns: [
              { label: 'Date' },
              { label: 'Item' },
              { label: 'Amount', align: 'right' },
              { label: 'Balance', align: 'right' },
            ],
            rows,
          },
        },
      ]);
    },
  }),
];
