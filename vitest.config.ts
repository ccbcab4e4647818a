import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

// Every suite is a process that loads the same modules.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(new URL('node_modules/.cache/compiled', import.meta.url));

// Node runs the TypeScript itself, as it does in the product.
const experimental = { viteModuleRunner: false, nodeLoader: false };
const sources = '{contracts,platform,tools,services/*}/src';

/** `npm run test:long` runs these: the suites that start whole stacks of their own, and all but the main browser tests. */
export const long = [
  'test/stack/lifecycle.test.ts',
  'test/operations/erasure.test.ts',
  'test/sync/{crash,schedule}.test.ts',
  'test/contracts/outside-registry.test.ts',
  'test/console/!(housing|shell|serving).test.ts',
];

export const withStack = {
  globalSetup: 'test/support/shared-stack.ts',
  testTimeout: 300_000,
  hookTimeout: 300_000,
  expect: { poll: { timeout: 20_000 } },
  experimental,
};

export default defineConfig({
  test: {
    // Most suites spend their time waiting for Postgres and Kafka.
    maxWorkers: 3,
    projects: [
      {
        test: {
          name: 'unit',
          include: [`${sources}/**/*.test.ts`],
          exclude: ['**/*.stack.test.ts'],
          testTimeout: 30_000,
          experimental,
        },
      },
      {
        test: {
          name: 'stack',
          include: [`${sources}/**/*.stack.test.ts`, 'test/**/*.test.ts'],
          exclude: [...long, '**/node_modules/**'],
          ...withStack,
        },
      },
    ],
  },
});
