import { Button, Group, Pagination, Text } from '@mantine/core';
import { X } from 'lucide-react';
import { Suspense, useState } from 'react';
import { useSpec } from '../../../api/specs.ts';
import type { Settings } from '../../../blocks/address-state.ts';
import { chosen, Filters } from '../../../blocks/filters.tsx';
import { PickerInput } from '../../../blocks/form/picker-input.tsx';
import {
  Download,
  formatNumber,
  Loaded,
  Name,
  Page,
  Table,
  useApi,
  useCan,
  useSettings,
} from '../../../blocks/index.ts';
import { codeInWords } from '../codes.ts';
import { EventSelect } from '../events.tsx';
import { detailsOf, type Entry, EntryDialog, isCode, isId } from './audit-entry.tsx';
import { namerOf, RecordName } from './record-name.tsx';

const PAGE_SIZE = 25;
const FILTERS = ['event', 'user_id', 'from', 'until', 'record_id', 'correlation_id'];

/** The record that the event is named after, or any other that it names, or else the codes that say what it was. */
function About({ entry }: { entry: Entry }) {
  const details = detailsOf(entry);
  const named = details.filter(([name, value]) => isId(value) && value !== entry.user_id && namerOf(name));
  const [field, id] =
    named.find(([name]) => entry.event.includes(name.replace(/(_profile)?_id$/, ''))) ?? named[0] ?? [];
  if (field && isId(id)) return <RecordName field={field} id={id} />;
  return details
    .flatMap(([, value]) => (isCode(value) ? [codeInWords(value)] : []))
    .slice(0, 2)
    .join(', ');
}

function Search({ values, onChange }: { values: Settings; onChange: (changes: Settings) => void }) {
  const can = useCan();
  // A record that was reached from an entry may be of any kind, so the picker could not name it.
  const isResident = values.about === 'resident';
  const narrowed = [
    ['record_id', 'About one record', !isResident],
    ['correlation_id', 'From one request', true],
  ] as const;
  return (
    <Group gap="xs">
      <EventSelect
        size="xs"
        w={200}
        aria-label="Event"
        placeholder="Event"
        clearable
        comboboxProps={{ width: 340, position: 'bottom-start' }}
        value={values.event || null}
        onChange={(event) => onChange({ event: event ?? undefined })}
      />
      <Filters
        names={['user_id']}
        schema={useSpec('GET /pf/audit-entries').query}
        values={values}
        onChange={onChange}
      />
      {can('rh.residents.view') && (
        <PickerInput
          of="resident_profile_id"
          size="xs"
          w={158}
          aria-label="Resident"
          placeholder="Resident"
          value={isResident ? values.record_id : undefined}
          onChange={(id) => onChange({ record_id: id, about: id && 'resident' })}
        />
      )}
      <Filters
        names={['from', 'until']}
        schema={useSpec('GET /pf/audit-entries').query}
        values={values}
        onChange={onChange}
      />
      {narrowed.map(
        ([name, label, isShown]) =>
          isShown &&
          values[name] && (
            <Button
              key={name}
              size="xs"
              variant="default"
              rightSection={<X size={14} />}
              onClick={() => onChange({ [name]: undefined })}
            >
              {label}
            </Button>
          ),
      )}
    </Group>
  );
}

/** Not a `ListPage`, whose search and export would fetch the whole log into the browser. */
export function AuditLog() {
  const [settings, change] = useSettings();
  const [open, setOpen] = useState<Entry>();
  const query = chosen(FILTERS, settings);
  const page = Math.max(1, Number.parseInt(settings.page ?? '', 10) || 1);
  const answer = useApi(
    'GET /pf/audit-entries',
    { query: { ...query, page, page_size: PAGE_SIZE } },
    { keepPrevious: true },
  );
  const total = answer.data?.total_count ?? 0;
  return (
    <Page
      description="Every event, refusal and read of a sensitive record, newest first."
      actions={<Download of="GET /pf/audit-export" input={{ query }} filename="audit.csv" label="Export" />}
    >
      <section className="panel">
        <div className="panel-head">
          <Search values={settings} onChange={(changes) => change({ ...changes, page: undefined })} />
        </div>
        <Loaded query={answer}>
          {({ audit_entries }) => (
            <Table
              rows={audit_entries}
              empty="Nothing matches"
              columns={[
                { label: 'Event', value: ({ event }) => codeInWords(event) },
                { field: 'occurred_at', label: 'When' },
                { label: 'By', render: ({ user_id }) => (user_id ? <Name of="user_id" id={user_id} /> : 'Automatic') },
                {
                  label: 'About',
                  render: (entry) => (
                    <Suspense fallback={<span aria-busy>…</span>}>
                      <About entry={entry} />
                    </Suspense>
                  ),
                },
              ]}
              rowActions={(entry) => (
                <Button
                  variant="default"
                  size="compact-sm"
                  fz="xs"
                  aria-haspopup="dialog"
                  onClick={() => setOpen(entry)}
                >
                  Details
                </Button>
              )}
            />
          )}
        </Loaded>
        {(total > PAGE_SIZE || page > 1) && (
          <Group justify="space-between" px="md" py="xs" style={{ borderTop: '1px solid var(--line)' }}>
            <Text size="xs" c="dimmed">
              {formatNumber(total)} in all
            </Text>
            <Pagination
              size="sm"
              siblings={0}
              total={Math.max(page, Math.ceil(total / PAGE_SIZE))}
              value={page}
              onChange={(next) => change({ page: String(next) })}
              getControlProps={(control) => ({ 'aria-label': `${control} page` })}
            />
          </Group>
        )}
      </section>
      {open && <EntryDialog entry={open} onClose={() => setOpen(undefined)} />}
    </Page>
  );
}
