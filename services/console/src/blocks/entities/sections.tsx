import type { Section } from '@hearth/contracts/forms';
import { Box } from '@mantine/core';
import type { ComponentProps } from 'react';
import { Fields } from '../form/fields.tsx';

/** A form's fields, in the sections of a layout. */
export const Sections = ({ sections, ...form }: ComponentProps<typeof Fields> & { sections: readonly Section[] }) =>
  sections.map(({ section_name: name, columns, is_collapsible, fields: placed }) => {
    const properties = Object.fromEntries(
      placed.map(({ field_name }) => [field_name, form.schema.properties?.[field_name] ?? {}]),
    );
    const spans = placed.map(({ field_name, column_span = 1 }) => [
      field_name,
      { ...form.fields[field_name], span: Math.min(column_span, columns ?? 1) },
    ]);
    const fields = (
      <Box data-columns={columns} style={{ '--columns': columns }}>
        <Fields
          {...form}
          schema={{ ...form.schema, properties }}
          fields={{ ...form.fields, ...Object.fromEntries(spans) }}
        />
      </Box>
    );
    if (is_collapsible)
      return (
        <details key={name} className="section" open>
          <summary>{name}</summary>
          {fields}
        </details>
      );
    return name ? (
      <fieldset key={name} className="section">
        <legend>{name}</legend>
        {fields}
      </fieldset>
    ) : (
      <div key={name}>{fields}</div>
    );
  });
