import { Textarea } from '@mantine/core';
import { listOf } from '../../api/schema.ts';
import type { InputProps } from '../../blocks/form/field-options.ts';
import { Action, Download, ListPage } from '../../blocks/index.ts';

/** The text is the control's own, as blank lines may be typed but are not sent. */
const LinesInput = ({ value, onChange, ...input }: InputProps) => (
  <Textarea
    {...input}
    rows={4}
    description="Such as your name and address"
    defaultValue={listOf(value).join('\n')}
    onChange={({ target }) => onChange(target.value.split('\n').filter((line) => line.trim() !== ''))}
  />
);

const fields = {
  name: { isWide: true },
  header_lines: { label: 'Header', input: (input: InputProps) => <LinesInput {...input} /> },
  footer: { isWide: true },
  logo: { as: 'file', help: 'A JPEG. Without a new one, any logo that it has stays.' },
  is_default: { label: 'Use it for PDFs that name no other' },
} as const;

const sample = { title: 'Sample', blocks: [{ paragraph: 'This is how a document looks under this letterhead.' }] };

export const Letterheads = () => (
  <ListPage
    of="GET /pf/letterheads"
    description="What goes at the top and the foot of the PDFs that Hearth makes."
    columns={[
      'name',
      { field: 'header_lines', label: 'Header', isWide: true },
      'footer',
      { field: 'has_logo', label: 'Logo' },
      'is_default',
    ]}
    empty="No letterheads yet"
    rowActions={(letterhead) => (
      <>
        <Download
          of="POST /pf/pdfs"
          input={{ body: { ...sample, letterhead_id: letterhead.letterhead_id } }}
          filename="sample.pdf"
          label="Sample"
        />
        <Action
          of="PUT /pf/letterheads/{id}"
          path={{ id: letterhead.letterhead_id }}
          label="Edit"
          title="Edit letterhead"
          record={letterhead}
          fields={fields}
        />
      </>
    )}
    actions={
      <Action
        of="POST /pf/letterheads"
        label="Add letterhead"
        isPrimary
        initial={{ header_lines: [] }}
        fields={fields}
      />
    }
  />
);
