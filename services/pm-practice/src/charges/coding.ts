import type { FacilityType } from '@hearth/contracts';
import type { Modality } from '../appointments/appointment.ts';
import type { TimeRules } from '../payers/payer.ts';

/** The code to bill, or nothing for a timed visit that was too short for any. */
export function codeFor(rules: TimeRules, documented: string, minutes: number | undefined): string | undefined {
  if (minutes === undefined || !rules.some(({ procedure_code }) => procedure_code === documented)) return documented;
  return rules.findLast(({ min_minutes }) => min_minutes <= minutes)?.procedure_code;
}

export const unitsFor = (billedPer: string, minutes: number | undefined, roundingMinutes: number) =>
  billedPer === '15_minutes' ? Math.floor(((minutes ?? 0) + roundingMinutes) / 15) : 1;

export const PLACES: Readonly<Record<FacilityType, string>> = {
  recovery_housing: '55',
  psychiatric_residential: '56',
  inpatient_unit: '51',
};

const OFFICE = '11';
const AT_HOME = '10';
const ELSEWHERE = '02';

export interface Setting {
  readonly modality?: Modality;
  readonly isAtHome?: boolean;
  /** Where the patient stayed on that day. */
  readonly facility?: FacilityType;
  /** What the note says. */
  readonly documented?: string;
}

export function placeFor({ modality, isAtHome, facility, documented = OFFICE }: Setting): string {
  if (modality) return (isAtHome ?? documented === AT_HOME) ? AT_HOME : ELSEWHERE;
  return facility ? PLACES[facility] : documented;
}

const BY_MODALITY = { audio_only: ['FQ'], store_forward: ['GQ'], remote_monitoring: [] };
const TELEHEALTH_MODIFIERS = ['95', '93', 'GT', 'GQ', 'FQ'];

/** The payer's way of marking telehealth takes the place of the note's. A line has room for four. */
export function modifiersFor(
  documented: readonly string[],
  modality: Modality | undefined,
  forVideo: readonly string[],
): string[] {
  if (!modality) return [...documented];
  const remote = modality === 'audio_video' ? forVideo : BY_MODALITY[modality];
  return [...new Set([...remote, ...documented.filter((each) => !TELEHEALTH_MODIFIERS.includes(each))])].slice(0, 4);
}
