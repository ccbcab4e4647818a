import { Action, type Column, humanize, List, ListPage, type RowOf } from '../../blocks/index.ts';
import { ACROSS_CHARTS, confirming, type OfChart, patient, protecting } from './parts.tsx';

type Row = RowOf<'GET /cl/transitions'>;

const columns: Column<Row>[] = [
  { field: 'transition_type', label: 'Type' },
  'destination',
  'status',
  'referral_status',
  { field: 'steps_left', isWide: true },
];

function rowActions({ transition_id: id, status, steps_left, referral_status, transition_type }: Row) {
  const options = steps_left
    .filter((step) => step !== 'medications_reconciled')
    .map((value) => ({ value, label: humanize(value) }));
  return (
    <>
      {transition_type === 'referral' && referral_status !== 'closed' && (
        <Action of="POST /cl/transitions/{id}/referral-status" label="Track referral" size="md" path={{ id }} />
      )}
      {options.length > 0 && (
        <Action
          of="POST /cl/transitions/{id}/steps"
          label="Tick step"
          size="md"
          path={{ id }}
          fields={{ step: { options } }}
        />
      )}
      {status === 'open' && steps_left.length === 0 && (
        <Action of="POST /cl/transitions/{id}/complete" label="Complete" path={{ id }} {...confirming} />
      )}
    </>
  );
}

export const Transitions = () => (
  <ListPage
    of="GET /cl/transitions"
    description={ACROSS_CHARTS}
    columns={[patient, ...columns]}
    filters={['status']}
    rowActions={rowActions}
    empty="Open a transition from a chart"
  />
);

export const TransitionsOf = (chart: OfChart) => (
  <List
    of="GET /cl/transitions"
    title="Transitions"
    query={chart}
    columns={columns}
    rowActions={rowActions}
    empty="No transitions"
    actions={
      <Action
        of="POST /cl/transitions"
        label="Open transition"
        fixed={chart}
        only={['transition_type', 'destination', 'is_protected']}
        fields={protecting}
      />
    }
  />
);
