import { type Static, Type } from 'typebox';
import { Id, Line, PositiveAmount, Shape, Text, Version } from './shapes.ts';

// What finance, IT and facilities fetch from each other, since no topic carries typed text.

const { Optional } = Type;

/** `GET /it/service/assets/{id}` and `GET /fa/service/assets/{id}`, for facilities. */
export const AssetDetails = Shape({
  asset_tag: Line(64),
  asset_name: Line(250),
  site_id: Optional(Id),
  building: Optional(Line(100)),
  room: Optional(Line(100)),
  /** Set while IT has it in repair. */
  repair_id: Optional(Id),
  problem: Optional(Text(2000)),
  /** Set by IT, where a description can change. */
  version: Optional(Version),
});
export type AssetDetails = Static<typeof AssetDetails>;

/** `GET /it/service/purchase-requests/{id}`, for finance. */
export const PurchaseRequestDetails = Shape({
  finance_vendor_id: Optional(Id),
  site_id: Optional(Id),
  lines: Type.Array(
    Shape({ item: Line(200), quantity: Type.Integer(), unit_cost: PositiveAmount, is_equipment: Type.Boolean() }),
  ),
});
export type PurchaseRequestDetails = Static<typeof PurchaseRequestDetails>;
