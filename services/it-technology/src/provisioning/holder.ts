import { aggregate, type Decision, derivedId, type EventOf, internal, refuse, type Work } from '@hearth/platform';
import { checklist, completeTask } from './checklist.ts';

export type Holding = { readonly asset_id: string } | { readonly license_id: string };

interface Standing {
  readonly isLeaving: boolean;
  /** When workforce said so. Its onboardings and offboardings reach IT in no fixed order. */
  readonly since: string;
  readonly offboardingId?: string;
}

/** An employee, as IT knows them. Issuing and offboarding both append here, so a leaver's checklist misses nothing. */
export interface Holder extends Standing {
  readonly holdings: readonly Holding[];
}

const MAX_HOLDINGS = 200;

const idOf = (holding: Holding) => ('asset_id' in holding ? holding.asset_id : holding.license_id);

export const learned = internal('it_holder_learned').of<Standing>();
export const took = internal('it_holder_took').of<Holding>();
const gaveBack = internal('it_holder_gave_back').of<Holding>();

export const holder = aggregate<Holder>('holder', { notFound: 'EMPLOYEE_NOT_KNOWN', isOpenedByEvent: true })
  .startsWith(learned, ({ data }, state) => ({ holdings: [], ...state, ...data }))
  .on(took, (state, { data }) => ({ ...state, holdings: [...state.holdings, data] }))
  .on(gaveBack, (state, { data }) => ({
    ...state,
    holdings: state.holdings.filter((each) => idOf(each) !== idOf(data)),
  }));

type HolderDecision = Decision<EventOf<typeof holder>>;

export const learn = (state: Holder | undefined, standing: Standing): HolderDecision =>
  state && state.since >= standing.since ? [] : [learned(standing)];

export function take(state: Holder, holding: Holding): HolderDecision {
  if (state.isLeaving) return refuse('EMPLOYEE_IS_LEAVING');
  if (state.holdings.length >= MAX_HOLDINGS) return refuse('LIMIT_REACHED', { maximum: MAX_HOLDINGS });
  return [took(holding)];
}

export const returnTaskId = (checklistId: string, holding: Holding) => derivedId(checklistId, idOf(holding));

/** Also ticks it off a leaver's checklist. */
export async function giveBack(work: Work, employeeId: string, holding: Holding): Promise<void> {
  const { offboardingId } = (await work.append(holder, employeeId, gaveBack(holding))).state;
  if (offboardingId) await work.execute(checklist, offboardingId, completeTask, returnTaskId(offboardingId, holding));
}
