import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import type { Output, Path, Query, Read } from '../api/operations.ts';
import { useAnswer } from '../api/queries.ts';
import { useSpec } from '../api/specs.ts';
import { labelOf } from '../wording.ts';
import { useSettings } from './address-state.ts';
import { chosen, Filters } from './filters.tsx';
import { Page, type PageProps } from './page.tsx';
import { Empty, Loaded } from './states.tsx';

interface Props<O extends Read> extends Omit<PageProps, 'children'> {
  readonly of: O;
  readonly path?: Path<O>;
  /** Always sent. For one of the `filters`, it is the value to start with. */
  readonly query?: Partial<Query<O>>;
  readonly filters?: readonly (keyof Query<O> & string)[];
  readonly everyMs?: number;
  readonly children: (answer: Output<O>) => ReactNode;
}

/** A page drawn from one answer, such as a report or a board, with its parameters as filters. */
export function ReportPage<O extends Read>({
  of,
  path,
  query: initial,
  filters = [],
  everyMs,
  children,
  actions,
  ...page
}: Props<O>) {
  const spec = useSpec(of);
  const parameters = useParams();
  const [settings, change] = useSettings();
  const query = chosen(
    Object.keys(initial ?? {}).filter((name) => !filters.some((each) => each === name)),
    {},
    initial,
  );
  const filtered = chosen(filters, settings, initial);
  const missing = spec.query.required?.find((name) => !(name in query || name in filtered));
  const request = { path: path ?? parameters, query: { ...query, ...filtered } };
  const answer = useAnswer<Output<O>>(of, request, { keepPrevious: true, enabled: !missing, everyMs });
  return (
    <Page
      {...page}
      actions={
        <>
          <Filters names={filters} schema={spec.query} values={filtered} onChange={change} />
          {actions}
        </>
      }
    >
      {missing ? (
        <Empty title={`Choose the ${labelOf(missing).toLowerCase()}`} />
      ) : (
        <Loaded query={answer}>{children}</Loaded>
      )}
    </Page>
  );
}
