import { Action, List, ListPage, type RowOf } from '../../blocks/index.ts';
import { WriteNote } from './notes.tsx';
import { confirming, type OfChart, patient } from './parts.tsx';

type Item = RowOf<'GET /cl/basket-items'>;

const PAGE_OF: Readonly<Record<string, string>> = {
  cosign_request: 'notes',
  lab_review: 'lab-orders',
  plan_review: 'treatment-plans',
  concurrent_review: 'concurrent-reviews',
  residential_assessment: 'bhrf-episodes',
  residential_plan: 'bhrf-episodes',
};

const link = ({ item_type, source_id, chart_id }: Item) =>
  PAGE_OF[item_type] ? `/cl/${PAGE_OF[item_type]}/${source_id}` : `/cl/charts/${chart_id}`;

const work = { field: 'item_type', label: 'Work' } as const;
const assignee = { field: 'assigned_user_id', label: 'Assigned to' } as const;

const rowActions = ({ basket_item_id: id, item_type, source_id, status }: Item) =>
  status === 'open' && (
    <>
      {item_type === 'note_due' && <WriteNote encounter_id={source_id} />}
      <Action of="POST /cl/basket-items/{id}/assign" label="Assign" path={{ id }} size="md" />
      <Action of="POST /cl/basket-items/{id}/complete" label="Mark done" path={{ id }} {...confirming} />
    </>
  );

export const InBasket = () => (
  <ListPage
    of="GET /cl/basket-items"
    description="Your open work, and work that is nobody's yet."
    columns={[work, patient, assignee, 'opened_at', 'due_at']}
    filters={['item_type', 'whose', 'status']}
    link={link}
    rowActions={rowActions}
    empty="Nothing is waiting"
  />
);

export const WorkOn = ({ chart_id }: OfChart) => (
  <List
    of="GET /cl/basket-items"
    title="Open work"
    query={{ chart_id, whose: 'everyone' }}
    columns={[work, assignee, 'due_at']}
    link={link}
    rowActions={rowActions}
    empty="Nothing is waiting"
  />
);
