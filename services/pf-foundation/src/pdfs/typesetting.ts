import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import type { Bidi } from 'bidi-js';
import { create, type Font } from 'fontkit';

// PDFKit sets a line in one font and from left to right. Names come in every script, so this chooses a font for each
// character, breaks the lines, and puts right-to-left runs in their place. Each font shapes its own runs.

const FILES = {
  regular: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
  bold: 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf',
  /** Plain to look at, but it has every character of Unicode's basic plane. */
  fallback: '@fontsource/unifont/files/unifont-latin-400-normal.woff',
};

type Face = keyof typeof FILES;

export interface Style {
  readonly size: number;
  readonly isBold?: boolean;
}

// Its types describe a default export that its CommonJS build does not have.
const bidi: Bidi = createRequire(import.meta.url)('bidi-js')();
const loaded = new Map<Face, Font>();

function fontOf(face: Face): Font {
  let font = loaded.get(face);
  if (!font) {
    const opened = create(readFileSync(fileURLToPath(import.meta.resolve(FILES[face]))));
    if ('fonts' in opened) throw new TypeError(`${face} is a collection of fonts`);
    loaded.set(face, (font = opened));
  }
  return font;
}

interface Run {
  text: string;
  readonly face: Face;
  /** Odd for right to left. */
  readonly level: number;
}

/** A line's runs, in the order in which they stand from the left. */
function runsOf(line: string, { isBold }: Style): Run[] {
  const usual = isBold ? 'bold' : 'regular';
  if (/^[ -~]*$/.test(line)) return [{ text: line, face: usual, level: 0 }];
  const { levels } = bidi.getEmbeddingLevels(line, 'ltr');
  const runs: Run[] = [];
  let at = 0;
  for (const char of line) {
    const [last, level] = [runs.at(-1), levels[at] ?? 0];
    const face = fontOf(usual).hasGlyphForCodePoint(char.codePointAt(0) ?? 0) ? usual : 'fallback';
    // Spaces stand alone, as PDFKit lays out word by word and would leave a right-to-left run's words in the wrong order.
    if (last?.face === face && last.level === level && !(level % 2 && (char === ' ' || last.text === ' ')))
      last.text += char;
    else runs.push({ text: char, face, level });
    at += char.length;
  }
  for (let level = Math.max(...runs.map((run) => run.level)); level > 0; level--) {
    for (let from = 0; from < runs.length; from++) {
      const end = runs.findIndex((run, index) => index >= from && run.level < level);
      const until = end < 0 ? runs.length : end;
      runs.splice(from, until - from, ...runs.slice(from, until).reverse());
      from = until;
    }
  }
  return runs;
}

export class Typesetter {
  readonly #pdf: PDFKit.PDFDocument;
  readonly #registered = new Set<Face>();

  constructor(pdf: PDFKit.PDFDocument) {
    this.#pdf = pdf;
  }

  widthOf(line: string, style: Style): number {
    return runsOf(line, style).reduce((width, { text, face }) => width + this.#use(face, style).widthOfString(text), 0);
  }

  /** Breaks at spaces, and within a word only if it is wider than a line. */
  linesOf(text: string, width: number, style: Style): string[] {
    const lines: string[] = [];
    for (const paragraph of text.normalize('NFC').split(/\r\n|[\r\n]/)) {
      let [line, used] = ['', 0];
      for (const word of paragraph.replace(/\p{Cc}/gu, ' ').match(/\S+ *| +/g) ?? []) {
        for (const piece of this.widthOf(word.trimEnd(), style) > width ? Array.from(word) : [word]) {
          if (line && used + this.widthOf(piece.trimEnd(), style) > width) {
            lines.push(line.trimEnd());
            [line, used] = ['', 0];
          }
          line += piece;
          used += this.widthOf(piece, style);
        }
      }
      lines.push(line.trimEnd());
    }
    return lines;
  }

  draw(line: string, x: number, baseline: number, style: Style): void {
    let left = x;
    for (const { text, face, level } of runsOf(line, style)) {
      const shown = level % 2 ? Array.from(text, (char) => bidi.getMirroredCharacter(char) ?? char).join('') : text;
      const pdf = this.#use(face, style).text(shown, left, baseline, { lineBreak: false, baseline: 'alphabetic' });
      left += pdf.widthOfString(shown);
    }
  }

  #use(face: Face, { size }: Style): PDFKit.PDFDocument {
    if (!this.#registered.has(face)) this.#pdf.registerFont(face, fileURLToPath(import.meta.resolve(FILES[face])));
    this.#registered.add(face);
    return this.#pdf.font(face).fontSize(size);
  }
}
