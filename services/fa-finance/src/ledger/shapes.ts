import { Id } from '@hearth/contracts';
import { Type } from 'typebox';

const { Optional } = Type;

export const MAX_LINES = 200;

export const AccountNumber = Type.String({ pattern: '^[0-9][0-9A-Z.-]*$', maxLength: 20 });
export const Year = Type.Integer({ minimum: 1990, maximum: 2200 });
export const Days = Type.Integer({ minimum: 0, maximum: 365 });

/** A document is in one fund, and each of its lines may name the rest. */
export const lineDimensions = { department_id: Optional(Id), project_id: Optional(Id), site_id: Optional(Id) };
export const dimensions = { fund_id: Optional(Id), ...lineDimensions };

export const bankAccount = {
  bank_account_id: Optional(
    Type.String({ ...Id, description: 'By default, the account of the posting rule for cash' }),
  ),
};
