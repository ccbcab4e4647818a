import { isDeepStrictEqual } from 'node:util';
import { ignoring } from '@hearth/platform/runtime';
import type { Saving, Target } from '../adapters/manifest.ts';
import { bodyOf, nested, type Values } from '../writing/values.ts';

const patch = ({ api }: Saving, path: string, body: object) => api.call('PATCH', path, body);

/** Null for each of these that an earlier sync gave, and this one does not. What staff typed in is left alone. */
const cleared = ({ values, memo }: Saving, names: readonly string[]) =>
  Object.fromEntries(names.filter((name) => memo[name] && values[name] === undefined).map((name) => [name, null]));

const given = ({ values }: Saving, names: readonly string[]): Values =>
  Object.fromEntries(names.map((name) => [name, values[name] !== undefined]));

/** A record that one request makes and another corrects. Without `retired`, only its custom field says that it is gone. */
function plainTarget(
  entityType: string,
  path: string,
  idField: string,
  clearable: readonly string[],
  retired: object = {},
): Target {
  return {
    entityType,
    async save(saving) {
      const { recordId, values, custom_fields } = saving;
      const body = { ...nested(values), custom_fields };
      if (recordId) await patch(saving, `${path}/${recordId}`, { ...body, ...cleared(saving, clearable) });
      saving.link(recordId ?? (await saving.create(path, body, idField)), given(saving, clearable));
    },
    retire: (saving) =>
      patch(saving, `${path}/${saving.recordId}`, { ...retired, custom_fields: saving.custom_fields }),
  };
}

export const campuses = plainTarget(
  'ce_campus',
  '/ce/campuses',
  'campus_id',
  ['line1', 'city', 'region', 'postal_code'],
  { is_active: false },
);
export const households = plainTarget('ce_household', '/ce/households', 'household_id', []);
export const groups = plainTarget('ce_group', '/ce/groups', 'group_id', ['description', 'schedule'], {
  is_active: false,
});
export const groupEvents = plainTarget(
  'ce_group_event',
  '/ce/group-events',
  'group_event_id',
  ['description', 'ends_at'],
  { is_cancelled: true },
);

const CLEARABLE = ['email', 'phone', 'campus_id'];

export const contacts: Target = {
  entityType: 'ce_contact',
  async save(saving) {
    const { api, recordId, values, memo, custom_fields } = saving;
    const body = { ...bodyOf(values, 'first_name', 'last_name', 'date_of_birth', ...CLEARABLE), custom_fields };
    if (recordId) await patch(saving, `/ce/contacts/${recordId}`, { ...body, ...cleared(saving, CLEARABLE) });
    // The source has told its people apart already. A contact's page shows who else they may be.
    const contact_id =
      recordId ?? (await saving.create('/ce/contacts', { ...body, allow_duplicate: true }, 'contact_id'));

    const { household_id, relationship } = values;
    if (household_id && (household_id !== memo.household_id || relationship !== memo.relationship))
      await api.post(`/ce/households/${String(household_id)}/add-member`, { contact_id, relationship });
    if (!household_id && memo.household_id)
      await api
        .post(`/ce/households/${String(memo.household_id)}/remove-member`, { contact_id })
        .catch(ignoring('CONTACT_NOT_FOUND'));
    saving.link(contact_id, { ...given(saving, CLEARABLE), household_id, relationship });
  },
  retire: (saving) => patch(saving, `/ce/contacts/${saving.recordId}`, { custom_fields: saving.custom_fields }),
};

const addressIn = (values: Values) => bodyOf(values, 'kind', 'line1', 'line2', 'city', 'region', 'postal_code');

/** A contact has a list of addresses without ids, so the one that was last written is known by its content. */
async function replaceAddress(saving: Saving, contactId: string, next?: Values): Promise<void> {
  const path = `/ce/contacts/${contactId}`;
  const { addresses: present = [], version } = await saving.api.get<{ addresses?: object[]; version: number }>(path);
  const ours = [saving.memo, next ?? {}].map(addressIn);
  const others = present.filter((address) => !ours.some((each) => isDeepStrictEqual(each, address)));
  const list = !next ? others : next.is_first ? [addressIn(next), ...others] : [...others, addressIn(next)];
  await saving.api.call('PATCH', path, { addresses: list }, { 'if-match': `"${version}"` });
}

export const addresses: Target = {
  subjectField: 'contact_id',
  isSerial: true,
  async save(saving) {
    const contactId = String(saving.values.contact_id);
    // When two people are merged, an address moves.
    if (saving.recordId && saving.recordId !== contactId) await replaceAddress(saving, saving.recordId);
    await replaceAddress(saving, contactId, saving.values);
    saving.link(contactId, saving.values);
  },
  retire: (saving) => replaceAddress(saving, saving.recordId),
};
