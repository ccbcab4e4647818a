// Makes dist/, which the package and the image run. Each workspace keeps its layout, so whatever it finds relative to
// import.meta.url is still there, and sits in a node_modules folder, so that the others still import it by name.
import { cpSync, globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { stripTypeScriptTypes } from 'node:module';
import { join, relative } from 'node:path';
import { repository, shippedWorkspaces } from './workspaces.ts';

const LEFT_OUT = /(^|\/)(node_modules|dist|\.[^/]+)$|\.(test|d)\.ts$|\.tgz$/;

const pointAtJavaScript = (text: string) => text.replace(/(['"`])(\.\.?\/[^'"`\n]+)\.ts\1/g, '$1$2.js$1');

const dist = process.argv[2] ?? join(repository, 'dist');
rmSync(join(dist, 'node_modules'), { recursive: true, force: true });

for (const { folder, manifest } of shippedWorkspaces()) {
  const target = join(dist, 'node_modules', manifest.name);
  // The console's sources and libraries are all in its bundle.
  const part = manifest.name === '@hearth/console' ? 'bundle' : '';
  const filter = (path: string) => !LEFT_OUT.test(relative(folder, path));
  cpSync(join(folder, part), join(target, part), { recursive: true, filter });
  for (const name of globSync('**/*.ts', { cwd: target })) {
    const file = join(target, name);
    // Types become spaces, so a stack trace has the source's own line and column.
    writeFileSync(file.replace(/ts$/, 'js'), pointAtJavaScript(stripTypeScriptTypes(readFileSync(file, 'utf8'))));
    rmSync(file);
  }
  // A `files` list would apply to this copy as well when npm packs it.
  const shipped = JSON.stringify({ ...manifest, files: undefined, scripts: undefined }, null, 2);
  writeFileSync(join(target, 'package.json'), pointAtJavaScript(shipped));
}
