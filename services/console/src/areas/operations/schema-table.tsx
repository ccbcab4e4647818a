import { alternativesOf, choicesOf, type Schema, simplified } from '../../api/schema.ts';
import { Table } from '../../blocks/index.ts';

interface Field {
  readonly name: string;
  readonly type: string;
  readonly isRequired: boolean;
  readonly notes: string;
}

const typeOf = (schema: Schema): string =>
  schema.items
    ? `list of ${typeOf(simplified(schema.items))}`
    : (schema.format ?? ([schema.type ?? []].flat().join(' or ') || 'any'));

function fieldsOf(outer: Schema, prefix = ''): Field[] {
  const { properties = {}, required = [], items, ...rest } = simplified(outer);
  if (items) return fieldsOf(items, prefix.replace(/\.$/, '[].'));
  const own = Object.entries(properties).flatMap(([key, property]) => {
    const schema = simplified(property);
    const choices = choicesOf(schema.items ?? schema)
      ?.map(String)
      .join(', ');
    const notes = [schema.description, choices && `One of ${choices}`].filter(Boolean).join('. ');
    return [
      { name: prefix + key, type: typeOf(schema), isRequired: required.includes(key), notes },
      ...fieldsOf(schema, `${prefix}${key}.`),
    ];
  });
  return [...own, ...alternativesOf(rest).flatMap((each) => fieldsOf(each, prefix))];
}

export const SchemaTable = ({ schema }: { schema: Schema }) => (
  <Table
    rows={fieldsOf(schema)}
    empty="No fields"
    columns={[
      { field: 'name', label: 'Field', as: 'code' },
      'type',
      { field: 'isRequired', label: 'Required' },
      { field: 'notes', isWide: true },
    ]}
  />
);
