import { Amount, Choice, IsoDate, importKinds, isRecord, Line, Shape } from '@hearth/contracts';
import { invalid } from '@hearth/platform';
import { tableOptions } from '@hearth/platform/tables';
import { type Static, Type } from 'typebox';

const { Optional } = Type;
const Flag = (description: string) => Optional(Type.Boolean({ description }));

export const Options = Shape({
  kind: Choice(importKinds),
  file_name: Optional(Line(255)),
  columns: Optional(
    Type.String({
      maxLength: 8000,
      description:
        'A JSON object from headers to fields, or to `custom_fields.KEY`. An empty text leaves a column out.',
    }),
  ),
  add_custom_fields: Flag('Makes a custom field of each column that is not known'),
  ...tableOptions,
  create_missing: Flag('Adds the residences, beds and positions that rows name'),
  allow_duplicates: Flag('Adds contacts and patients even if they seem to exist'),
  rent_start_date: Optional(
    Type.String({ ...IsoDate, description: 'For rows without one. Never before the admission.' }),
  ),
  bank_account: Optional(Type.String({ ...Line(200), description: 'Its number or name in the ledger' })),
  opening_balance: Optional(Amount),
  closing_balance: Optional(Amount),
});
export type Options = Static<typeof Options>;

export function mappingIn({ columns = '{}' }: Options): [header: string, field: string][] {
  let mapping: unknown;
  try {
    mapping = JSON.parse(columns);
  } catch {
    // Reported below.
  }
  if (!isRecord(mapping) || Object.values(mapping).some((field) => typeof field !== 'string'))
    throw invalid([{ field: 'columns', problem: 'must be a JSON object from headers to fields' }]);
  return Object.entries(mapping).map(([header, field]) => [header, String(field)]);
}
