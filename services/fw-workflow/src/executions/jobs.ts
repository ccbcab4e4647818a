import type { JobRef } from '@hearth/platform';

// The engine schedules these and they call the engine, so their names stand apart from both.

/** One run of one step. */
export interface StepRef {
  readonly executionId: string;
  readonly stepId: string;
  readonly round: number;
}

export const CARRY_ON: JobRef<{ executionId: string }> = { name: 'carry_on_execution' };
export const PERFORM: JobRef<StepRef> = { name: 'perform_step' };
export const END_WAIT: JobRef<StepRef> = { name: 'end_wait' };
export const OPEN_GATE: JobRef<{ gateId: string }> = { name: 'open_gate' };
export const WATCH_DEADLINE: JobRef<{ executionId: string; deadlineAt: string; isWarning: boolean }> = {
  name: 'watch_deadline',
};
