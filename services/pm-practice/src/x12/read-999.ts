import { broken, coded, first, required, type TransactionSet } from './segments.ts';

export interface Acknowledgment {
  /** The control number of the group that was sent. */
  readonly reference: string;
  readonly isAccepted: boolean;
  /** The first segment that was at fault. */
  readonly segmentId?: string;
}

/** Hearth sends one set in a group, so the group's fate is the set's. */
export function read999({ header, segments }: TransactionSet): Acknowledgment {
  const [group, verdict] = [first(segments, 'AK1'), first(segments, 'AK9')];
  if (!group || !verdict) throw broken(header, `begins a 999 that has no ${group ? 'AK9' : 'AK1'} segment`);
  const fault = first(segments, 'IK3');
  return {
    reference: required(group, 2),
    isAccepted: /[AE]/.test(coded(verdict, 1, /^[AEMPRWX]$/)),
    segmentId: fault && coded(fault, 1, /^[A-Z0-9]{2,3}$/),
  };
}
