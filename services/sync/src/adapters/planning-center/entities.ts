import { addresses, campuses, contacts, groupEvents, groups, households } from '../../targets/engagement.ts';
import type { Values } from '../../writing/values.ts';
import { at, idAt, listAt, textAt } from '../json.ts';
import type { EntityManifest, Incoming } from '../manifest.ts';

export type Entity = 'campuses' | 'households' | 'people' | 'addresses' | 'groups' | 'events';

/** One record of a JSON:API answer. */
export interface Resource {
  /** An attribute. One that is taken does not become a custom field. */
  take(name: string): unknown;
  text(name: string): string | undefined;
  /** The ids in a relationship. */
  idsOf(relationship: string): string[];
  /** The records of a relationship, where the answer includes them. */
  included(relationship: string): unknown[];
  readonly id: string;
}

interface Manifest extends EntityManifest<Entity> {
  readonly path: string;
  readonly include?: string;
  /** For a list. Pages go by offset, so they are in an order that an edit does not change. */
  readonly query?: Readonly<Record<string, string>>;
  /** It can be asked for what has changed. The others are listed in full each time. */
  readonly hasChangeTimes?: boolean;
  /** Attributes that are not kept at all. */
  readonly leftOut?: RegExp;
  readonly map: (resource: Resource) => Pick<Incoming<Entity>, 'values' | 'refs'>;
}

const ref = (entity: Entity, [outsideId]: readonly string[]) => (outsideId ? { entity, outsideId } : undefined);

const primary = (records: readonly unknown[], name: string) =>
  textAt(records.find((each) => at(each, 'attributes', 'primary') === true) ?? records[0], 'attributes', name);

function place(resource: Resource): Values {
  const [region, country] = [resource.text('state'), resource.text('country_code') ?? resource.text('country')];
  return {
    line1: resource.text('street_line_1') ?? resource.text('street'),
    city: resource.text('city'),
    region: [region, country === 'US' ? undefined : country].filter(Boolean).join(', ') || undefined,
    postal_code: resource.text('zip'),
  };
}

const KINDS: Readonly<Record<string, string>> = { Work: 'work', Other: 'mailing' };

function person(resource: Resource): ReturnType<Manifest['map']> {
  // A contact has one household. Of several, it is the oldest.
  const [householdId] = resource.idsOf('households').toSorted((a, b) => a.length - b.length || a.localeCompare(b));
  const household = resource.included('households').find((each) => idAt(each, 'id') === householdId);
  const isHead = idAt(household, 'attributes', 'primary_contact_id') === resource.id;
  return {
    values: {
      first_name: resource.text('first_name'),
      last_name: resource.text('last_name'),
      date_of_birth: resource.text('birthdate'),
      email: primary(resource.included('emails'), 'address'),
      phone:
        primary(resource.included('phone_numbers'), 'e164') ?? primary(resource.included('phone_numbers'), 'number'),
      relationship: resource.take('child') === true ? 'child' : isHead ? 'head' : 'other',
    },
    refs: {
      campus_id: ref('campuses', resource.idsOf('primary_campus')),
      household_id: ref('households', householdId ? [householdId] : []),
    },
  };
}

export const entities: Readonly<Record<Entity, Manifest>> = {
  campuses: {
    path: '/people/v2/campuses',
    query: { order: 'created_at' },
    target: campuses,
    map: (campus) => ({ values: { name: campus.text('name'), ...place(campus), is_active: true } }),
  },
  households: {
    path: '/people/v2/households',
    query: { order: 'created_at' },
    hasChangeTimes: true,
    leftOut: /^primary_contact_/,
    target: households,
    map: (household) => ({ values: { name: household.text('name') } }),
  },
  people: {
    path: '/people/v2/people',
    include: 'emails,households,phone_numbers',
    query: { order: 'created_at' },
    hasChangeTimes: true,
    // Whoever sees contacts would see medical notes. The rest is about signing in to Planning Center.
    leftOut:
      /^(medical_notes|name|login_identifier|mfa_configured|resource_permission_flags)$|_(administrator|permissions)$/,
    prefers: ['campuses', 'households'],
    target: contacts,
    map: person,
  },
  addresses: {
    path: '/people/v2/addresses',
    needs: ['people'],
    target: addresses,
    map: (address) => ({
      values: {
        ...place(address),
        line2: address.text('street_line_2'),
        kind: new Map(Object.entries(KINDS)).get(address.text('location') ?? '') ?? 'home',
        is_first: address.take('primary') === true,
      },
      refs: { contact_id: ref('people', address.idsOf('person')) },
    }),
  },
  groups: {
    path: '/groups/v2/groups',
    query: { order: 'created_at', 'where[archive_status]': 'include' },
    leftOut: /^description$/,
    target: groups,
    map: (group) => ({
      values: {
        name: group.text('name'),
        description: group.text('description_as_plain_text'),
        schedule: group.text('schedule'),
        is_active: !group.take('archived_at'),
      },
    }),
  },
  events: {
    path: '/groups/v2/events',
    query: { order: 'starts_at' },
    needs: ['groups'],
    target: groupEvents,
    map: (event) => ({
      values: {
        name: event.text('name'),
        description: event.text('description'),
        starts_at: event.text('starts_at'),
        ends_at: event.text('ends_at'),
        is_cancelled: event.take('canceled') === true,
      },
      refs: { group_id: ref('groups', event.idsOf('group')) },
    }),
  },
};

export const relatedIds = (record: unknown, relationship: string) =>
  listAt(record, 'relationships', relationship, 'data').flatMap((each) => idAt(each, 'id') ?? []);
