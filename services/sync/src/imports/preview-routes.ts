import { Readable } from 'node:stream';
import { errorBody, fieldTypes, Key, Label, Shape } from '@hearth/contracts';
import { Download, FileResponse, Refusal } from '@hearth/platform';
import { Type } from 'typebox';
import { Problem } from '../staging/rejections.ts';
import { route } from '../toolkit.ts';
import { nested } from '../writing/values.ts';
import { asOurs, examined, headingsOf, oursOf, takingFile } from './asking.ts';
import type { Examined } from './examine.ts';
import { isSound, problemsIn } from './problems.ts';

const { Optional } = Type;

const SHOWN_ROWS = 20;
const SHOWN_PROBLEMS = 100;
const LENGTH_PER_WRITE = 64 * 1024;

const Preview = Shape({
  columns: Type.Array(
    Shape({
      header: Type.String(),
      example: Optional(Type.String()),
      field: Optional(Type.String()),
      offer: Optional(Shape({ field_key: Key, field_label: Type.String(), field_type: Label(fieldTypes) })),
    }),
    { description: 'A column that no field matches has the offer of a custom field' },
  ),
  fields: Type.Array(Shape({ name: Type.String(), is_required: Type.Boolean() })),
  row_count: Type.Integer(),
  rejected_count: Type.Integer(),
  rows: Type.Array(Type.Record(Type.String(), Type.Unknown()), {
    description: `The first ${SHOWN_ROWS}, as understood`,
  }),
  errors: Type.Array(Problem, { description: `The first ${SHOWN_PROBLEMS}` }),
  warnings: Type.Array(Type.String()),
  obstacle: Optional(Shape({ code: Type.String(), message: Type.String(), option: Optional(Type.String()) })),
});

const obstacleIn = ({ code, message, details }: Refusal) => ({
  code,
  message,
  option: typeof details?.option === 'string' ? details.option : undefined,
});

async function previewOf(file: Examined) {
  const headings = headingsOf(file);
  const [rows, errors]: [Record<string, unknown>[], Problem[]] = [[], []];
  let rejected_count = 0;
  for await (const unit of file.units) {
    if (!isSound(unit)) rejected_count += unit.rows.length;
    else if (rows.length < SHOWN_ROWS) rows.push(...unit.rows.map(({ values }) => nested(values)));
    if (errors.length < SHOWN_PROBLEMS) errors.push(...problemsIn(unit, headings).flatMap(({ problems }) => problems));
  }
  const obstacle = file.refusal ?? file.lack;
  return {
    columns: file.columns.map(({ header, field, offer, findings }) => ({
      header,
      field: field?.name,
      offer,
      example: findings.example,
    })),
    fields: file.fields.map(({ name, isRequired = false }) => ({ name, is_required: isRequired })),
    row_count: file.rowCount,
    rejected_count,
    rows: rows.slice(0, SHOWN_ROWS),
    errors: errors.slice(0, SHOWN_PROBLEMS),
    warnings: [...file.warnings],
    obstacle: obstacle && obstacleIn(obstacle),
  };
}

async function* linesOf(file: Examined): AsyncGenerator<string> {
  const headings = headingsOf(file);
  const line = (value: object) => `${JSON.stringify(value)}\n`;
  let text = '';
  try {
    for await (const unit of file.units) {
      const lines = isSound(unit)
        ? unit.rows.map(({ number, values }) => ({ row: number, values: nested(values) }))
        : problemsIn(unit, headings).flatMap(({ problems }) => problems.map((problem) => ({ problem })));
      if ((text += lines.map(line).join('')).length < LENGTH_PER_WRITE) continue;
      yield text;
      text = '';
    }
    yield text + line({ end: { warnings: [...file.warnings], obstacle: file.lack && obstacleIn(file.lack) } });
  } catch (error) {
    // The status has been sent.
    const refusal = oursOf(error);
    if (!(refusal instanceof Refusal)) throw error;
    yield text + line(errorBody(refusal.code, refusal.details, refusal.message));
  }
}

export const previewRoutes = [
  route({
    ...takingFile,
    path: '/import-previews',
    summary: 'See how a file would be read: its columns, its first rows and its problems. Nothing is stored',
    response: Preview,
    handle: async ({ query, body }, context) => previewOf(await examined(context, query, body)).catch(asOurs),
  }),

  route({
    ...takingFile,
    path: '/import-checks',
    summary:
      'Read all of a file without storing it. Each line of the answer is JSON: a row or a problem, and lastly the end',
    response: FileResponse,
    async handle({ query, body }, context) {
      const file = await examined(context, query, body);
      if (file.refusal) throw file.refusal;
      return new Download('rows.ndjson', 'application/x-ndjson', Readable.from(linesOf(file), { objectMode: false }));
    },
  }),
];
