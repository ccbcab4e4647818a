import { type PdfRequest, toAmount } from '@hearth/contracts';
import { Download, type MemberContext } from '@hearth/platform';

type Block = PdfRequest['blocks'][number];

const DOLLARS = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD', signDisplay: 'negative' });

export const dollars = (cents: number) => DOLLARS.format(toAmount(cents));

export const amountsTable = (rows: readonly (readonly [what: string, cents: number])[]): Block => ({
  table: {
    columns: [{ label: 'Item' }, { label: 'Amount', align: 'right' }],
    rows: rows.map(([what, cents]) => [what, dollars(cents)]),
  },
});

/** On the organization's letterhead. pf-foundation draws it, and keeps nothing. */
export async function pdfOf({ api, member }: MemberContext, fileName: string, title: string, blocks: Block[]) {
  const request: PdfRequest = { title, blocks };
  const bytes = await (await api(member.organizationId)).post<Buffer>('/pf/service/pdfs', request);
  return new Download(`${fileName}.pdf`, 'application/pdf', bytes);
}
