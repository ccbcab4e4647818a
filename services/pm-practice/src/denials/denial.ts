import { aggregate, internal, type Row, type Work } from '@hearth/platform';
import type { denialsModel } from '../../prisma/generated/models.ts';
import { claim, disputed } from '../claims/claim.ts';
import { moved, withData } from '../patients/patient.ts';

export const denialStatuses = ['open', 'resubmitted', 'closed'] as const;

export interface Denial extends Row<denialsModel> {
  readonly status: (typeof denialStatuses)[number];
  /** Such as `CO-4`. */
  readonly codes: string[];
  readonly remark_codes: string[];
  readonly resubmissionId?: string;
}

export type Explanation = Pick<Denial, 'resubmission_reason' | 'correction_notes'>;

export const opened = internal('pm_denial_opened').of<Omit<Denial, 'denial_id' | 'status'>>();
export const resubmitted = internal('pm_denial_resubmitted')
  .of<{ resubmissionId: string }>()
  .withPersonal<Explanation>();
const closed = internal('pm_denial_closed').of<object>();

export const denial = aggregate<Denial>('denial', { notFound: 'DENIAL_NOT_FOUND' })
  .startsWith(opened, ({ streamId, data }) => ({ denial_id: streamId, ...data, status: 'open' }))
  .on(resubmitted, (state, { data, personal }) => ({ ...state, ...data, ...personal, status: 'resubmitted' }))
  .on(closed, (state) => ({ ...state, status: 'closed' }))
  .on(moved, withData);

/** A claim has one denial at a time. */
export async function closeDenial(work: Work, claimId: string): Promise<void> {
  const { denial_id } = await work.load(claim, claimId);
  if (!denial_id) return;
  await work.append(denial, denial_id, closed({}));
  await work.append(claim, claimId, disputed({}));
}
