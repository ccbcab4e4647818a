import { eventsOf } from '../../define/event.ts';
import { date, int, money, oneOf, optional, uuid } from '../../define/fields.ts';
import { disposalMethods } from '../../vocabulary/finance.ts';
import { key, tag } from '../../vocabulary/values.ts';

const event = eventsOf('it', 'it_events');

export const itAssetRecorded = event(
  'it_asset_recorded',
  'Equipment entered the inventory, or its description or place changed.',
  { asset_id: uuid, asset_tag: tag, asset_type: key },
  { withheld: { asset_name: 'text' } },
);

export const itAssetPurchased = event(
  'it_asset_purchased',
  'Equipment was bought. One that came on a purchase request names its line.',
  {
    asset_id: uuid,
    asset_tag: tag,
    asset_type: key,
    purchase_cost: money,
    purchase_date: date,
    vendor_id: optional(uuid),
    request_id: optional(uuid),
    line_number: optional(int),
  },
  { withheld: { asset_name: 'text' } },
);

export const itAssetAssigned = event('it_asset_assigned', 'Equipment was handed to an employee.', {
  asset_id: uuid,
  asset_tag: tag,
  employee_id: uuid,
});

export const itAssetReturned = event('it_asset_returned', 'An employee no longer has this equipment.', {
  asset_id: uuid,
  asset_tag: tag,
  employee_id: uuid,
});

export const itAssetMaintenanceRequired = event(
  'it_asset_maintenance_required',
  'Equipment needs servicing.',
  { asset_id: uuid, asset_tag: tag, repair_id: uuid },
  { withheld: { problem: 'text' } },
);

export const itAssetDisposed = event('it_asset_disposed', 'Equipment was taken out of use for good.', {
  asset_id: uuid,
  asset_tag: tag,
  disposal_date: date,
  disposal_method: oneOf(...disposalMethods),
  proceeds: money,
});
