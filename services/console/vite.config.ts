import { defineConfig } from 'vite';
import { precompress } from './build/precompress.ts';

const gateway = process.env.HEARTH_URL ?? 'http://127.0.0.1:4400';

export default defineConfig({
  plugins: [precompress()],
  build: {
    outDir: 'bundle',
    // The content security policy allows fonts from files only.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 800,
    rolldownOptions: {
      // Libraries mark modules "use client", which means nothing without server rendering.
      checks: { moduleLevelDirective: false, pluginTimings: false },
      // So that a page gets only what it takes from an index, and not all that stands beside it.
      treeshake: { moduleSideEffects: [{ test: /\/contracts\/src\/|\/blocks\/index\.ts$/, sideEffects: false }] },
      output: { codeSplitting: { groups: [{ name: 'shell', tags: ['$initial'] }] } },
    },
  },
  server: { proxy: { '^/(api/|openapi.json|asyncapi.json|readyz)': gateway } },
});
