/** A spreadsheet runs text that starts with one of these, or with its full-width twin, even after spaces. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

function cell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  // Always quoted, as some locales split on semicolons, which would start a new cell in the middle of the text.
  return `"${(FORMULA.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** The byte order mark makes Excel read it as UTF-8. */
export const toCsv = (lines: readonly (readonly (string | number)[])[]) =>
  `\uFEFF${lines.map((line) => `${line.map(cell).join(',')}\r\n`).join('')}`;
