import { once } from 'node:events';
import { isRecord } from '@hearth/contracts';
import { progress, table } from '../output.ts';

const SHOWN_ROWS = 10;
const SHOWN_PROBLEMS = 20;

export interface Problem {
  readonly row?: number;
  readonly column?: string;
  readonly code: string;
  readonly message: string;
}

const OPTIONS =
  /(?<=[Ss]et |or |one in )(columns|add_custom_fields|date_order|decimal_mark|encoding|sheet|header_row|create_missing|rent_start_date|allow_duplicates|bank_account|(?:opening|closing)_balance)\b/g;

/** The API names an option as its query has it. */
export const withFlags = (message: string) => message.replace(OPTIONS, (option) => `--${option.replaceAll('_', '-')}`);

const leaves = (value: unknown, name = ''): [string, string][] =>
  isRecord(value) || Array.isArray(value)
    ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, name ? `${name}.${key}` : key))
    : [[name, String(value)]];

/** What `hearth import` prints. As JSON, rows are passed on as they come, so that none is kept. */
export class Report {
  readonly #isJson: boolean;
  readonly #firstRows: Map<string, string>[] = [];
  readonly errors: Problem[] = [];
  rowCount = 0;

  constructor(isJson = false) {
    this.#isJson = isJson;
  }

  async addRow(values: object): Promise<void> {
    const opening = this.rowCount++ === 0 ? '{"rows":[' : ',';
    if (this.#isJson && !process.stdout.write(opening + JSON.stringify(values))) await once(process.stdout, 'drain');
    if (this.rowCount <= SHOWN_ROWS)
      this.#firstRows.push(new Map(leaves(values).filter(([name]) => !name.endsWith('_id'))));
  }

  addProblem({ row, column, code, message }: Problem): void {
    this.errors.push({ row, column, code, message: withFlags(message) });
  }

  /** Warnings go to standard error in both forms. */
  end(warnings: readonly string[], summary: string, more: object = {}): void {
    for (const warning of warnings) progress(withFlags(warning));
    if (this.errors.length > 0) process.exitCode = 1;
    const lines = this.errors
      .slice(0, SHOWN_PROBLEMS)
      .map(({ row, column, message }) =>
        row && !message.startsWith('Row ') ? `Row ${row}${column ? `, column "${column}"` : ''}: ${message}` : message,
      );
    if (this.errors.length > SHOWN_PROBLEMS) lines.push(`And ${this.errors.length - SHOWN_PROBLEMS} more.`);
    for (const line of lines) progress(line);
    if (this.#isJson)
      return console.log(
        `${this.rowCount === 0 ? '{"rows":[' : ''}],${JSON.stringify({ errors: this.errors, ...more }).slice(1)}`,
      );
    const names = [...new Set(this.#firstRows.flatMap((row) => [...row.keys()]))];
    if (names.length > 0)
      console.log(`${table([names, ...this.#firstRows.map((row) => names.map((name) => row.get(name) ?? ''))])}\n`);
    console.log(summary);
  }
}
