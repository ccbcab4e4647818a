import type { ImportKind } from '@hearth/contracts';
import type { Kind } from '../kind.ts';
import { accounts } from './accounts.ts';
import { bank } from './bank.ts';
import { contacts } from './contacts.ts';
import { employees } from './employees.ts';
import { journal } from './journal.ts';
import { patients } from './patients.ts';
import { residents } from './residents.ts';

export const kinds: Readonly<Record<ImportKind, Kind>> = {
  residents,
  contacts,
  employees,
  patients,
  accounts,
  journal,
  bank,
};
