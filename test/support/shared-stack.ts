import { rmSync } from 'node:fs';
import { SHARED_STACK_VARIABLE } from '@hearth/platform/testing';
import { StackDirectory } from '@hearth/tools';
import type { TestProject } from 'vitest/node';
import { hearthUp, scratchFolder } from './cli.ts';
import { passesGate } from './gate.ts';
import { removeTopics } from './rig.ts';

/** Starts the stack that all suites share, just as `npm start` would. */
export default async function setup({ vitest }: TestProject) {
  // A stack that is already running saves the whole start, and is left running.
  if (process.env.HEARTH_TEST_STACK_DIR) {
    const { addresses, secrets, path } = new StackDirectory(process.env.HEARTH_TEST_STACK_DIR);
    process.env[SHARED_STACK_VARIABLE] = JSON.stringify({
      ...addresses,
      dir: path,
      operator_key: secrets.operator_key,
    });
    return undefined;
  }
  // A broker that is already running saves a third of the start. The run's topics get a prefix, and go when it ends.
  const { HEARTH_TEST_KAFKA_BROKERS: KAFKA_BROKERS } = process.env;
  const borrowed = KAFKA_BROKERS ? { KAFKA_BROKERS, KAFKA_PREFIX: `run${process.pid}.` } : undefined;
  const {
    child: _child,
    output: _output,
    ended: _ended,
    stop,
    ...stack
  } = await hearthUp(scratchFolder(), [], borrowed);
  process.env[SHARED_STACK_VARIABLE] = JSON.stringify(stack);
  return async () => {
    // Vitest only prints what a teardown throws, so the gate fails the run through the exit code.
    const passed = await passesGate(vitest, stack.database_url).catch((error) => console.error(error));
    if (!passed) process.exitCode = 1;
    await stop();
    if (borrowed) await removeTopics(borrowed);
    if (process.env.HEARTH_KEEP_TEST_STACK) console.log(`The test stack's logs and data are in ${stack.dir}`);
    else rmSync(stack.dir, { recursive: true, force: true });
  };
}
