import type { JobRef } from '@hearth/platform';

export interface Review {
  /** Without one, every patient's. */
  readonly patientId?: string;
  /** Where the last part of a long review stopped. */
  readonly after?: { readonly day: string; readonly chargeId: string };
}

/** Prices again the charges that are not yet approved. Schedule it when anything changes that they depend on. */
export const reviewCharges: JobRef<Review> = { name: 'review_charges' };
