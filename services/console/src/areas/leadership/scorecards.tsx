import { VisuallyHidden } from '@mantine/core';
import {
  Action,
  Chart,
  type Column,
  DetailPage,
  formatDate,
  formatNumber,
  humanize,
  List,
  ListPage,
  Loaded,
  type Output,
  Panel,
  type RowOf,
  useApi,
  useToday,
} from '../../blocks/index.ts';
import { owner, ownerField } from './people.ts';

type Row = RowOf<'GET /lo/metrics'>;
type Figures = Output<'GET /lo/scorecards/{id}/figures'>;

const PERIODS_SHOWN = 5;

const link = ({ scorecard_id }: { scorecard_id: string }) => `/lo/scorecards/${scorecard_id}`;
const target = {
  label: 'Target',
  value: (metric: Row) => `${humanize(metric.direction)} ${formatNumber(metric.target)}`,
};

export const Scorecards = () => (
  <ListPage
    of="GET /lo/scorecards"
    columns={['name', 'period']}
    link={link}
    actions={
      <Action of="POST /lo/scorecards" label="Add scorecard" isPrimary initial={{ period: 'week' }} goTo={link} />
    }
  />
);

function periodColumn({ figures }: Figures, start: string): Column<Row> {
  const figureOf = ({ metric_id }: Row) =>
    figures.find((each) => each.metric_id === metric_id && each.period_start === start);
  return {
    label: formatDate(start),
    as: 'number',
    value: (metric) => figureOf(metric)?.value,
    render(metric) {
      const figure = figureOf(metric);
      if (!figure?.is_off_target) return figure && formatNumber(figure.value);
      return (
        <span className="status" data-tone="bad">
          {formatNumber(figure.value)}
          <VisuallyHidden>, off target</VisuallyHidden>
        </span>
      );
    },
  };
}

const Enter = ({ metric: { metric_id: id, feed, is_active } }: { metric: Row }) => {
  const date = useToday();
  return (
    is_active &&
    !feed && (
      <Action of="POST /lo/metrics/{id}/figures" label="Enter figure" path={{ id }} initial={{ date }} size="md" />
    )
  );
};

const Board = ({ id }: { id: string }) => (
  <Loaded query={useApi('GET /lo/scorecards/{id}/figures', { path: { id }, query: { periods: PERIODS_SHOWN } })}>
    {(board) => (
      <List
        of="GET /lo/metrics"
        title="Metrics"
        query={{ scorecard_id: id, is_active: true }}
        columns={['name', target, ...board.period_starts.map((start) => periodColumn(board, start))]}
        link={({ metric_id }) => `/lo/metrics/${metric_id}`}
        rowActions={(metric) => <Enter metric={metric} />}
        empty="No metrics"
      />
    )}
  </Loaded>
);

export const Scorecard = () => (
  <DetailPage
    of="GET /lo/scorecards/{id}"
    title={({ name }) => name}
    facts={['period']}
    actions={(scorecard) => (
      <>
        <Action of="PATCH /lo/scorecards/{id}" label="Rename" record={scorecard} size="md" />
        <Action
          of="POST /lo/metrics"
          label="Add metric"
          isPrimary
          fixed={{ scorecard_id: scorecard.scorecard_id }}
          fields={{ ...ownerField, feed: { label: 'Fed by events' } }}
        />
      </>
    )}
  >
    {({ scorecard_id }) => <Board id={scorecard_id} />}
  </DetailPage>
);

const Trend = ({ metric: { scorecard_id: id, metric_id, name } }: { metric: Row }) => (
  <Loaded query={useApi('GET /lo/scorecards/{id}/figures', { path: { id } })}>
    {({ figures }) => (
      <Panel title="Figures">
        <Chart
          label={`${name} by period`}
          rows={figures.filter((each) => each.metric_id === metric_id).toReversed()}
          x={(figure) => formatDate(figure.period_start)}
          series={[{ label: name, value: (figure) => figure.value }]}
        />
      </Panel>
    )}
  </Loaded>
);

export const Metric = () => (
  <DetailPage
    of="GET /lo/metrics/{id}"
    title={({ name }) => name}
    facts={[
      'scorecard_id',
      owner,
      target,
      'is_active',
      { field: 'feed.event', label: 'Fed by' },
      { field: 'feed.sum_field', label: 'Adds up' },
      { label: 'Only where', value: ({ feed }) => feed?.where_field && `${feed.where_field} is ${feed.where_value}` },
      { field: 'feed.site_id', label: 'Site' },
    ]}
    actions={(metric) =>
      metric.is_active && (
        <>
          <Action of="POST /lo/metrics/{id}/retire" label="Retire" isDanger record={metric} size="md" />
          <Action of="PATCH /lo/metrics/{id}" label="Edit" record={metric} fields={ownerField} />
          <Enter metric={metric} />
        </>
      )
    }
  >
    {(metric) => <Trend metric={metric} />}
  </DetailPage>
);
