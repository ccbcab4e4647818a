export { given, NOW, STREAM_ID, testId } from './testing/given.ts';
export { InMemory } from './testing/memory.ts';
export { type Tap, tap } from './testing/tap.ts';
export { newTenant, SHARED_STACK_VARIABLE, sharedStack, type TestStack, type TestTenant } from './testing/tenants.ts';
export { eventually, TestClock } from './testing/time.ts';
