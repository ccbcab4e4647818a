import { ActionIcon, Button, Input } from '@mantine/core';
import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { isRecord, listOf, type Schema } from '../../api/schema.ts';
import { labelOf } from '../../wording.ts';
import { Control, styleOf } from './control.tsx';
import { type FieldsOptions, inside, optionsAt } from './field-options.ts';
import { shapeOf, startingValue } from './values.ts';

interface Props {
  readonly schema: Schema;
  readonly value: unknown;
  readonly onChange: (value: unknown) => void;
  readonly fields: FieldsOptions;
  readonly problems: Readonly<Record<string, string>>;
  readonly path?: string;
  /** Inside a group that may be left out, nothing is marked as required. */
  readonly isOptional?: boolean;
}

function Lines({ schema, value, onChange, path = '', label, ...shared }: Props & { label: string }) {
  const lines = listOf(value);
  const { items = {}, maxItems = Infinity } = schema;
  // Controls keep half-typed text, which must not pass to the line that moves up.
  const [removals, setRemovals] = useState(0);
  function remove(index: number) {
    setRemovals(removals + 1);
    onChange(lines.toSpliced(index, 1));
  }
  return (
    <>
      {lines.map((line, index) => (
        <div key={`${removals} ${index}`} className="line" role="group" aria-label={`${label} ${index + 1}`}>
          <Fields
            {...shared}
            isOptional={false}
            schema={items}
            path={inside(path, index)}
            value={line}
            onChange={(next) => onChange(lines.with(index, next))}
          />
          <ActionIcon variant="subtle" color="gray" mt={26} aria-label="Remove" onClick={() => remove(index)}>
            <X size={16} />
          </ActionIcon>
        </div>
      ))}
      <Button
        variant="default"
        size="xs"
        leftSection={<Plus size={14} />}
        disabled={lines.length >= maxItems}
        aria-label={`Add to ${label}`}
        onClick={() => onChange([...lines, startingValue(items, undefined)])}
      >
        Add
      </Button>
    </>
  );
}

/** A control for each field of an object, with groups for objects and lines for lists of them. */
export function Fields({ schema: outer, value, onChange, fields, problems, path: parent = '', isOptional }: Props) {
  const { properties = {}, required = [] } = shapeOf(outer, value);
  const values = isRecord(value) ? value : {};
  const controls = Object.entries(properties).map(([key, property]) => {
    const path = inside(parent, key);
    const options = optionsAt(fields, path);
    if (options.isHidden) return null;
    const schema = shapeOf(property, values[key]);
    const label = options.label ?? schema.title ?? labelOf(key);
    const isRequired = options.isRequired ?? (!isOptional && required.includes(key));
    const own = { value: values[key], onChange: (next: unknown) => onChange({ ...values, [key]: next }) };
    const hasLines = schema.items && shapeOf(schema.items, undefined).properties;

    if ((hasLines || Object.keys(schema.properties ?? {}).length > 0) && !options.input && !options.as) {
      const inner = { ...own, schema: property, path, fields, problems, isOptional: !isRequired };
      return (
        <fieldset key={key} data-wide>
          <legend>{label}</legend>
          {options.help && <Input.Description mb="xs">{options.help}</Input.Description>}
          {hasLines ? <Lines {...inner} schema={schema} label={label} /> : <Fields {...inner} />}
          {problems[path] && (
            <Input.Error mt="xs" data-problem>
              {problems[path]}
            </Input.Error>
          )}
        </fieldset>
      );
    }

    const error = Object.entries(problems).find(([field]) => `${field}.`.startsWith(`${path}.`))?.[1];
    const style = styleOf(path, schema, options);
    const isWide =
      options.isWide ??
      (options.input !== undefined || schema.type === 'boolean' || (style !== undefined && style !== 'password'));
    const onFile = (content: string | undefined, file: File | null) =>
      onChange({ ...values, [key]: content, ...(options.nameInto && { [options.nameInto]: file?.name }) });
    return (
      <div key={key} data-wide={isWide} data-span={options.span} data-problem={error && true}>
        {options.input?.({ ...own, label, error }) ?? (
          <Control {...own} {...{ schema, options, label, error, isRequired, onFile }} name={key} />
        )}
      </div>
    );
  });
  return <div className="fields">{controls}</div>;
}
