import { expect, test } from 'vitest';
import { compare, keysOf } from './duplicates.ts';

const known = {
  first_name: 'Zoë',
  last_name: "O'Hara",
  email: 'z@mail.example',
  phone: '+1 (555) 010-2233',
  date_of_birth: '1990-01-01',
};

test.each([
  [
    'the same name typed plainly, and the same number',
    { first_name: 'zoe', last_name: 'OHARA', phone: '5550102233' },
    ['phone'],
    true,
  ],
  [
    'a relative with the same address',
    { first_name: 'Sam', last_name: "O'Hara", email: 'z@mail.example' },
    ['email'],
    false,
  ],
  [
    'a child with the same name and number',
    { ...known, email: undefined, date_of_birth: '2012-05-05' },
    ['phone'],
    false,
  ],
  ['the same name and birthday alone', { ...known, email: undefined, phone: undefined }, ['name_and_birth'], false],
  ['a namesake', { first_name: 'Zoë', last_name: "O'Hara" }, [], false],
])('%s', (_, details, matched_on, is_same_person) => {
  expect(compare(keysOf(known), keysOf(details))).toEqual({ matched_on, is_same_person });
});
