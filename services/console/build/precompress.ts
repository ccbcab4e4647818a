import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import type { Plugin } from 'vite';

/** Writes a .br and a .gz beside each script and style sheet, so that the gateway compresses nothing. */
export const precompress = (): Plugin => ({
  name: 'precompress',
  async writeBundle({ dir = '.' }, files) {
    const compress = async (name: string) => {
      const path = join(dir, name);
      const bytes = await readFile(path);
      await writeFile(`${path}.br`, await promisify(brotliCompress)(bytes));
      await writeFile(`${path}.gz`, await promisify(gzip)(bytes));
    };
    await Promise.all(
      Object.keys(files)
        .filter((name) => /\.(js|css)$/.test(name))
        .map(compress),
    );
  },
});
