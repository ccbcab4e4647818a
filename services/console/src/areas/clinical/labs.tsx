import { Action, DetailPage, List, Panel, Table } from '../../blocks/index.ts';
import { author, confirming, type OfChart, Part2Notice, part2, patient, protecting } from './parts.tsx';

const flags = Object.entries({
  N: 'Normal',
  L: 'Low',
  H: 'High',
  A: 'Abnormal',
  LL: 'Critically low',
  HH: 'Critically high',
  AA: 'Critically abnormal',
}).map(([value, label]) => ({ value, label }));

const flagOf = (result?: { abnormal_flag?: string }) =>
  flags.find(({ value }) => value === result?.abnormal_flag)?.label;
const ordered = { field: 'recorded_at', label: 'Ordered' } as const;

export const LabsOf = (chart: OfChart) => (
  <List
    of="GET /cl/lab-orders"
    title="Lab orders"
    query={chart}
    columns={[
      { field: 'test_name', label: 'Test' },
      ordered,
      'status',
      { label: 'Result', value: ({ results }) => [results.at(-1)?.value, results.at(-1)?.unit].join(' ').trim() },
      { label: 'Flag', value: ({ results }) => flagOf(results.at(-1)) },
      part2,
    ]}
    link={(order) => `/cl/lab-orders/${order.lab_order_id}`}
    empty="No orders"
    actions={
      <Action
        of="POST /cl/lab-orders"
        label="Order test"
        fixed={chart}
        only={['test_name', 'loinc_code', 'priority', 'is_protected']}
        fields={{ ...protecting, loinc_code: { label: 'LOINC code' } }}
      />
    }
  />
);

export const LabOrder = () => (
  <DetailPage
    of="GET /cl/lab-orders/{id}"
    title={(order) => order.test_name ?? 'Erased'}
    facts={[patient, author, ordered, 'priority', { field: 'loinc_code', label: 'LOINC code' }]}
    actions={(order) => (
      <>
        {order.status === 'ordered' && (
          <Action of="POST /cl/lab-orders/{id}/cancel" label="Cancel order" record={order} isDanger {...confirming} />
        )}
        {order.status !== 'cancelled' && (
          <Action
            of="POST /cl/lab-orders/{id}/results"
            label="Enter result"
            fixed={{ source: 'manual' }}
            fields={{ abnormal_flag: { label: 'Flag', options: flags } }}
          />
        )}
        {order.status === 'resulted' && (
          <Action of="POST /cl/lab-orders/{id}/review" label="Sign off" record={order} isPrimary {...confirming} />
        )}
      </>
    )}
  >
    {(order) => (
      <>
        <Part2Notice notice={order.notice} />
        <Panel title="Results">
          <Table
            rows={order.results}
            columns={[
              'received_at',
              'value',
              'unit',
              'reference_range',
              { label: 'Flag', value: flagOf },
              'reviewed_by',
            ]}
            empty="No result yet"
          />
        </Panel>
      </>
    )}
  </DetailPage>
);
