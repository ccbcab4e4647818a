import { Fragment, type ReactNode } from 'react';
import { formatDate, formatInstant, formatMoney, formatNumber, humanize } from '../wording.ts';
import { type Cell, type Columns, cellsOf, type Kind } from './columns.ts';
import { Name } from './name.tsx';
import { Status } from './status.tsx';

export const Json = ({ value }: { value: unknown }) => <pre className="json">{JSON.stringify(value, null, 2)}</pre>;

interface Props {
  readonly value: unknown;
  readonly as: Kind;
  readonly field?: string;
  /** Inside a link, so it must not be one. */
  readonly isPlain?: boolean;
}

const figures = (text: string) => <span className="figures">{text}</span>;

export function Value(props: Props): ReactNode {
  const { value, as: kind, field = '', isPlain } = props;
  if (value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0))
    return <span className="muted absent">—</span>;
  if (kind === 'json') return <Json value={value} />;
  if (Array.isArray(value))
    return value.map((item, index) => (
      <Fragment key={index}>
        {index > 0 && ', '}
        <Value {...props} value={item} />
      </Fragment>
    ));
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number' && kind === 'money') return figures(formatMoney(value));
  if (typeof value === 'number' && kind === 'number') return figures(formatNumber(value));
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  if (kind === 'date') return figures(formatDate(text));
  if (kind === 'instant') return <time dateTime={text}>{formatInstant(text)}</time>;
  if (kind === 'status') return <Status value={text} />;
  if (kind === 'choice') return humanize(text);
  if (kind === 'name') return <Name of={field} id={text} isPlain={isPlain} />;
  return <span className={kind === 'code' ? 'code' : 'text'}>{text}</span>;
}

export const CellValue = <Row,>({ cell, row, isPlain }: { cell: Cell<Row>; row: Row; isPlain?: boolean }) =>
  cell.render ? (
    cell.render(row)
  ) : (
    <Value value={cell.value(row)} as={cell.kind(row)} field={cell.picker ?? cell.field} isPlain={isPlain} />
  );

/** A record's fields, each under its label. */
export const Facts = <Row,>({ record, facts }: { record: Row; facts: Columns<NoInfer<Row>> }) => (
  <dl className="facts">
    {cellsOf<Row>(facts).map((cell) => (
      <div key={cell.field + cell.label} data-wide={cell.isWide ?? cell.kind(record) === 'json'}>
        <dt>{cell.label}</dt>
        <dd>
          <CellValue cell={cell} row={record} />
        </dd>
      </div>
    ))}
  </dl>
);
