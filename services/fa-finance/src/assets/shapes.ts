import { Type } from 'typebox';

export const LifeMonths = Type.Integer({ minimum: 1, maximum: 600 });
