import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import type { Plugin } from 'vite';

// The highest quality, 11, takes ten times as long for a few per cent.
const brotli = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

/** Writes a .br and a .gz beside each script and style sheet, so that the gateway compresses nothing. */
export const precompress = (): Plugin => ({
  name: 'precompress',
  writeBundle({ dir = '.' }, files) {
    for (const name of Object.keys(files).filter((each) => /\.(js|css)$/.test(each))) {
      const path = join(dir, name);
      const bytes = readFileSync(path);
      writeFileSync(`${path}.br`, brotliCompressSync(bytes, brotli));
      writeFileSync(`${path}.gz`, gzipSync(bytes));
    }
  },
});
