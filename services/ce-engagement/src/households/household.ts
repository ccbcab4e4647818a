import { Choice, Id, Shape } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, refuse } from '@hearth/platform';
import type { Static } from 'typebox';

export const Member = Shape({
  contact_id: Id,
  relationship: Choice(['head', 'partner', 'parent', 'child', 'sibling', 'guardian', 'other']),
});
type Member = Static<typeof Member>;

export interface Household {
  readonly household_id: string;
  /** It names the family, so it goes when any member is erased. */
  readonly name?: string;
  readonly members: Member[];
  readonly created_at: string;
}

export const MAX_MEMBERS = 30;

export const formed = internal('ce_household_formed').of<object>().withPersonal<{ name: string }>();
const renamed = internal('ce_household_renamed').of<object>().withPersonal<{ name: string }>();
export const joined = internal('ce_household_joined').of<{ contact_id: string }>().withPersonal<Member>();
export const left = internal('ce_household_left').of<{ contact_id: string }>();

const without = ({ members }: Household, contactId: string) => members.filter((each) => each.contact_id !== contactId);

export const household = aggregate<Household>('household', { notFound: 'HOUSEHOLD_NOT_FOUND' })
  .startsWith(formed, ({ streamId, personal, recordedAt }) => ({
    household_id: streamId,
    ...personal,
    members: [],
    created_at: recordedAt,
  }))
  .on(renamed, (state, { personal }) => ({ ...state, name: personal?.name }))
  .on(joined, (state, { data, personal }) => ({
    ...state,
    members: without(state, data.contact_id).concat(personal ?? []),
  }))
  .on(left, (state, { data }) => ({ ...state, members: without(state, data.contact_id) }));

type HouseholdDecision = Decision<EventOf<typeof household>>;

export function rename(state: Household, name: string | undefined): HouseholdDecision {
  if (state.name === undefined) return refuse('PERSON_ERASED');
  return name && name !== state.name ? [renamed({}, { subjectId: state.household_id, details: { name } })] : [];
}

/** Joining again changes the relationship. */
export function join(state: Household, member: Member): HouseholdDecision {
  const { contact_id } = member;
  if (without(state, contact_id).length >= MAX_MEMBERS) return refuse('HOUSEHOLD_FULL', { max_members: MAX_MEMBERS });
  return [joined({ contact_id }, { subjectId: contact_id, details: member })];
}

export const leave = ({ members }: Household, contact_id: string): HouseholdDecision =>
  members.some((each) => each.contact_id === contact_id) ? [left({ contact_id })] : refuse('CONTACT_NOT_FOUND');
