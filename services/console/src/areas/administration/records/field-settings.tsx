import { Panel, Table } from '../../../blocks/index.ts';
import { ConditionInput } from '../editing/condition-input.tsx';
import { conditionInWords, unfinished } from '../editing/conditions.ts';
import { Editor } from '../editing/editor.tsx';
import { limitedToRoles } from '../editing/inputs.tsx';
import { ARRANGE, type Arrangement, arrange, type Configuration, type Field, rolesInWords } from './configuration.ts';

type Settings = Omit<Configuration['field_configs'][number], 'field_name'>;

const defaultsOf = ({ field_label, is_required = false }: Field): Settings => ({
  field_label,
  is_required,
  is_visible: true,
  is_editable: true,
});

const settingsOf = ({ field_configs }: Configuration, field: Field): Settings => ({
  ...defaultsOf(field),
  ...field_configs.find(({ field_name }) => field_name === field.field_name),
});

function SettingsEditor({ configuration, fields, field }: Arrangement & { field: Field }) {
  const { field_name } = field;
  const others = configuration.field_configs.filter((each) => each.field_name !== field_name);
  // Only what differs is kept, so that a later change to the field's definition still shows.
  function save(settings: Settings) {
    const defaults = new Map(Object.entries(defaultsOf(field)));
    const own = Object.entries(settings).filter(([key, value]) => defaults.get(key) !== value);
    return arrange(configuration, {
      field_configs: own.length > 0 ? [...others, { field_name, ...Object.fromEntries(own) }] : others,
    });
  }
  return (
    <Editor<Settings>
      of={ARRANGE}
      item={['field_configs', others.length]}
      label="Edit"
      title={`Edit ${field.field_label}`}
      size="xl"
      only={[
        'field_label',
        'display_order',
        'is_visible',
        'is_editable',
        'is_required',
        'visible_to_roles',
        'editable_by_roles',
        'show_if',
        'hide_if',
      ]}
      initial={settingsOf(configuration, field)}
      fields={({ show_if, hide_if }) => ({
        field_label: { label: 'Label' },
        display_order: { label: 'Position' },
        is_visible: { label: 'Shown on pages' },
        is_editable: { label: 'Can be changed' },
        is_required: { help: field.isBuiltIn ? 'What Hearth itself needs is required either way.' : undefined },
        visible_to_roles: {
          ...limitedToRoles('Seen by', 'Other roles never get it, not even through the API.'),
          isHidden: !field.isHideable,
        },
        editable_by_roles: limitedToRoles('Changed by'),
        show_if: {
          label: 'Show only when',
          input: (input) => <ConditionInput {...input} fields={fields} value={show_if} />,
        },
        hide_if: {
          label: 'Hide when',
          input: (input) => <ConditionInput {...input} fields={fields} value={hide_if} />,
        },
      })}
      check={({ show_if, hide_if }) => ({ show_if: unfinished(show_if), hide_if: unfinished(hide_if) })}
      save={save}
    />
  );
}

export function FieldSettings({ configuration, fields }: Arrangement) {
  function shown({ show_if, hide_if, is_visible }: Settings) {
    const conditions = [
      show_if && `When ${conditionInWords(show_if, fields)}`,
      hide_if && `Unless ${conditionInWords(hide_if, fields)}`,
    ];
    return conditions.filter(Boolean).join('. ') || is_visible;
  }
  return (
    <Panel isFlush>
      <Table
        rows={fields.map((field) => ({ field, settings: settingsOf(configuration, field) }))}
        columns={[
          { label: 'Field', value: ({ settings }) => settings.field_label },
          { label: 'Kind', value: ({ field }) => (field.isBuiltIn ? 'Standard' : 'Custom') },
          { label: 'Shown', value: ({ settings }) => shown(settings) },
          { label: 'Made required', value: ({ settings }) => settings.is_required || undefined },
          { label: 'Seen by', value: ({ settings }) => rolesInWords(settings.visible_to_roles) },
          {
            label: 'Changed by',
            value: ({ settings }) => rolesInWords(settings.is_editable ? settings.editable_by_roles : []),
          },
        ]}
        rowActions={({ field }) => <SettingsEditor configuration={configuration} fields={fields} field={field} />}
      />
    </Panel>
  );
}
