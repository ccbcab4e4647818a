import { Type } from 'typebox';
import { MAX_LINES } from '../ledger/shapes.ts';

/** So many of one line of a purchase order. */
export const count = {
  line_number: Type.Integer({ minimum: 1, maximum: MAX_LINES }),
  quantity: Type.Integer({ minimum: 1, maximum: 1_000_000 }),
};
