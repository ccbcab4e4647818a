import { findEvent, payloadToJson, readAs } from '@hearth/contracts';
import { aggregate, derivedId, Fault, internal } from '@hearth/platform';
import { startChainOn } from '../approvals/start.ts';
import { matches, type Notify, rule } from '../rules/rule.ts';
import { trigger, triggerIdOf } from '../rules/trigger.ts';
import { reactToAll } from '../toolkit.ts';

interface Execution {
  readonly ruleId: string;
  readonly eventId: string;
  readonly event: string;
  readonly sourceStreamId: string;
  readonly action: Notify;
}

export const executed = internal('fw_rule_executed').of<Execution>();

export const execution = aggregate<Execution>('execution').startsWith(executed, ({ data }) => data);

const runOnce = (existing: Execution | undefined, run: Execution) => (existing ? [] : [executed(run)]);

/** An execution's id comes from its rule and its event, so not even a forced replay runs a rule twice. */
export const runRules = reactToAll(async (event, work) => {
  const { find, load, start } = work;
  const [ruleIds] = await Promise.all([find(trigger, triggerIdOf(event.event)), startChainOn(event, work)]);
  if (!ruleIds?.length) return;
  const contract = findEvent(event.event);
  if (!contract) throw new Fault(`Rules wait for ${event.event}, which this version does not know`);
  const payload = payloadToJson(contract.fields, readAs(contract, event).payload);

  await Promise.all(
    ruleIds.map(async (ruleId) => {
      const state = await load(rule, ruleId);
      if (!matches(state, event.metadata.timestamp, payload)) return;
      const run = {
        ruleId,
        eventId: event.event_id,
        event: event.event,
        sourceStreamId: event.metadata.stream_id,
        action: state.action,
      };
      await start(execution, derivedId(ruleId, event.event_id), runOnce, run);
    }),
  );
});
