import { Button, FileInput, NativeSelect, Stack } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { send } from '../../api/client.ts';
import { isRecord, valueAt } from '../../api/schema.ts';
import { useSpec } from '../../api/specs.ts';
import {
  announceFailure,
  Columns,
  Fields,
  formatNumber,
  Loading,
  Notice,
  type Output,
  Page,
  Panel,
  Table,
  useCan,
} from '../../blocks/index.ts';
import { importLink, problemColumns } from './imports.tsx';
import { fieldLabel, Mapping, type Preview } from './mapping.tsx';
import { filledIn, TABLE_OPTIONS } from './table-options.tsx';

const KINDS = [
  {
    value: 'residents',
    label: 'Residents, with bed and rent',
    permission: 'rh.residents.create',
    options: ['create_missing', 'rent_start_date'],
  },
  { value: 'contacts', label: 'Contacts', permission: 'ce.contacts.create', options: ['allow_duplicates'] },
  { value: 'employees', label: 'Employees', permission: 'hr.employees.create', options: ['create_missing'] },
  { value: 'patients', label: 'Patients', permission: 'pm.patients.create', options: ['allow_duplicates'] },
  { value: 'accounts', label: 'Chart of accounts', permission: 'fa.accounts.create', options: [] },
  { value: 'journal', label: 'Journal entries', permission: 'fa.ledger.post', options: [] },
  {
    value: 'bank',
    label: 'Bank statement',
    permission: 'fa.bank.import',
    options: ['bank_account', 'opening_balance', 'closing_balance'],
  },
];

function Options({
  names,
  values,
  onChange,
}: {
  names: readonly string[];
  values: unknown;
  onChange: (values: unknown) => void;
}) {
  const { query } = useSpec('POST /sync/import-previews');
  const properties = Object.fromEntries(
    Object.entries(query.properties ?? {}).filter(([name]) => names.includes(name)),
  );
  return (
    <Fields schema={{ type: 'object', properties }} value={values} onChange={onChange} problems={{}} fields={{}} />
  );
}

const pathsIn = (value: unknown, path = ''): string[] =>
  value instanceof Object
    ? Object.entries(value).flatMap(([key, inner]) => pathsIn(inner, path ? `${path}.${key}` : key))
    : [path];

function Understood({ preview: { rows, fields, errors, row_count, rejected_count } }: { preview: Preview }) {
  const paths = [...new Set([...fields.map(({ name }) => name), ...rows.flatMap((row) => pathsIn(row))])].filter(
    (path) => !path.endsWith('_id') && rows.some((row) => valueAt(row, path) !== undefined),
  );
  return (
    <>
      {errors.length > 0 && (
        <Panel title={`${formatNumber(rejected_count)} of ${formatNumber(row_count)} rows would be rejected`} isFlush>
          <Table rows={errors} columns={problemColumns} />
        </Panel>
      )}
      {rows.length > 0 && (
        <Panel title="The first rows, as understood" isFlush>
          <Table
            rows={rows}
            columns={paths.map((path) => ({ label: fieldLabel(path), value: (row: object) => valueAt(row, path) }))}
          />
        </Panel>
      )}
    </>
  );
}

/** The file stays in the browser until it is imported. Each change has the server read it again. */
export function Wizard() {
  const [can, navigate] = [useCan(), useNavigate()];
  const kinds = KINDS.filter(({ permission }) => can(permission));
  const [kind, setKind] = useState(kinds[0]);
  const [chosen, setChosen] = useState<{ file: File; key: number }>();
  const [columns, setColumns] = useState<Record<string, string>>({});
  const [typed, setTyped] = useState<unknown>({});
  const [showsAll, setShowsAll] = useState(false);
  const [options] = useDebouncedValue(typed, 400);

  const query = {
    ...filledIn(options),
    kind: kind?.value,
    file_name: chosen?.file.name,
    columns: JSON.stringify(columns),
  };
  const preview = useQuery({
    queryKey: ['import preview', chosen?.key, query],
    queryFn: () => send<Preview>('POST /sync/import-previews', { query, body: chosen?.file }),
    enabled: chosen !== undefined,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
  });
  const start = useMutation({
    mutationFn: () => send<Output<'POST /sync/imports'>>('POST /sync/imports', { query, body: chosen?.file }),
    onSuccess: (started) => navigate(importLink(started)),
    onError: announceFailure,
  });

  const shown = chosen && preview.data;
  const obstacle = preview.error?.message ?? shown?.obstacle?.message;
  const soundCount = shown && !obstacle ? shown.row_count - shown.rejected_count : 0;
  const asked = [shown?.obstacle?.option, ...Object.keys(isRecord(typed) ? typed : {})];
  const names = [
    ...(kind?.options ?? []),
    ...TABLE_OPTIONS.filter((name) => showsAll || preview.isError || asked.includes(name)),
  ];
  const afresh = () => (setColumns({}), setTyped({}));
  return (
    <Page
      description="Nothing is stored until you import. Rows with a problem are left out, and come back as a file to mend."
      actions={
        <Button
          disabled={soundCount === 0 || preview.isFetching || typed !== options}
          loading={start.isPending}
          onClick={() => start.mutate()}
        >
          {soundCount > 0 ? `Import ${formatNumber(soundCount)} ${soundCount === 1 ? 'row' : 'rows'}` : 'Import'}
        </Button>
      }
    >
      <Panel
        title="File"
        actions={
          chosen &&
          !showsAll && (
            <Button size="xs" variant="default" onClick={() => setShowsAll(true)}>
              More options
            </Button>
          )
        }
      >
        <Stack>
          <Columns least={260}>
            <NativeSelect
              label="What it holds"
              data={kinds.map(({ value, label }) => ({ value, label }))}
              value={kind?.value}
              onChange={({ target }) => (setKind(kinds.find(({ value }) => value === target.value)), afresh())}
            />
            <FileInput
              label="File"
              placeholder="CSV, TSV, xlsx or OFX, up to 32 MB"
              value={chosen?.file ?? null}
              onChange={(file) => (setChosen(file ? { file, key: Date.now() } : undefined), afresh())}
            />
          </Columns>
          {chosen && <Options names={names} values={typed} onChange={setTyped} />}
        </Stack>
      </Panel>
      {obstacle && <Notice tone="bad">{obstacle}</Notice>}
      {chosen && preview.isPending && <Loading />}
      {shown && (
        <Stack aria-busy={preview.isFetching}>
          {shown.warnings.map((warning) => (
            <Notice key={warning}>
              {warning.replace('Set add_custom_fields to keep them.', 'Choose a field for each that you want to keep.')}
            </Notice>
          ))}
          <Mapping preview={shown} onChange={(header, field) => setColumns({ ...columns, [header]: field })} />
          <Understood preview={shown} />
        </Stack>
      )}
    </Page>
  );
}
