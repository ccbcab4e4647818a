import { RULES_BY_TYPE } from '@hearth/contracts/forms';
import type { FieldsOptions } from '../../../blocks/form/field-options.ts';
import { call, Panel, Status, Table, useApi } from '../../../blocks/index.ts';
import { keyFor } from '../codes.ts';
import { Editor } from '../editing/editor.tsx';
import type { InputOf } from '../editing/inputs.tsx';
import { ValueInput } from '../editing/value-input.tsx';
import { ChoicesInput, withValues } from './choices-input.tsx';
import { type Arrangement, type Configuration, typeNames } from './configuration.ts';

type Definition = Configuration['custom_fields'][number];

const limits = {
  minLength: { label: 'Fewest characters' },
  maxLength: { label: 'Most characters' },
  pattern: { help: 'A regular expression, such as ^MC-\\d{5}$ for MC- and five digits', isWide: true },
  min: { label: 'Lowest' },
  max: { label: 'Highest' },
  decimals: { label: 'Decimal places' },
  minDate: { label: 'Earliest' },
  maxDate: { label: 'Latest' },
  allowOther: { label: 'Allow answers that are not among the choices' },
};

function DefaultInput({ of, ...input }: InputOf<Definition['default_value']> & { of: Partial<Definition> }) {
  const { field_type = 'text', picklist_id } = of;
  const isChoice = field_type.endsWith('select');
  const shared = useApi(
    'GET /pf/picklists/{id}',
    { path: { id: picklist_id ?? '' } },
    { enabled: isChoice && Boolean(picklist_id) },
  );
  const choices = withValues(picklist_id ? shared.data?.items : of.options);
  const options = isChoice ? [...new Map(choices.map((choice) => [choice.value, choice])).values()] : undefined;
  return (
    <ValueInput
      {...input}
      field={{ field_name: '', field_label: '', field_type, options }}
      isList={field_type === 'multi_select'}
    />
  );
}

function fieldsFor(values: Partial<Definition>, isNew: boolean): FieldsOptions {
  const { field_type, picklist_id } = values;
  const isChoice = field_type?.endsWith('select');
  const applicable = field_type ? RULES_BY_TYPE[field_type] : [];
  return {
    field_label: { label: 'Label' },
    field_type: {
      label: 'Type',
      isReadOnly: !isNew,
      options: Object.entries(typeNames).map(([value, label]) => ({ value, label })),
    },
    picklist_id: {
      label: 'Shared picklist',
      help: 'Or leave it blank, and list the choices here.',
      isHidden: !isChoice,
      isWide: true,
    },
    options: {
      label: 'Choices',
      isHidden: !isChoice || Boolean(picklist_id),
      input: (input) => <ChoicesInput {...input} value={values.options} />,
    },
    help_text: { label: 'Hint' },
    default_value: {
      label: 'Default',
      isWide: false,
      input: (input) => <DefaultInput {...input} key={field_type} of={values} value={values.default_value} />,
    },
    field_group: { label: 'Group', help: 'The heading that it goes under' },
    display_order: { label: 'Position', help: 'Lower numbers come first' },
    field_key: {
      label: 'Name in the API',
      help: isNew ? `By default, ${keyFor(values.field_label) || 'made from the label'}` : 'It never changes',
      isRequired: false,
      isReadOnly: !isNew,
    },
    source_system: { help: 'Where it is imported from, if anywhere' },
    is_active: {
      label: 'In use',
      help: 'A field that is not in use is hidden, and keeps its values.',
      isHidden: isNew,
    },
    validation_rules: { label: 'Limits', isHidden: applicable.length === 0 },
    ...Object.fromEntries(
      Object.entries(limits).map(([rule, options]) => [
        `validation_rules.${rule}`,
        { ...options, isHidden: !applicable.includes(rule) },
      ]),
    ),
  };
}

const FieldEditor = ({ entity_type, field }: { entity_type: string; field?: Definition }) => (
  <Editor<Omit<Definition, 'field_key'> & { field_key?: string }>
    of="POST /pf/custom-fields"
    label={field ? 'Edit' : 'Add custom field'}
    title={field && 'Edit custom field'}
    only={[
      'field_label',
      'field_type',
      'picklist_id',
      'options',
      'help_text',
      'default_value',
      'field_group',
      'display_order',
      'field_key',
      'source_system',
      'is_required',
      'is_active',
      'validation_rules',
    ]}
    initial={field ? { is_active: true, ...field } : { field_type: 'text' }}
    fields={(values) => fieldsFor(values, !field)}
    check={({ field_key, field_label }) => ({
      field_key: !field_key && !keyFor(field_label) && 'Give it a name in letters from a to z.',
    })}
    save={({ field_key: given, options, ...rest }) => {
      const field_key = given ?? keyFor(rest.field_label);
      const body = { ...rest, options: options && withValues(options) };
      return field
        ? call('PUT /pf/custom-fields/{entity_type}/{field_key}', { path: { entity_type, field_key }, body })
        : call('POST /pf/custom-fields', { body: { entity_type, field_key, ...body } });
    }}
  />
);

export const CustomFields = ({ configuration: { entity_type, custom_fields } }: Arrangement) => (
  <Panel title="Fields of your own" isFlush actions={<FieldEditor entity_type={entity_type} />}>
    <Table
      rows={custom_fields}
      empty="No custom fields yet"
      columns={[
        { field: 'field_label', label: 'Label' },
        { label: 'Type', value: ({ field_type }) => typeNames[field_type] },
        { label: 'Choices', value: ({ options }) => options?.map(({ label }) => label), isWide: true },
        { label: 'Required', value: ({ is_required = false }) => is_required },
        { label: 'Status', render: ({ is_active = true }) => <Status value={is_active ? 'active' : 'not_in_use'} /> },
      ]}
      rowActions={(field) => <FieldEditor entity_type={entity_type} field={field} />}
    />
  </Panel>
);
