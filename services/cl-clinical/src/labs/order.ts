import {
  clLabOrderCreated,
  clLabResultReceived,
  clLabResultReviewed,
  isToxicology,
  tellsOfSubstanceUse,
} from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, refuse } from '@hearth/platform';
import type { lab_ordersModel } from '../../prisma/generated/models.ts';
import { entryOf, type OnChart, type Sealed, sealed } from '../charts/entry.ts';

export const orderStatuses = ['ordered', 'resulted', 'reviewed', 'cancelled'] as const;
export const priorities = ['routine', 'stat'] as const;
export const sources = ['interface', 'manual'] as const;
/** HL7 table 0078. */
export const abnormalFlags = ['N', 'L', 'H', 'LL', 'HH', 'A', 'AA'] as const;

const MAX_RESULTS = 20;

export interface Finding {
  readonly value: string;
  readonly unit?: string;
  readonly reference_range?: string;
  readonly abnormal_flag?: (typeof abnormalFlags)[number];
}

interface Result extends Partial<Finding> {
  readonly result_id: string;
  readonly received_at: string;
  readonly reviewed_by?: string;
}

/** One test. A later result corrects the earlier ones, which are kept. */
export interface Order extends Row<lab_ordersModel> {
  readonly results: Result[];
}

type Test = { readonly loinc_code: string; readonly test_name: string };
type Placing = OnChart<{ priority: (typeof priorities)[number] }>;

export const placed = internal('cl_lab_order_placed').of<Placing>().withPersonal<Sealed<Test>>();
export const resulted = internal('cl_lab_order_resulted')
  .of<{ result_id: string }>()
  .withPersonal<Sealed<{ finding: Finding }>>();
export const signedOff = internal('cl_lab_order_signed_off').of<{ reviewed_by: string }>();
export const cancelled = internal('cl_lab_order_cancelled').of<object>();
export const created = published(clLabOrderCreated);
export const received = published(clLabResultReceived);
export const reviewed = published(clLabResultReviewed);

export const order = aggregate<Order>('lab_order', { notFound: 'LAB_ORDER_NOT_FOUND' })
  .startsWith(placed, (event) => ({
    lab_order_id: event.streamId,
    ...entryOf(event),
    ...event.data,
    status: 'ordered',
    results: [],
    ...event.personal,
  }))
  .on(resulted, (state, { data, personal, recordedAt }) => ({
    ...state,
    status: 'resulted',
    is_protected: personal?.is_protected ?? false,
    results: [...state.results, { ...data, received_at: recordedAt, ...personal?.finding }],
  }))
  .on(signedOff, (state, { data }) => ({
    ...state,
    status: 'reviewed',
    results: state.results.map((each) => ({ ...data, ...each })),
  }))
  .on(cancelled, (state) => ({ ...state, status: 'cancelled' }))
  .on(created)
  .on(received)
  .on(reviewed);

type OrderDecision = Decision<EventOf<typeof order>>;

/** No topic hears of a protected test. */
const unlessProtected = (isProtected: boolean, ...events: EventOf<typeof order>[]) => (isProtected ? [] : events);

export function place(
  _: unknown,
  command: Placing & Test & { id: string; by: string; is_protected?: boolean },
): OrderDecision {
  const { id, by, chart_id, priority, loinc_code, test_name } = command;
  const isProtected = command.is_protected || isToxicology(loinc_code, test_name);
  return [
    placed({ chart_id, priority }, sealed(command, { loinc_code, test_name }, isProtected)),
    ...unlessProtected(isProtected, created({ order_id: id, chart_id, ordering_provider_id: by, priority })),
  ];
}

export function receive(
  state: Order,
  command: Finding & { result_id: string; source: (typeof sources)[number] },
): OrderDecision {
  const { result_id, source, ...finding } = command;
  if (state.status === 'cancelled') return refuse('CHART_ENTRY_CLOSED');
  if (state.results.length >= MAX_RESULTS) return refuse('CHART_LIMIT_REACHED', { max_results: MAX_RESULTS });
  const isProtected = state.is_protected || tellsOfSubstanceUse(finding);
  return [
    resulted({ result_id }, sealed(state, { finding }, isProtected)),
    ...unlessProtected(
      isProtected,
      received({ order_id: state.lab_order_id, result_id, chart_id: state.chart_id, source }),
    ),
  ];
}

export function review(
  { lab_order_id: order_id, chart_id, is_protected, results }: Order,
  reviewed_by: string,
): OrderDecision {
  const waiting = results.filter((each) => !each.reviewed_by);
  if (waiting.length === 0) return refuse('NO_LAB_RESULT_TO_REVIEW');
  const news = waiting.map(({ result_id }) => reviewed({ order_id, result_id, chart_id, reviewed_by }));
  return [signedOff({ reviewed_by }), ...unlessProtected(is_protected, ...news)];
}

export const cancel = ({ status }: Order): OrderDecision =>
  status === 'ordered' ? [cancelled({})] : refuse('CHART_ENTRY_CLOSED');

/** An alert's type is published, so a protected test raises one only when a life may depend on it. */
export function signalOf({ is_protected }: Order, { abnormal_flag = 'N' }: Finding) {
  if (abnormal_flag.length === 2) return 'lab_critical';
  return abnormal_flag === 'N' || is_protected ? undefined : 'lab_abnormal';
}
