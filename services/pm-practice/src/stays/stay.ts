import type { FacilityType } from '@hearth/contracts';
import { aggregate, internal, type Row, type Work } from '@hearth/platform';
import type { staysModel } from '../../prisma/generated/models.ts';
import { moved, withData } from '../patients/patient.ts';
import { resident, residentIdsOf } from '../patients/residents.ts';

interface Place {
  readonly residence_id: string;
  readonly facility_type: FacilityType;
  readonly site_id?: string;
}

/** From the first day up to, and not including, the second. */
export type Nights = readonly [from: string, until: string];

export interface Stay extends Row<staysModel> {
  readonly first: Place;
  readonly transfers: readonly (Place & { readonly from: string })[];
  /** The nights that have been looked at for a charge. */
  readonly accrued?: Nights;
  /** The day at whose start a timer is set. */
  readonly dueOn?: string;
}

type Dates = Pick<Stay, 'admission_date' | 'discharge_date'>;

export const began =
  internal('pm_stay_began').of<Pick<Stay, 'resident_profile_id' | 'admission_date' | 'is_urgent' | 'first'>>();
export const transferred = internal('pm_stay_transferred').of<Stay['transfers'][number]>();
export const dated = internal('pm_stay_dated').of<Dates>();
export const accrued = internal('pm_stay_accrued').of<Pick<Stay, 'patient_id' | 'accrued' | 'dueOn'>>();
export const noted = internal('pm_stay_noted').of<Pick<Stay, 'loc_determined_at' | 'assessment_completed_at'>>();

/** Its id is that of housing's episode. */
export const stay = aggregate<Stay>('stay', { notFound: 'EPISODE_NOT_FOUND' })
  .startsWith(began, ({ streamId, data }) => ({
    episode_id: streamId,
    ...data,
    residence_id: data.first.residence_id,
    transfers: [],
  }))
  .on(transferred, (state, { data }) => ({
    ...state,
    residence_id: data.residence_id,
    transfers: [...state.transfers, data],
  }))
  .on(dated, (state, { data }) => ({ ...state, ...data, discharge_date: data.discharge_date }))
  .on(accrued, withData)
  .on(noted, withData)
  .on(moved, withData);

export const placeOn = ({ first, transfers }: Stay, day: string): Place =>
  transfers.findLast(({ from }) => from <= day) ?? first;

export const isTreatment = ({ facility_type }: Place) => facility_type === 'psychiatric_residential';

export const isEverTreatment = ({ first, transfers }: Stay) => [first, ...transfers].some(isTreatment);

/** A night is charged once it is over. That of the day of discharge is not spent there. */
export const isCharged = (state: Stay, day: string, today: string) =>
  state.admission_date <= day &&
  day < today &&
  day < (state.discharge_date ?? today) &&
  isTreatment(placeOn(state, day));

export async function staysOf(work: Work, patientId: string): Promise<Stay[]> {
  const people = await Promise.all((await residentIdsOf(work, patientId)).map((id) => work.find(resident, id)));
  return Promise.all(people.flatMap((person) => person?.episodeIds ?? []).map((id) => work.load(stay, id)));
}

export async function facilityOn(work: Work, patientId: string, day: string): Promise<FacilityType | undefined> {
  const stays = await staysOf(work, patientId);
  const current = stays.findLast(
    ({ admission_date, discharge_date }) => admission_date <= day && day <= (discharge_date ?? day),
  );
  return current && placeOn(current, day).facility_type;
}
