import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { nameOf } from '../api/names.ts';
import type { Output, Path, Query, Read } from '../api/operations.ts';
import { useAnswer } from '../api/queries.ts';
import { valueAt } from '../api/schema.ts';
import { useSpecs } from '../api/specs.ts';
import type { NameOf } from '../area.ts';
import type { Column } from './columns.ts';
import { History } from './entities/history.tsx';
import { RecordPanels } from './entities/record-panels.tsx';
import { Page } from './page.tsx';
import { Loaded } from './states.tsx';
import { Status } from './status.tsx';
import { type Tab, Tabs } from './tabs.tsx';

interface Props<O extends Read> {
  readonly of: O;
  /** By default, the page's own parameters. */
  readonly path?: Path<O>;
  readonly query?: Query<O>;
  readonly title: (record: Output<O>, nameOf: NameOf) => string | Promise<string>;
  readonly description?: (record: Output<O>) => ReactNode;
  readonly facts?: readonly Column<Output<O>>[];
  readonly actions?: (record: Output<O>) => ReactNode;
  readonly tabs?: (record: Output<O>) => readonly Tab[];
  readonly everyMs?: number;
  /** More for the first tab, under the facts. */
  readonly children?: (record: Output<O>) => ReactNode;
}

/** One record. Its `status`, its custom fields and its history are shown without being asked for. */
export function DetailPage<O extends Read>(props: Props<O>) {
  const { of, query, facts = [], everyMs } = props;
  const parameters = useParams();
  const hasHistory = useSpecs(of)[`${of}/history`]?.output?.properties?.events !== undefined;
  const path = props.path ?? parameters;
  const answer = useAnswer<Output<O>>(of, { path, query }, { everyMs });
  const { data: record } = answer;
  const { data: title } = useQuery({
    queryKey: ['title', of, path, answer.dataUpdatedAt],
    queryFn: async () => (record === undefined ? '' : props.title(record, nameOf)),
    placeholderData: (previous) => previous,
  });
  if (record === undefined)
    return (
      <Page>
        <Loaded query={answer}>{() => null}</Loaded>
      </Page>
    );

  const status = valueAt(record, 'status');
  const overview = (
    <>
      <RecordPanels<Output<O>> of={of} record={record} facts={facts} />
      {props.children?.(record)}
    </>
  );
  return (
    <Page
      title={title}
      badge={typeof status === 'string' && <Status value={status} />}
      description={props.description?.(record)}
      actions={props.actions?.(record)}
    >
      <Tabs
        tabs={[
          { label: 'Overview', content: overview },
          ...(props.tabs?.(record) ?? []),
          ...(hasHistory ? [{ label: 'History', content: <History of={`${of}/history`} path={path} /> }] : []),
        ]}
      />
    </Page>
  );
}
