import { Group, Pagination, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';

interface Props<Row> {
  readonly rows: readonly Row[];
  readonly textOf: (row: Row) => string;
  readonly filters: ReactNode;
  readonly children: (rows: Row[]) => ReactNode;
}

const PAGE_SIZE = 20;

/** Search and pages for the rows of a reference document. */
export function Paged<Row>({ rows, textOf, filters, children }: Props<Row>) {
  const [search, setSearch] = useState('');
  const [wanted, setPage] = useState(1);
  const words = search.toLowerCase().split(/\s+/);
  const matches = rows.filter((row) => words.every((word) => textOf(row).toLowerCase().includes(word)));
  const pages = Math.ceil(matches.length / PAGE_SIZE);
  const page = wanted > pages ? 1 : wanted;
  return (
    <section className="panel">
      <div className="panel-head">
        <Group gap="xs">
          <TextInput
            type="search"
            size="xs"
            w={158}
            aria-label="Search this list"
            placeholder="Search"
            leftSection={<Search size={14} />}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          {filters}
        </Group>
        <Text size="xs" c="dimmed">
          {matches.length} in all
        </Text>
      </div>
      {children(matches.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE))}
      {pages > 1 && (
        <Group justify="end" px="md" py="xs" style={{ borderTop: '1px solid var(--line)' }}>
          <Pagination
            size="sm"
            siblings={0}
            total={pages}
            value={page}
            onChange={setPage}
            getControlProps={(control) => ({ 'aria-label': `${control} page` })}
          />
        </Group>
      )}
    </section>
  );
}
