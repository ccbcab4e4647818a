import { defineConfig } from 'vitest/config';
import { long, withStack } from './vitest.config.ts';

export default defineConfig({
  test: { maxWorkers: 2, projects: [{ test: { name: 'long', include: long, ...withStack } }] },
});
