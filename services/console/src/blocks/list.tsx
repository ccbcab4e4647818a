import { Group, Pagination, Text, TextInput, Title } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { Search } from 'lucide-react';
import { type ReactNode, Suspense, useState } from 'react';
import { useParams } from 'react-router';
import type { Path, Query, Read, RowOf } from '../api/operations.ts';
import { queries, useAnswer } from '../api/queries.ts';
import { allRows, rowsOf, totalOf } from '../api/rows.ts';
import { choicesOf, schemaAt } from '../api/schema.ts';
import { useSpec } from '../api/specs.ts';
import { formatNumber } from '../wording.ts';
import { type Settings, useSettings } from './address-state.ts';
import { arrange, useArranged } from './arranging.ts';
import { cellsOf } from './columns.ts';
import { CustomFilters, customQuery } from './entities/custom-filters.tsx';
import { useModel } from './entities/model.ts';
import { listCells } from './entities/model-columns.ts';
import { ExportCsv } from './files.tsx';
import { chosen, Filters } from './filters.tsx';
import { ActionSize } from './operation-button.tsx';
import { Page, type PageProps } from './page.tsx';
import { Failure, Loaded, Loading } from './states.tsx';
import { keyOf, Table, type TableProps } from './table.tsx';

const PAGE_SIZE = 25;
/** Up to this many rows, the browser searches and sorts a list whose route cannot. */
const MOST_ARRANGED_HERE = 1000;

export interface ListProps<O extends Read> extends TableProps<RowOf<O>> {
  readonly of: O;
  /** By default, the page's own parameters. */
  readonly path?: Path<O>;
  /** Always sent. For one of the `filters`, it is the value to start with. */
  readonly query?: Partial<Query<O>>;
  readonly filters?: readonly (keyof Query<O> & string)[];
  readonly title?: string;
  readonly actions?: ReactNode;
  readonly everyMs?: number;
}

function Rows<O extends Read>(props: ListProps<O> & { isInAddress?: boolean }) {
  const { of, filters = [], title, actions, everyMs, isInAddress = false, ...table } = props;
  const spec = useSpec(of);
  const parameters = useParams();
  const path = props.path ?? parameters;
  const [settings, change] = useSettings(isInAddress);
  // What is searched for is often a name, which stays out of the address and so of the browser's history.
  const [search, setSearch] = useState('');
  const restart = (changes: Settings) => change({ ...changes, page: undefined });
  const typed = useDebouncedCallback((text: string) => {
    setSearch(text);
    restart({});
  }, 250);

  const entity = Object.values(spec.output?.properties ?? {}).find(({ items }) => items)?.items?.['x-entity'];
  const { model } = useModel(isInAddress ? entity : undefined, 'list');
  const takesCustom = schemaAt(spec.query, 'custom_fields') !== undefined;
  const { sort } = settings;
  const page = Math.max(1, Number.parseInt(settings.page ?? '', 10) || 1);
  const isPaged = schemaAt(spec.query, 'page') !== undefined;
  const searchName = ['search', 'q'].find((name) => schemaAt(spec.query, name));
  const serverSorts = (choicesOf(schemaAt(spec.query, 'sort') ?? {}) ?? []).map(String);
  const here = { search: searchName ? undefined : search, sort: sort && serverSorts.includes(sort) ? undefined : sort };
  const isHere = Boolean(here.search || here.sort);
  const filtered = { ...chosen(filters, settings, props.query), ...(takesCustom && customQuery(model, settings)) };
  const query = {
    ...Object.fromEntries(Object.entries(props.query ?? {}).filter(([name]) => !filters.some((each) => each === name))),
    ...filtered,
    ...(searchName && search && { [searchName]: search }),
    ...(sort && !here.sort && { sort }),
  };
  const window = isPaged && { page: isHere ? 1 : page, page_size: PAGE_SIZE };
  const answer = useAnswer(of, { path, query: { ...query, ...window } }, { keepPrevious: true, everyMs });

  const cells = listCells(cellsOf<RowOf<O>>(table.columns), model);
  const fetchAll = () =>
    queries.fetchQuery({ queryKey: ['all', of, path, query], queryFn: () => allRows<RowOf<O>>(of, { path, query }) });
  const everything = async () => arrange(isPaged ? await fetchAll() : rowsOf<RowOf<O>>(answer.data), cells, here);
  const arranged = useArranged([of, path, query, here, answer.dataUpdatedAt], everything, isHere);
  const whole = (isHere ? arranged.data : undefined) ?? (isPaged ? undefined : rowsOf<RowOf<O>>(answer.data));
  const rows = whole?.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE) ?? rowsOf<RowOf<O>>(answer.data);
  const total = whole?.length ?? totalOf(answer.data);
  const isSmall = totalOf(answer.data) <= MOST_ARRANGED_HERE;
  const keys = cells
    .filter((cell) =>
      isSmall ? cell.hasValue : serverSorts.includes(keyOf(cell)) && serverSorts.includes(`-${keyOf(cell)}`),
    )
    .map(keyOf);
  const hasSearch = (searchName !== undefined || isSmall) && (isInAddress || search !== '' || total > PAGE_SIZE);
  const isNarrowed = search !== '' || Object.keys(filtered).length > 0;

  return (
    <section className="panel">
      <div className="panel-head">
        <Group gap="xs">
          {title && (
            <Title order={2} mr="xs">
              {title}
            </Title>
          )}
          {hasSearch && (
            <TextInput
              type="search"
              size="xs"
              w={158}
              aria-label="Search this list"
              placeholder="Search"
              leftSection={<Search size={14} />}
              onChange={({ target }) => typed(target.value.trim())}
            />
          )}
          <Filters names={filters} schema={spec.query} values={filtered} onChange={restart} />
          {takesCustom && <CustomFilters model={model} values={settings} onChange={restart} />}
        </Group>
        <Group gap="xs">
          <ActionSize value="panel">{actions}</ActionSize>
          {total > 0 && (
            <ExportCsv name={/([\w-]+)[^\w-]*$/.exec(of)?.[1] ?? 'list'} rows={everything} columns={cells} />
          )}
        </Group>
      </div>
      {isHere && arranged.error ? (
        <Failure error={arranged.error} retry={arranged.refetch} />
      ) : (
        <Loaded query={answer}>
          {() => (
            <Table<RowOf<O>>
              {...table}
              rows={rows}
              columns={cells}
              empty={isNarrowed ? 'Nothing matches' : table.empty}
              sorting={{ by: sort, keys, onChange: (by) => restart({ sort: by }) }}
            />
          )}
        </Loaded>
      )}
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
  );
}

/** A list route's rows in a panel, with search, filters, sorting, paging and export. */
export const List = <O extends Read>(props: ListProps<O>) => (
  <Suspense fallback={<Loading />}>
    <Rows {...props} />
  </Suspense>
);

/** A page that is one list. Its children go above the list. */
export const ListPage = <O extends Read>({
  title,
  description,
  actions,
  badge,
  children,
  ...list
}: ListProps<O> & PageProps) => (
  <Page title={title} description={description} actions={actions} badge={badge}>
    {children}
    <Rows<O> {...list} isInAddress />
  </Page>
);
