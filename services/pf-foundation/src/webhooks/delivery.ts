import { type FeedEvent, teamsChannelNotificationDispatched } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, refuse } from '@hearth/platform';

export interface Attempt {
  readonly attempted_at: string;
  readonly status_code?: number;
  readonly error_code?: string;
}

export const deliveryStatuses = ['pending', 'delivered', 'failed'] as const;

export interface Delivery {
  readonly endpointId: string;
  readonly event: FeedEvent;
  readonly createdAt: string;
  readonly status: (typeof deliveryStatuses)[number];
  /** The latest ones. */
  readonly attempts: readonly Attempt[];
  /** Since it was queued, or last asked for again. */
  readonly failures: number;
  readonly nextAttemptAt?: string;
  /** The delivery of the same key that waits for this one. */
  readonly nextId?: string;
  /** One that is asked for again has left its key's queue, and holds up nothing. */
  readonly isRedelivery?: boolean;
}

/** About 18 hours in all. */
export const RETRY_SECONDS = [1, 5, 60, 300, 1800, 7200, 18_000, 36_000];
const KEPT_ATTEMPTS = 30;

export const queued = internal('pf_delivery_queued').of<Pick<Delivery, 'endpointId' | 'event'>>();
export const followed = internal('pf_delivery_followed').of<{ nextId: string }>();
export const attempted = internal('pf_delivery_attempted').of<
  Pick<Delivery, 'status' | 'nextAttemptAt'> & { attempt: Attempt }
>();
export const requested = internal('pf_redelivery_requested').of<object>();
export const dispatched = published(teamsChannelNotificationDispatched);

export const delivery = aggregate<Delivery>('delivery', { notFound: 'DELIVERY_NOT_FOUND' })
  .startsWith(queued, ({ data, recordedAt }) => ({
    ...data,
    createdAt: recordedAt,
    status: 'pending',
    attempts: [],
    failures: 0,
  }))
  .on(followed, (state, { data }) => ({ ...state, ...data }))
  .on(attempted, (state, { data: { attempt, status, nextAttemptAt } }) => ({
    ...state,
    status,
    nextAttemptAt,
    attempts: [...state.attempts, attempt].slice(-KEPT_ATTEMPTS),
    failures: state.failures + 1,
  }))
  .on(requested, (state) => ({ ...state, status: 'pending', failures: 0, isRedelivery: true }))
  .on(dispatched);

type DeliveryDecision = Decision<EventOf<typeof delivery>>;

/** No later try could go otherwise. */
const isFinal = ({ status_code, error_code }: Attempt) =>
  status_code === 410 || error_code === 'TARGET_NOT_ALLOWED' || error_code === 'ENDPOINT_OFF';

export function recordAttempt({ failures }: Delivery, attempt: Attempt, now: string): DeliveryDecision {
  const { status_code = 0 } = attempt;
  if (status_code >= 200 && status_code < 300) return [attempted({ attempt, status: 'delivered' })];
  const seconds = isFinal(attempt) ? undefined : RETRY_SECONDS[failures];
  if (seconds === undefined) return [attempted({ attempt, status: 'failed' })];
  return [
    attempted({ attempt, status: 'pending', nextAttemptAt: new Date(Date.parse(now) + seconds * 1000).toISOString() }),
  ];
}

export const redeliver = ({ status }: Delivery): DeliveryDecision =>
  status === 'pending' ? refuse('DELIVERY_PENDING') : [requested({})];

export const tailMoved = internal('pf_delivery_queue_moved').of<{ tailId?: string }>();

/** One endpoint's deliveries of one key form a linked list, and this holds its end. So a backlog makes no stream large. */
export const deliveryQueue = aggregate<{ tailId?: string }>('delivery_queue').startsWith(tailMoved, ({ data }) => data);
