import { actorOf, invalid, refuse, todayAt, type Work } from '@hearth/platform';
import { register } from '../assets/inventory.ts';
import { receive, request } from './request.ts';

export const MAX_ASSETS_PER_DELIVERY = 200;

export interface Delivered {
  readonly received_on?: string;
  /** By default, all that is still to come. */
  readonly lines?: readonly { line_number: number; quantity: number; serial_numbers?: readonly string[] }[];
}

/** The delivery and its assets are recorded together, or not at all. */
export async function takeDelivery(work: Work, request_id: string, given: Delivered) {
  const { lines: wanted, vendor_id, site_id } = await work.load(request, request_id);
  const today = await todayAt(work, undefined);
  const awaited: NonNullable<Delivered['lines']> = wanted
    .map(({ line_number, quantity, received_quantity }) => ({ line_number, quantity: quantity - received_quantity }))
    .filter(({ quantity }) => quantity > 0);
  const { received_on = today, lines = awaited } = given;
  const outcome = await work.execute(request, request_id, receive, {
    delivery_id: work.newId(),
    received_on,
    received_by: actorOf(work),
    lines: lines.map(({ line_number, quantity }) => ({ line_number, quantity })),
    today,
  });

  let assetCount = 0;
  for (const { line_number, quantity, serial_numbers = [] } of lines) {
    const line = wanted[line_number - 1];
    if (serial_numbers.length > (line?.asset_type ? quantity : 0))
      throw invalid([{ field: 'lines', problem: `has more serial numbers than equipment on line ${line_number}` }]);
    if (!line?.asset_type) continue;
    assetCount += quantity;
    if (assetCount > MAX_ASSETS_PER_DELIVERY)
      throw refuse('LIMIT_REACHED', { field: 'lines', maximum: MAX_ASSETS_PER_DELIVERY });
    const purchase = {
      purchase_cost: line.unit_cost_cents,
      purchase_date: received_on,
      vendor_id,
      request_id,
      line_number,
    };
    const description = { asset_name: line.item, asset_type: line.asset_type, site_id };
    for (let unit = 0; unit < quantity; unit++)
      await register(work, { ...description, serial_number: serial_numbers[unit] }, purchase);
  }
  return outcome;
}
