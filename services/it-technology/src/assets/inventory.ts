import type { itAssetPurchased, PayloadOf } from '@hearth/contracts';
import { aggregate, derivedId, internal, knownSite, nextNumber, refuse, type Work } from '@hearth/platform';
import { giveBack } from '../provisioning/holder.ts';
import { asset, type Description, describing, handIn, purchased } from './asset.ts';

const claimed = internal('it_serial_number_claimed').of<{ assetId: string }>();

/** The asset that was last given a serial number. */
export const serialClaim = aggregate<string>('serial_claim').startsWith(claimed, ({ data }) => data.assetId);

/** Checks a new or changed description against other records. */
export async function checkDescription(work: Work, assetId: string, { serial_number, site_id }: Partial<Description>) {
  if (site_id) await work.load(knownSite, site_id);
  if (!serial_number) return;
  const claimId = derivedId('serial number', serial_number.toUpperCase());
  const ownerId = await work.find(serialClaim, claimId);
  const owner = ownerId && ownerId !== assetId ? await work.load(asset, ownerId) : undefined;
  if (owner && owner.status !== 'disposed' && owner.serial_number?.toUpperCase() === serial_number.toUpperCase())
    throw refuse('SERIAL_NUMBER_TAKEN', { field: 'serial_number', asset_tag: owner.asset_tag });
  await work.append(serialClaim, claimId, claimed({ assetId }));
}

type Purchase = Omit<PayloadOf<typeof itAssetPurchased>, 'asset_id' | 'asset_tag' | 'asset_type'>;

export async function register(work: Work, description: Description, purchase?: Purchase) {
  const asset_id = work.newId();
  await checkDescription(work, asset_id, description);
  const which = { asset_id, asset_tag: await nextNumber(work, 'IT') };
  const bought = purchase ? [purchased({ ...which, asset_type: description.asset_type, ...purchase })] : [];
  return work.append(asset, asset_id, ...describing(which, description), ...bought);
}

export async function takeBack(work: Work, asset_id: string) {
  const { assigned_to_employee_id: employeeId } = await work.load(asset, asset_id);
  const outcome = await work.execute(asset, asset_id, handIn, undefined);
  if (employeeId) await giveBack(work, employeeId, { asset_id });
  return outcome;
}

/** Each once, and none that is gone. */
export async function assetsInUse({ load }: Work, field: string, ids: readonly string[]): Promise<string[]> {
  const distinct = [...new Set(ids)];
  const gone = (await Promise.all(distinct.map((id) => load(asset, id)))).find(({ status }) => status === 'disposed');
  if (gone) throw refuse('RECORD_INACTIVE', { field, asset_tag: gone.asset_tag });
  return distinct;
}
