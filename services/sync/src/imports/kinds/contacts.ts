import { type ApiClient, ApiError } from '@hearth/platform';
import { Rejection } from '../../writing/attempts.ts';
import { idIn, nested, type Values } from '../../writing/values.ts';
import { choice, code, field, line, phone } from '../fields.ts';
import { demand, type Kind } from '../kind.ts';
import { Claims, folded } from '../lookups.ts';
import {
  addressFields,
  birthField,
  completeName,
  emailField,
  hasAny,
  nameFields,
  needsName,
  phoneField,
} from './people.ts';

const ADDRESS = 'addresses.0';

/** Engagement takes anyone with the same number or address for a duplicate. In a list, those are mostly a family. */
async function checkNamesakes(api: ApiClient, { details }: ApiError, { first_name, last_name }: Values): Promise<void> {
  for (const id of Array.isArray(details.contact_ids) ? details.contact_ids : []) {
    const other = await api.get<Values>(`/ce/contacts/${id}`);
    if (folded(other.first_name, other.last_name) === folded(first_name, last_name))
      throw new Rejection(
        'DUPLICATE_CONTACT',
        'This looks like a contact that exists. If it is someone else, set allow_duplicates.',
        'last_name',
      );
  }
}

export const contacts: Kind = {
  permission: 'ce.contacts.create',
  entityType: 'ce_contact',
  atOnce: 32,
  needsOneOf: needsName,
  fields: [
    ...nameFields,
    birthField,
    emailField(),
    phoneField('phone', phone(/^\+?[ ().-]*(\d[ ().-]*){7,15}$/, 'a phone number of 7 to 15 digits')),
    ...addressFields(
      ADDRESS,
      ['region', line(100)],
      code(
        /^(?!\d{3,4}$)[A-Z0-9][A-Z0-9 -]{2,19}$/,
        'a postal code, with the leading zeros that a spreadsheet may have dropped',
      ),
      [200, 100],
    ),
    field(
      `${ADDRESS}.kind`,
      choice({ home: [], mailing: ['postal'], work: ['business'] }),
      'address kind',
      'address type',
    ),
  ],

  async *assemble(rows) {
    const people = new Claims();
    for await (const row of rows) {
      const { values } = row;
      completeName(row);
      if (hasAny(row, ADDRESS)) {
        demand(row, `${ADDRESS}.line1`, `${ADDRESS}.city`);
        values[`${ADDRESS}.kind`] ??= 'home';
      }
      // The first of these that the row has tells namesakes apart.
      const digits = typeof values.phone === 'string' ? values.phone.replace(/\D/g, '').slice(-10) : undefined;
      const identity = folded(
        values.first_name,
        values.last_name,
        values.date_of_birth,
        values.email ?? digits ?? values[`${ADDRESS}.line1`],
      );
      people.take(row, 'last_name', identity, 'person');
      yield { identity, rows: [row] };
    }
  },

  write: ({ identity }, values, { api, once, options }) =>
    once(identity, async (headers) => {
      const add = async (allow_duplicate?: boolean) =>
        idIn(await api.post('/ce/contacts', { ...nested(values), allow_duplicate }, headers), 'contact_id');
      return add(options.allow_duplicates).catch(async (error: unknown) => {
        // The key is in use if an earlier try got as far as the second request.
        if (!(error instanceof ApiError) || !['DUPLICATE_CONTACT', 'IDEMPOTENCY_KEY_REUSED'].includes(error.code))
          throw error;
        await checkNamesakes(api, error, values);
        return add(true);
      });
    }),
};
