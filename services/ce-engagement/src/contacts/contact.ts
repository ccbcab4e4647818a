import { Choice, Email, IsoDate, Line, Shape } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, outOfRange, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';

const { Optional } = Type;

export const Address = Shape({
  kind: Choice(['home', 'mailing', 'work']),
  line1: Line(200),
  line2: Optional(Line(200)),
  city: Line(100),
  region: Optional(Line(100)),
  postal_code: Optional(Line(20)),
});

export const Phone = Type.String({ pattern: '^\\+?[ ().-]*(\\d[ ().-]*){7,15}$', maxLength: 30 });

export const Details = Shape({
  first_name: Line(100),
  last_name: Line(100),
  date_of_birth: Optional(IsoDate),
  email: Optional(Email),
  phone: Optional(Phone),
  addresses: Optional(Type.Array(Address, { maxItems: 5 })),
});
export type Details = Static<typeof Details>;

export interface Contact {
  readonly id: string;
  /** Missing once the person is erased. */
  readonly details: Details | undefined;
  readonly householdId?: string;
  readonly campusId?: string;
  /** Their latest lead, which is the only one that can be open. */
  readonly leadId?: string;
  readonly suppressionIds: readonly string[];
}

export const added = internal('ce_contact_added').of<object>().withPersonal<Details>();
export const corrected = internal('ce_contact_corrected').of<object>().withPersonal<Details>();
export const housed = internal('ce_contact_housed').of<{ householdId?: string }>();
export const placed = internal('ce_contact_placed').of<object>().withPersonal<{ campusId?: string }>();
export const pursued = internal('ce_contact_pursued').of<{ leadId: string }>();
export const suppressionsChanged = internal('ce_contact_suppressions_changed').of<{ suppressionIds: string[] }>();

export const contact = aggregate<Contact>('contact', { notFound: 'CONTACT_NOT_FOUND' })
  .startsWith(added, ({ streamId, personal }) => ({ id: streamId, details: personal, suppressionIds: [] }))
  .on(corrected, (state, { personal }) => ({ ...state, details: personal }))
  .on(housed, (state, { data }) => ({ ...state, householdId: data.householdId }))
  .on(placed, (state, { personal }) => ({ ...state, campusId: personal?.campusId }))
  .on(pursued, (state, { data }) => ({ ...state, ...data }))
  .on(suppressionsChanged, (state, { data }) => ({ ...state, ...data }));

type ContactDecision = Decision<EventOf<typeof contact>>;

export const impossibleBirth = ({ date_of_birth }: Details, now: string) =>
  date_of_birth ? outOfRange('date_of_birth', date_of_birth, '1900-01-01', now.slice(0, 10)) : undefined;

export const add = (_: Contact | undefined, person: { id: string; details: Details }, now: string): ContactDecision =>
  impossibleBirth(person.details, now) ?? [added({}, { subjectId: person.id, details: person.details })];

/** Null takes a detail away. */
export type Correction = Partial<Omit<Details, 'email' | 'phone'>> & { email?: string | null; phone?: string | null };

export function correct({ id, details: before }: Contact, correction: Correction, now: string): ContactDecision {
  if (!before) return refuse('PERSON_ERASED');
  const merged = { ...before, ...correction };
  const details = { ...merged, email: merged.email ?? undefined, phone: merged.phone ?? undefined };
  return impossibleBirth(details, now) ?? [corrected({}, { subjectId: id, details })];
}
