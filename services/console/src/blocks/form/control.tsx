import {
  Autocomplete,
  Checkbox,
  FileInput,
  MultiSelect,
  NumberInput,
  Select,
  TagsInput,
  Textarea,
  TextInput,
} from '@mantine/core';
import { Paperclip } from 'lucide-react';
import { useState } from 'react';
import { pickerFor } from '../../api/names.ts';
import { choicesOf, listOf, type Schema, simplified } from '../../api/schema.ts';
import { humanize } from '../../wording.ts';
import { announceFailure } from '../toasts.ts';
import type { FieldOptions, InputProps } from './field-options.ts';
import { toInstant, toLocalTime } from './local-time.ts';
import { MultiPickerInput, PickerInput } from './picker-input.tsx';
import { Unparsed } from './values.ts';

export interface ControlProps extends InputProps {
  readonly name: string;
  readonly schema: Schema;
  readonly options: FieldOptions;
  readonly isRequired: boolean;
  readonly onFile: (content: string | undefined, file: File | null) => void;
}

const INPUT_TYPES: Readonly<Record<string, string>> = { date: 'date', email: 'email', uri: 'url', time: 'time' };

const NOT_BLANK = '\\S';

const base64Of = (file: File) =>
  new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(typeof reader.result === 'string' ? reader.result.replace(/^.*,/, '') : '');
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });

/** How a field is drawn, where its type alone does not say. */
export function styleOf(name: string, schema: Schema, options: FieldOptions): FieldOptions['as'] {
  if (options.as) return options.as;
  if (options.options || options.picker || choicesOf(schema)) return undefined;
  if (schema.contentEncoding === 'base64' || schema.format === 'byte') return 'file';
  if (/(^|[._])password$/.test(name)) return 'password';
  if (schema.type === 'string')
    return !schema.format && (!schema.pattern || schema.pattern === NOT_BLANK) && (schema.maxLength ?? 0) > 255
      ? 'multiline'
      : undefined;
  const isPlain = (each: Schema) => ['string', 'number', 'integer', 'boolean'].some((type) => type === each.type);
  return isPlain(simplified(schema.items ?? schema)) ? undefined : 'json';
}

function JsonControl({ value, onChange, ...input }: InputProps) {
  const [text, setText] = useState(() =>
    value instanceof Unparsed ? value.text : (JSON.stringify(value, null, 2) ?? ''),
  );
  function change(next: string) {
    setText(next);
    try {
      onChange(next.trim() ? JSON.parse(next) : undefined);
    } catch {
      onChange(new Unparsed(next));
    }
  }
  return (
    <Textarea
      {...input}
      rows={5}
      resize="vertical"
      placeholder="JSON"
      classNames={{ input: 'code' }}
      value={text}
      onChange={({ target }) => change(target.value)}
    />
  );
}

function NumberControl({ schema, value, onChange, ...input }: InputProps & { schema: Schema }) {
  // On the way to a number, text such as "12." or "-" must stay as it was typed.
  const [typed, setTyped] = useState<string | number>('');
  const numberOf = (text: string | number) =>
    Number.isNaN(Number.parseFloat(String(text))) ? undefined : Number(text);
  const given = typeof value === 'number' ? value : undefined;
  return (
    <NumberInput
      {...input}
      hideControls
      allowDecimal={schema.type === 'number'}
      allowNegative={(schema.minimum ?? -1) < 0}
      {...(schema.format === 'money' && { leftSection: '$', decimalScale: 2, thousandSeparator: ',' })}
      value={numberOf(typed) === given ? typed : (given ?? '')}
      onChange={(next) => {
        setTyped(next);
        onChange(numberOf(next));
      }}
    />
  );
}

/** The input for one value. */
export function Control({ name, schema, options, isRequired, label, error, value, onChange, onFile }: ControlProps) {
  const isMoney = schema.format === 'money';
  const length = (schema.minLength ?? 0) > 1 ? `At least ${schema.minLength} characters` : undefined;
  const description = options.help ?? (isMoney ? undefined : (schema.description ?? length));
  const input = { label, error, description, required: isRequired, disabled: options.isReadOnly };
  const text = typeof value === 'string' ? value : '';
  const style = styleOf(name, schema, options);
  const item = simplified(schema.items ?? schema);
  const many = listOf(value).map(String);

  if (style === 'json') return <JsonControl {...input} value={value} onChange={onChange} />;
  if (style === 'file' || style === 'text-file') {
    const read = async (file: File | null) =>
      onFile(file ? await (style === 'file' ? base64Of(file) : file.text()) : undefined, file);
    return (
      <FileInput
        {...input}
        placeholder="Choose a file"
        leftSection={<Paperclip size={14} />}
        onChange={(file) => void read(file).catch(announceFailure)}
      />
    );
  }

  const known =
    item.format === 'time-zone'
      ? [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone'), text || 'UTC'])]
      : choicesOf(item);
  const data =
    options.options ??
    known?.map(String).map((each) => ({ value: each, label: /^[a-z0-9_]+$/.test(each) ? humanize(each) : each }));
  const typed = (choice: string) => (item.type === 'integer' || item.type === 'number' ? Number(choice) : choice);
  if (data && options.allowsOther)
    return schema.items ? (
      <TagsInput {...input} data={data.map((each) => each.value)} value={many} onChange={onChange} />
    ) : (
      <Autocomplete {...input} data={data.map((each) => each.value)} value={text} onChange={onChange} />
    );
  if (data && schema.items)
    return (
      <MultiSelect
        {...input}
        data={data}
        searchable={data.length > 10}
        value={many}
        onChange={(next) => onChange(next.map(typed))}
      />
    );
  if (data) {
    const current = typeof value === 'number' ? String(value) : text || null;
    return (
      <Select
        {...input}
        data={data}
        searchable={data.length > 10}
        clearable={!isRequired}
        allowDeselect={false}
        value={current}
        onChange={(next) => onChange(next === null ? undefined : typed(next))}
      />
    );
  }

  const of = options.picker ?? name;
  if ((options.picker || item.format === 'uuid') && pickerFor(of)) {
    const picking = { ...input, of, query: options.query, where: options.where, onChange };
    return schema.items ? (
      <MultiPickerInput {...picking} value={many} />
    ) : (
      <PickerInput {...picking} value={text || undefined} />
    );
  }
  if (schema.items)
    return (
      <TagsInput
        {...input}
        placeholder="Type, then press Enter"
        value={many}
        onChange={(next) => onChange(next.map(typed))}
      />
    );
  if (schema.type === 'boolean')
    return (
      <Checkbox
        {...input}
        required={false}
        mt={4}
        checked={value === true}
        onChange={({ target }) => onChange(target.checked)}
      />
    );
  if (schema.type === 'number' || schema.type === 'integer')
    return <NumberControl {...input} schema={schema} value={value} onChange={onChange} />;
  if (style === 'multiline')
    return (
      <Textarea {...input} rows={3} resize="vertical" value={text} onChange={({ target }) => onChange(target.value)} />
    );
  if (schema.format === 'date-time')
    return (
      <TextInput
        {...input}
        type="datetime-local"
        defaultValue={toLocalTime(text)}
        onChange={({ target }) => onChange(toInstant(target.value))}
      />
    );
  return (
    <TextInput
      {...input}
      type={style === 'password' ? 'password' : INPUT_TYPES[schema.format ?? '']}
      autoComplete={style === 'password' && !/^(current|your|operator)/i.test(label) ? 'new-password' : 'off'}
      data-wants-picker={schema.format === 'uuid' ? name : undefined}
      value={text}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
