import type { FacilityType } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, refuse } from '@hearth/platform';

interface Details {
  readonly name: string;
  readonly facilityType: FacilityType;
  readonly siteId?: string;
}

/** Times on the site's clock. It may run past midnight. */
export interface Curfew {
  readonly starts: string;
  readonly ends: string;
}

export interface Residence extends Details {
  readonly curfew?: Curfew;
  readonly bedLabels: readonly string[];
}

export const MAX_BEDS = 500;

export const opened = internal('rh_residence_opened').of<Details>();
export const bedListed = internal('rh_residence_bed_listed').of<{ bedId: string; label: string }>();
export const curfewSet = internal('rh_residence_curfew_set').of<{ curfew?: Curfew }>();

export const residence = aggregate<Residence>('residence', {
  notFound: 'RESIDENCE_NOT_FOUND',
  siteOf: ({ siteId }) => siteId,
})
  .startsWith(opened, ({ data }) => ({ ...data, bedLabels: [] }))
  .on(bedListed, (state, { data }) => ({ ...state, bedLabels: [...state.bedLabels, data.label] }))
  .on(curfewSet, (state, { data }) => ({ ...state, curfew: data.curfew }));

const asRead = (label: string) => label.trim().toLowerCase();

export function listBed(
  { bedLabels }: Residence,
  bed: { bedId: string; label: string },
): Decision<EventOf<typeof residence>> {
  if (bedLabels.some((label) => asRead(label) === asRead(bed.label)))
    return refuse('BED_LABEL_TAKEN', { field: 'label' });
  if (bedLabels.length >= MAX_BEDS) return refuse('RESIDENCE_FULL', { max_beds: MAX_BEDS });
  return [bedListed(bed)];
}

/** Neither time takes the curfew away. */
export function setCurfew(_: Residence, { starts, ends }: Partial<Curfew>): Decision<EventOf<typeof residence>> {
  if (!starts && !ends) return [curfewSet({})];
  if (!starts || !ends || starts === ends)
    return refuse('CURFEW_NEEDS_TWO_TIMES', { field: starts ? 'curfew_ends' : 'curfew_starts' });
  return [curfewSet({ curfew: { starts, ends } })];
}
