import { defineConfig } from 'vitest/config';
import { long, withStack } from './vitest.config.ts';

export default defineConfig({
  // One suite keeps two processors busy. A second would only make both wait.
  test: { maxWorkers: 1, projects: [{ test: { name: 'long', include: long, ...withStack } }] },
});
