import { nested } from '../../writing/values.ts';
import { choice, code, field, line, required } from '../fields.ts';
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

export const patients: Kind = {
  permission: 'pm.patients.create',
  entityType: 'pm_patient',
  atOnce: 32,
  needsOneOf: needsName,
  fields: [
    ...nameFields,
    field('middle_name', line(100), 'middle', 'middle initial'),
    required(birthField),
    field('sex', choice({ female: ['f'], male: ['m'], unknown: ['u'] }), 'birth sex', 'legal sex'),
    field('gender_identity', line(100), 'gender'),
    field('race', line(100)),
    field('ethnicity', line(100)),
    field('preferred_language', line(100), 'language'),
    emailField(),
    phoneField(),
    ...addressFields(
      'address',
      ['state', code(/^[A-Z]{2}$/, "a state's two letters")],
      code(/^\d{5}(-?\d{4})?$/, 'a ZIP code, with the leading zeros that a spreadsheet may have dropped'),
      [55, 30],
    ),
  ],

  async *assemble(rows) {
    const people = new Claims();
    for await (const row of rows) {
      completeName(row);
      if (hasAny(row, 'address.')) demand(row, 'address.line1', 'address.city', 'address.state', 'address.postal_code');
      const identity = folded(row.values.first_name, row.values.last_name, row.values.date_of_birth);
      people.take(row, 'last_name', identity, 'name and date of birth');
      yield { identity, rows: [row] };
    }
  },

  write: ({ identity }, values, { post, options }) =>
    post(identity, '/pm/patients', { ...nested(values), allow_duplicate: options.allow_duplicates }, 'patient_id'),
};
