import './layouts.css';
import type { Section } from '@hearth/contracts/forms';
import { Checkbox, Group, Select, Stack, Text, TextInput } from '@mantine/core';
import { Panel, Status, Table } from '../../../blocks/index.ts';
import { fieldOptions } from '../editing/condition-input.tsx';
import { Editor } from '../editing/editor.tsx';
import { AddButton, type InputOf, Items, Labelled, limitedToRoles } from '../editing/inputs.tsx';
import {
  ARRANGE,
  type Arrangement,
  arrange,
  type Configuration,
  type Field,
  labelIn,
  rolesInWords,
} from './configuration.ts';

type Layout = Configuration['layouts'][number];

const places: Readonly<Record<Layout['view_context'], string>> = {
  create_form: 'The form that adds one',
  edit_form: 'The form that edits one',
  detail: "The record's page",
  list: "The list's columns",
};

const upTo = (most: number) =>
  Array.from({ length: most }, (_, index) => ({
    value: String(index + 1),
    label: index ? `${index + 1} columns` : '1 column',
  }));

interface SectionProps {
  readonly section: Section;
  readonly fields: readonly Field[];
  readonly unplaced: readonly Field[];
  readonly onChange: (section: Section) => void;
}

function SectionInput({ section, fields, unplaced, onChange }: SectionProps) {
  const { columns } = section;
  const place = (placed: Section['fields']) => onChange({ ...section, fields: placed });
  function setColumns(count: number | undefined) {
    const fitted = section.fields.map((each) => ({
      ...each,
      column_span: each.column_span && count && Math.min(each.column_span, count),
    }));
    onChange({ ...section, columns: count, fields: fitted });
  }
  return (
    <Stack gap="xs">
      <Group gap="sm">
        <TextInput
          flex="1 1 160px"
          aria-label="Heading"
          placeholder="Heading"
          value={section.section_name}
          onChange={({ target }) => onChange({ ...section, section_name: target.value })}
        />
        <Select
          w={150}
          aria-label="Columns"
          placeholder="Columns to fit"
          clearable
          data={upTo(4)}
          value={columns ? String(columns) : null}
          onChange={(count) => setColumns(Number(count) || undefined)}
        />
        <Checkbox
          label="Can be folded"
          checked={section.is_collapsible ?? false}
          onChange={({ target }) => onChange({ ...section, is_collapsible: target.checked })}
        />
      </Group>
      <div className="placed-fields">
        <Items noun="Field" items={section.fields} onChange={place} isOrdered>
          {(field, change) => (
            <Group justify="space-between" gap="xs" mih={36}>
              <Text size="sm">
                {labelIn(fields, field.field_name)}
                <span className="muted">
                  {field.visible_to_roles && ` · seen by ${rolesInWords(field.visible_to_roles)}`}
                  {field.editable_by_roles && ` · changed by ${rolesInWords(field.editable_by_roles)}`}
                </span>
              </Text>
              {columns !== undefined && columns > 1 && (
                <Select
                  size="xs"
                  w={110}
                  aria-label="Width"
                  allowDeselect={false}
                  data={upTo(columns)}
                  value={String(field.column_span ?? 1)}
                  onChange={(span) => change({ ...field, column_span: Number(span) })}
                />
              )}
            </Group>
          )}
        </Items>
      </div>
      {unplaced.length > 0 && (
        <Select
          size="xs"
          maw={240}
          aria-label="Add a field"
          placeholder="Add a field"
          data={fieldOptions(unplaced)}
          value={null}
          onChange={(field_name) => field_name && place([...section.fields, { field_name }])}
        />
      )}
    </Stack>
  );
}

function SectionsInput({
  label,
  error,
  value = [],
  onChange,
  fields,
}: InputOf<Section[]> & Pick<Arrangement, 'fields'>) {
  const placed = value.flatMap((section) => section.fields.map(({ field_name }) => field_name));
  const unplaced = fields.filter(({ field_name }) => !placed.includes(field_name));
  return (
    <Labelled
      label={label}
      error={error}
      help="Leaving a field out only tidies the page. To keep it from a role, use its field settings."
    >
      <Items noun="Section" items={value} onChange={onChange} isOrdered>
        {(section, change) => <SectionInput {...{ section, fields, unplaced }} onChange={change} />}
      </Items>
      <AddButton onClick={() => onChange([...value, { section_name: '', fields: [] }])}>Add section</AddButton>
    </Labelled>
  );
}

function LayoutEditor({ configuration, fields, index }: Arrangement & { index: number }) {
  const { layouts } = configuration;
  const layout = layouts[index];
  return (
    <Editor<Layout>
      of={ARRANGE}
      item={['layouts', index]}
      label={layout ? 'Edit' : 'Add layout'}
      title={layout && 'Edit layout'}
      size="xl"
      only={['layout_name', 'view_context', 'applicable_roles', 'is_active', 'sections']}
      initial={{ is_active: true, sections: [{ section_name: 'Details', fields: [] }], ...layout }}
      fields={({ sections }) => ({
        layout_name: { label: 'Name' },
        view_context: {
          label: 'Arranges',
          options: Object.entries(places).map(([value, label]) => ({ value, label })),
        },
        applicable_roles: limitedToRoles('For', "A layout for someone's own role comes before one for every role."),
        is_active: { label: 'In use' },
        sections: { input: (input) => <SectionsInput {...input} fields={fields} value={sections} /> },
      })}
      check={({ sections }) => ({
        sections:
          (sections.length === 0 || sections.some((each) => !each.section_name.trim() || each.fields.length === 0)) &&
          'A layout needs sections, each with a heading and a field.',
      })}
      save={(next) => arrange(configuration, { layouts: layouts.toSpliced(index, 1, next) })}
    />
  );
}

export function Layouts(arrangement: Arrangement) {
  const { configuration } = arrangement;
  const { layouts } = configuration;
  return (
    <Panel title="How pages are arranged" isFlush actions={<LayoutEditor {...arrangement} index={layouts.length} />}>
      <Table
        rows={layouts}
        empty="Every page has its standard layout"
        columns={[
          { field: 'layout_name', label: 'Name' },
          { label: 'Arranges', value: ({ view_context }) => places[view_context] },
          { label: 'For', value: ({ applicable_roles }) => rolesInWords(applicable_roles) },
          { label: 'Sections', value: ({ sections }) => sections.map(({ section_name }) => section_name) },
          { label: 'Status', render: ({ is_active = true }) => <Status value={is_active ? 'active' : 'not_in_use'} /> },
        ]}
        rowActions={(layout) => (
          <>
            <LayoutEditor {...arrangement} index={layouts.indexOf(layout)} />
            <Editor
              of={ARRANGE}
              label="Remove"
              title="Remove layout"
              size="md"
              isDanger
              save={() => arrange(configuration, { layouts: layouts.filter((each) => each !== layout) })}
            >
              {layout.layout_name} will be gone. No record changes.
            </Editor>
          </>
        )}
      />
    </Panel>
  );
}
