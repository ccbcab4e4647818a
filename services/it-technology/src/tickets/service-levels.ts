import { type Decision, type EventOf, moduleSetting, type Outcome, settingOf, type Work } from '@hearth/platform';
import type { Severity } from '../records.ts';
import { timer } from '../toolkit.ts';
import { type Allowance, checkTargets, runningTargets, type Ticket, ticket } from './ticket.ts';

const minutes = (priority: Severity, target: string, standard: number) =>
  moduleSetting({
    key: `it.${priority}_${target}_minutes`,
    description: `Minutes allowed for the ${target} of a ticket of ${priority} priority`,
    default: standard,
    minimum: 1,
    maximum: 90 * 24 * 60,
  });

const level = (priority: Severity, response: number, resolution: number) => ({
  response: minutes(priority, 'response', response),
  resolution: minutes(priority, 'resolution', resolution),
});

const levels = {
  critical: level('critical', 15, 4 * 60),
  high: level('high', 60, 8 * 60),
  medium: level('medium', 4 * 60, 24 * 60),
  low: level('low', 8 * 60, 72 * 60),
};

export const serviceLevelSettings = Object.values(levels).flatMap(({ response, resolution }) => [response, resolution]);

export const allowanceFor = async (work: Work, priority: Severity): Promise<Allowance> => ({
  responseMinutes: await settingOf(work, levels[priority].response),
  resolutionMinutes: await settingOf(work, levels[priority].resolution),
});

export const checkTicket = timer<{ id: string }>('check_ticket', ({ id }, { execute }) =>
  execute(ticket, id, checkTargets, undefined),
);

/** Sets a timer for each target that is new or has moved. One for an earlier target will find nothing due. */
export async function watch(work: Work, id: string, before?: Ticket): Promise<Outcome<Ticket>> {
  const outcome = await work.execute(ticket, id, checkTargets, undefined);
  const timed = before ? Object.values(runningTargets(before)) : [];
  for (const dueAt of Object.values(runningTargets(outcome.state)))
    if (dueAt && !timed.includes(dueAt)) work.schedule(checkTicket, { id }, dueAt);
  return outcome;
}

/** A target that has passed is recorded as missed first, so a late answer cannot get ahead of its timer. */
export async function act<Command>(
  work: Work,
  id: string,
  decide: (state: Ticket, command: Command, now: string) => Decision<EventOf<typeof ticket>>,
  command: Command,
): Promise<Outcome<Ticket>> {
  const { state } = await work.execute(ticket, id, checkTargets, undefined);
  await work.execute(ticket, id, decide, command);
  return watch(work, id, state);
}
