import { type Static, Type } from 'typebox';
import { Amount, Email, Id, IsoDate, Line, Shape } from './shapes.ts';

// What housing asks of other services.

/** `GET /api/v1/fa/arrears` */
export const ArrearsByResidence = Shape({
  as_of_date: IsoDate,
  residences: Type.Array(
    Shape({
      residence_id: Id,
      stays: Type.Integer(),
      days_1_to_30: Amount,
      days_31_to_90: Amount,
      over_90_days: Amount,
      total: Amount,
    }),
  ),
});
export type ArrearsByResidence = Static<typeof ArrearsByResidence>;

/** `GET /api/v1/ce/service/conversions/{lead_id}`, for the one core that the lead was converted for. */
export const ConversionDetails = Shape({
  /** The receiver keeps its record under this id, so that one erasure reaches both. */
  contact_id: Id,
  first_name: Line(100),
  last_name: Line(100),
  date_of_birth: IsoDate,
  email: Type.Optional(Email),
  phone: Type.Optional(Line(30)),
  is_urgent: Type.Boolean(),
});
export type ConversionDetails = Static<typeof ConversionDetails>;
