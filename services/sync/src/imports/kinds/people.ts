import { birthDate, email, type FieldType, field, line, phone } from '../fields.ts';
import { demand, flag, type Row } from '../kind.ts';

// The columns that every list of people has.

export const nameFields = [
  field('first_name', line(100), 'first', 'given name', 'forename', 'fname'),
  field('last_name', line(100), 'last', 'surname', 'family name', 'lname'),
  field(
    'full_name',
    line(201),
    'name',
    'resident name',
    'resident',
    'patient name',
    'employee name',
    'contact name',
    'client name',
  ),
];

export const needsName = [['first_name', 'last_name'], ['full_name']];

export const birthField = field('date_of_birth', birthDate, 'dob', 'birth date', 'birthday', 'born');

export const emailField = (name = 'email') =>
  field(name, email, 'email', 'email address', 'work email', 'primary email');

/** Housing, the practice and workforce take a number with an extension or a remark. */
const anyPhone = phone(/^(?!.*e\+\d)(\D*\d){7}/i, 'a phone number');

export const phoneField = (name = 'phone', type = anyPhone) =>
  field(name, type, 'phone', 'phone number', 'telephone', 'mobile', 'mobile phone', 'cell', 'cell phone', 'home phone');

export const addressFields = (
  prefix: string,
  region: [name: string, type: FieldType],
  postalCode: FieldType,
  lengths: [street: number, city: number],
) => [
  field(
    `${prefix}.line1`,
    line(lengths[0]),
    'line1',
    'address',
    'address 1',
    'address line 1',
    'street',
    'street address',
  ),
  field(`${prefix}.line2`, line(lengths[0]), 'line2', 'address 2', 'address line 2', 'apartment', 'apt', 'suite'),
  field(`${prefix}.city`, line(lengths[1]), 'city', 'town'),
  field(`${prefix}.${region[0]}`, region[1], 'state', 'region', 'province'),
  field(`${prefix}.postal_code`, postalCode, 'postal code', 'zip', 'zip code', 'postcode'),
];

export const hasAny = ({ values }: Row, prefix: string) => Object.keys(values).some((name) => name.startsWith(prefix));

const IS_TITLE = /^(jr|sr|ii|iii|iv|mr|mrs|ms|miss|dr|rev|esq|md|phd|psyd|rn|np|lpn|lpc|lcsw|lmft|lisac|msw|cpa|dds)$/i;

/** Takes "Last, First" and a name of two words. Any other could be split in more than one place. */
export function completeName(row: Row): void {
  const { values } = row;
  if (typeof values.full_name === 'string' && values.first_name === undefined && values.last_name === undefined) {
    const [last, first, more] = values.full_name.includes(',')
      ? values.full_name.split(/ ?, ?/)
      : values.full_name.split(' ').reverse();
    if (!first || !last || more !== undefined || [first, last].some((part) => IS_TITLE.test(part.replaceAll('.', ''))))
      return flag(row, 'full_name', 'cannot be split with certainty. Write it as "Last, First"', 'AMBIGUOUS_FILE');
    Object.assign(values, { first_name: first, last_name: last });
  }
  values.full_name = undefined;
  demand(row, 'first_name', 'last_name');
}
