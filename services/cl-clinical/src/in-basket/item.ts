import { aggregate, derivedId, internal, type Row, type Work } from '@hearth/platform';
import type { basket_itemsModel } from '../../prisma/generated/models.ts';
import { chart } from '../charts/chart.ts';

export const itemTypes = [
  'note_due',
  'cosign_request',
  'lab_review',
  'plan_review',
  'plan_revision',
  'safety_follow_up',
  'social_referral',
  'medication_reconciliation',
  'transition',
  'state_report',
  'incident_documentation',
  'residential_assessment',
  'residential_plan',
  'concurrent_review',
  'authorization_required',
  'authorization_answered',
  'authorization_expiring',
] as const;

export type ItemType = (typeof itemTypes)[number];

/** It points at work, and holds nothing of what the work is about. */
type Item = Row<basket_itemsModel>;

type Placing = Pick<Item, 'chart_id' | 'source_id' | 'assigned_user_id' | 'due_at'>;

const opened = internal('cl_basket_item_opened').of<Placing & { item_type: ItemType }>();
export const reassigned = internal('cl_basket_item_reassigned').of<{ assigned_user_id: string }>();
const completed = internal('cl_basket_item_completed').of<object>();

export const basketItem = aggregate<Item>('basket_item', { notFound: 'BASKET_ITEM_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data, recordedAt }) => ({
    basket_item_id: streamId,
    ...data,
    opened_at: recordedAt,
    status: 'open',
  }))
  .on(reassigned, (state, { data }) => ({ ...state, ...data }))
  .on(completed, (state, { recordedAt, userId }) => ({
    ...state,
    status: 'done',
    completed_at: recordedAt,
    completed_by: userId,
  }));

export const complete = ({ status }: Item) => (status === 'open' ? [completed({})] : []);

const idOf = (type: ItemType, sourceId: string, occasion = '') => derivedId('basket item', type, sourceId, occasion);

/** Once for each source and occasion. It goes to the chart's clinician, or without one to whoever takes it. */
export async function putInBasket(work: Work, item_type: ItemType, placing: Placing & { occasion?: string }) {
  const { occasion, ...item } = placing;
  const assigned_user_id = item.assigned_user_id ?? (await work.find(chart, item.chart_id))?.clinician_id;
  const once = (existing: Item | undefined) => (existing ? [] : [opened({ ...item, item_type, assigned_user_id })]);
  await work.start(basketItem, idOf(item_type, item.source_id, occasion), once, undefined);
}

export async function takeFromBasket(work: Work, type: ItemType, sourceId: string, occasion?: string) {
  const id = idOf(type, sourceId, occasion);
  if (await work.find(basketItem, id)) await work.execute(basketItem, id, complete, undefined);
}
