import { NativeSelect } from '@mantine/core';
import { humanize, type Output, Panel, Table } from '../../blocks/index.ts';

export type Preview = Output<'POST /sync/import-previews'>;
type Column = Preview['columns'][number];

/** `addresses.0.postal_code` is "Postal code". */
export const fieldLabel = (name: string) =>
  humanize(name.replace(/^(addresses\.0|address|custom_fields)\./, '').replace('payment_terms.', 'rent_'));

interface Props {
  readonly preview: Preview;
  /** An empty field leaves the column out. */
  readonly onChange: (header: string, field: string) => void;
}

export function Mapping({ preview: { columns, fields }, onChange }: Props) {
  const optionsFor = ({ field, offer }: Column) => [
    { value: '', label: 'Leave out' },
    ...(offer ? [{ value: `custom_fields.${offer.field_key}`, label: `New custom field (${offer.field_type})` }] : []),
    ...fields.map(({ name, is_required }) => ({
      value: name,
      label: `${fieldLabel(name)}${is_required ? ' (required)' : ''}`,
      disabled: name !== field && columns.some((other) => other.field === name),
    })),
  ];
  return (
    <Panel title="Columns" isFlush>
      <Table
        rows={columns}
        columns={[
          { field: 'header', label: 'In the file', as: 'text' },
          { field: 'example', as: 'text' },
          {
            label: 'Goes to',
            isWide: true,
            render: (column) => (
              <NativeSelect
                size="xs"
                maw={280}
                aria-label={`Field for ${column.header}`}
                data={optionsFor(column)}
                value={column.field ?? ''}
                onChange={({ target }) => onChange(column.header, target.value)}
              />
            ),
          },
        ]}
      />
    </Panel>
  );
}
