import { buffer } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import type { PdfRequest } from '@hearth/contracts';
import { invalid } from '@hearth/platform';
import PDFDocument from 'pdfkit';
import type { Letterhead } from './letterheads.ts';
import { type Style, Typesetter } from './typesetting.ts';

// US Letter, in points.
const [LEFT, WIDTH, TOP, BOTTOM] = [54, 504, 54, 724];
const GAP = 8;
const MAX_PAGES = 200;
const [BODY, BOLD, SMALL] = [{ size: 9.5 }, { size: 9.5, isBold: true }, { size: 8 }];
const [INK, QUIET, RULE] = ['#1a1a1a', '#5c5c5c', '#c8c8c8'];

interface Cell {
  readonly text: string;
  readonly width: number;
  readonly style: Style;
  readonly align?: 'left' | 'right';
}

type Table = NonNullable<PdfRequest['blocks'][number]['table']>;

class Sheets {
  readonly pdf: PDFKit.PDFDocument;
  readonly type: Typesetter;
  y = TOP;
  /** Drawn again at the top of each new page. */
  repeated: readonly Cell[] | undefined;

  constructor(title: string) {
    this.pdf = new PDFDocument({
      size: 'LETTER',
      margin: 0,
      bufferPages: true,
      info: { Title: title, Creator: 'Hearth' },
    });
    this.type = new Typesetter(this.pdf);
  }

  /** Cells side by side. A row that is taller than what is left goes on over the page. */
  row(cells: readonly Cell[], colour = INK): void {
    const columns = cells.map((cell) => ({
      ...cell,
      lines: this.type.linesOf(cell.text, cell.width - (cells.length > 1 ? GAP : 0), cell.style),
    }));
    const height = 1.45 * Math.max(...cells.map(({ style }) => style.size));
    for (let index = 0; columns.some(({ lines }) => index < lines.length); index++) {
      if (this.y + height > BOTTOM) this.#turn();
      this.y += height;
      this.pdf.fillColor(colour);
      let x = LEFT;
      for (const { lines, width, style, align } of columns) {
        const line = lines[index] ?? '';
        if (line)
          this.type.draw(line, align === 'right' ? x + width - this.type.widthOf(line, style) : x, this.y - 3, style);
        x += width;
      }
    }
  }

  text(text: string, style: Style, colour?: string): void {
    this.row([{ text, width: WIDTH, style }], colour);
  }

  rule(): void {
    this.pdf
      .moveTo(LEFT, this.y + 2)
      .lineTo(LEFT + WIDTH, this.y + 2)
      .lineWidth(0.5)
      .stroke(RULE);
    this.y += 4;
  }

  #turn(): void {
    if (this.pdf.bufferedPageRange().count >= MAX_PAGES)
      throw invalid([{ field: 'blocks', problem: `must fit on ${MAX_PAGES} pages` }]);
    this.pdf.addPage();
    this.y = TOP;
    if (!this.repeated) return;
    this.row(this.repeated);
    this.rule();
  }
}

async function drawTable(sheets: Sheets, { columns, rows }: Table): Promise<void> {
  const lengths = columns.map(
    ({ label }, index) => 3 + Math.min(40, Math.max(label.length, ...rows.map((row) => row[index]?.length ?? 0))),
  );
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const cellsOf = (texts: readonly string[], style: Style) =>
    columns.map(({ align }, index) => {
      // Keeps text that follows a right-aligned column from touching it.
      const indent = columns[index - 1]?.align === 'right' && align !== 'right' ? '  ' : '';
      return { text: indent + (texts[index] ?? ''), width: (WIDTH * (lengths[index] ?? 0)) / total, style, align };
    });
  const header = cellsOf(
    columns.map(({ label }) => label),
    BOLD,
  );
  sheets.row(header);
  sheets.rule();
  sheets.repeated = header;
  for (const [index, row] of rows.entries()) {
    sheets.row(cellsOf(row, BODY));
    // Lets other requests have a turn.
    if (index % 50 === 49) await setImmediate();
  }
  sheets.repeated = undefined;
}

export async function renderPdf(
  { title, blocks }: PdfRequest,
  { header_lines, footer = '', logo }: Omit<Letterhead, 'name'>,
): Promise<Buffer> {
  const sheets = new Sheets(title);
  const { pdf, type } = sheets;
  if (logo) pdf.image(Buffer.from(logo, 'base64'), LEFT + WIDTH - 140, TOP, { fit: [140, 48], align: 'right' });
  for (const [index, text] of header_lines.entries())
    sheets.row(
      [{ text, width: WIDTH - 150, style: index === 0 ? { size: 12, isBold: true } : SMALL }],
      index === 0 ? INK : QUIET,
    );
  sheets.y = Math.max(sheets.y, logo ? TOP + 48 : 0) + 4;
  sheets.rule();
  sheets.y += GAP;
  sheets.text(title, { size: 16, isBold: true });

  for (const { heading, paragraph, fields = [], table } of blocks) {
    sheets.y += GAP;
    if (heading) sheets.text(heading, { size: 11.5, isBold: true });
    if (paragraph) sheets.text(paragraph, BODY);
    for (const { label, value } of fields)
      sheets.row([
        { text: label, width: 160, style: BOLD },
        { text: value, width: WIDTH - 160, style: BODY },
      ]);
    if (table) await drawTable(sheets, table);
    await setImmediate();
  }

  const { count } = pdf.bufferedPageRange();
  const footerLines = type.linesOf(footer, WIDTH - 80, SMALL);
  for (let page = 0; page < count; page++) {
    const number = `Page ${page + 1} of ${count}`;
    pdf.switchToPage(page);
    pdf.fillColor(QUIET);
    for (const [index, line] of footerLines.entries()) type.draw(line, LEFT, BOTTOM + 22 + 10 * index, SMALL);
    type.draw(number, LEFT + WIDTH - type.widthOf(number, SMALL), BOTTOM + 22, SMALL);
  }
  pdf.end();
  return buffer(pdf);
}
