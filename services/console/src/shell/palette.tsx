import '@mantine/spotlight/styles.css';
import { useDebouncedValue } from '@mantine/hooks';
import { Spotlight, spotlight } from '@mantine/spotlight';
import { useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { useEffect, useState } from 'react';
import { useNavigate } from 'react-router';
import { useCan } from '../api/member.ts';
import { nameOf, pageFor } from '../api/names.ts';
import { rowsOf } from '../api/rows.ts';
import { valueAt } from '../api/schema.ts';
import { findSpec } from '../api/specs.ts';
import { areas, pageAt } from '../areas.ts';
import { useMenus } from './menus.ts';

/** Records of every kind that has a picker, a page and a search parameter. */
async function findRecords(search: string, can: (permission: string) => boolean) {
  const pickers = new Map(areas.flatMap((area) => Object.values(area.pickers ?? {})).map((each) => [each.list, each]));
  const searches = [...pickers.values()].map(async (picker) => {
    const base = picker.list.replace('GET ', '');
    const page = pageAt(`${base}/id`);
    if (!page || !can(page.permission) || !(await findSpec(picker.list))?.query.properties?.search) return [];
    return Promise.all(
      rowsOf(await pageFor(picker, { search, page_size: 4 })).map(async (row) => ({
        id: `${base}/${String(valueAt(row, picker.id))}`,
        label: await picker.label(row, nameOf),
        description: `${page.area.label} · ${pageAt(base)?.label ?? page.label}`,
      })),
    );
  });
  // A service that is down takes only its own records out of the results.
  return (await Promise.allSettled(searches)).flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
}

/** Opens each time `searches` grows. */
export function Palette({ searches }: { searches: number }) {
  const navigate = useNavigate();
  const can = useCan();
  const [query, setQuery] = useState('');
  const [search] = useDebouncedValue(query.trim(), 250);
  useEffect(() => spotlight.open(), [searches]);
  const records = useQuery({
    queryKey: ['palette', search],
    queryFn: () => findRecords(search, can),
    enabled: search.length >= 2,
  });

  const words = query.toLowerCase().split(/\s+/);
  const pages = useMenus()
    .flatMap((menu) => menu.pages.map(({ path, label }) => ({ id: path, label, description: menu.area.label })))
    .filter(({ label, description }) => words.every((word) => `${label} ${description}`.toLowerCase().includes(word)));
  const actions = [...pages.slice(0, 8), ...(records.data ?? [])];
  return (
    <Spotlight
      actions={actions.map((action) => ({ ...action, onClick: () => void navigate(action.id) }))}
      filter={(_query, all) => all}
      query={query}
      onQueryChange={setQuery}
      shortcut={null}
      scrollable={actions.length > 8}
      nothingFound={records.isFetching ? 'Searching…' : 'Nothing matches'}
      searchProps={{
        leftSection: <Search size={18} />,
        placeholder: 'Find a page or a record',
        'aria-label': 'Search',
      }}
    />
  );
}
