import { ActionIcon, Group, Stack } from '@mantine/core';
import { ListFilter } from 'lucide-react';
import { Suspense } from 'react';
import { Link } from 'react-router';
import { isRecord } from '../../../api/schema.ts';
import { type Column, Dialog, Facts, Json, Loading, Name, type RowOf } from '../../../blocks/index.ts';
import { labelOf } from '../../../wording.ts';
import { codeInWords } from '../codes.ts';
import { RecordName } from './record-name.tsx';

export type Entry = RowOf<'GET /pf/audit-entries'>;

export const isId = (value: unknown): value is string =>
  typeof value === 'string' && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(value);

export const isCode = (value: unknown): value is string => typeof value === 'string' && /^[a-z][a-z_]+$/.test(value);

/** The payload's fields that hold something, other than the organization. */
export const detailsOf = ({ payload = {} }: Entry) =>
  Object.entries(payload).filter(([field, value]) => value !== null && field !== 'organization_id');

const Record = ({ field, id, onLeave }: { field: string; id: string; onLeave: () => void }) => (
  <Group gap={4} wrap="nowrap">
    <RecordName field={field} id={id} />
    <ActionIcon
      component={Link}
      to={`?record_id=${id}`}
      onClick={onLeave}
      variant="subtle"
      size="sm"
      aria-label="Find every entry about this"
      title="Find every entry about this"
    >
      <ListFilter size={14} />
    </ActionIcon>
  </Group>
);

export function EntryDialog({ entry, onClose }: { entry: Entry; onClose: () => void }) {
  const details = detailsOf(entry).map(([field, value]): Column<Entry> => {
    const [label, items] = [labelOf(field), [value].flat()];
    if (items.some(isRecord)) return { label, render: () => <Json value={value} />, isWide: true };
    if (items.every(isCode)) return { label, value: () => items.map(codeInWords) };
    if (!items.every(isId)) return { label, value: () => value };
    return { label, render: () => items.map((id) => <Record key={id} field={field} id={id} onLeave={onClose} />) };
  });
  return (
    <Dialog title={codeInWords(entry.event)} size="xl" onClose={onClose}>
      <Suspense fallback={<Loading />}>
        <Stack>
          <Facts
            record={entry}
            facts={[
              { field: 'occurred_at', label: 'When' },
              { field: 'sequence', label: 'Entry' },
              { label: 'By', render: ({ user_id }) => (user_id ? <Name of="user_id" id={user_id} /> : 'Automatic') },
              ...details,
              { label: 'Hash', render: ({ hash }) => <code className="code">{hash}</code>, isWide: true },
            ]}
          />
          <Link to={`?correlation_id=${entry.correlation_id}`} onClick={onClose}>
            Everything that came of the same request
          </Link>
        </Stack>
      </Suspense>
    </Dialog>
  );
}
