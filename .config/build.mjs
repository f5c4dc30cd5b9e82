// Bundles the command and the library into dist/; with --types, writes the declarations too.
// Bundling is what makes the command start quickly: Node reads a few files instead of hundreds.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const withTypes = process.argv.includes('--types');

for (const name of existsSync(dist) ? readdirSync(dist) : []) {
  if (withTypes || name !== 'types') rmSync(join(dist, name), { recursive: true });
}

const common = { absWorkingDir: root, outdir: dist, bundle: true, format: 'esm', platform: 'node', target: 'node20' };
await Promise.all([
  build({
    ...common,
    entryPoints: { arpanet: 'app/cli/main.ts' },
    splitting: true,
    chunkNames: 'cli/[name]-[hash]',
    mainFields: ['module', 'main'],
    conditions: ['module'],
    // For Node, rxjs offers only CommonJS, from which the unused operators could not be dropped.
    alias: { rxjs: './node_modules/rxjs/dist/esm/index.js' },
    minifyWhitespace: true,
    minifySyntax: true,
    // These find files of their own at run time.
    external: ['blessed', 'lmdb', 'msgpackr'],
    banner: { js: "import{createRequire as __require_}from'node:module';const require=__require_(import.meta.url);" },
  }),
  // The library shares rxjs and xstate with its user, so it bundles no package.
  build({ ...common, entryPoints: { index: 'app/index.ts' }, packages: 'external' }),
  // What the exports copy: the script and style of the HTML page, and Wireshark's dissector.
  build({
    ...common,
    outdir: join(dist, 'assets'),
    entryPoints: ['app/views/page/page.ts', 'app/views/page/page.css', 'app/views/exports/arpanet.lua'],
    entryNames: '[name]',
    loader: { '.lua': 'copy' },
    format: 'iife',
    platform: 'browser',
    target: 'es2022',
    minify: true,
  }),
]);
chmodSync(join(dist, 'arpanet.js'), 0o755);

if (withTypes) {
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { cwd: root, stdio: 'inherit' });
}
