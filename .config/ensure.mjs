// Lets `npm start` and `npm test` work alone on a fresh clone: installs what is missing and, with --build, builds.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies, devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const isInstalled = (name) => existsSync(join(root, 'node_modules', name, 'package.json'));
const toStderr = { cwd: root, stdio: ['ignore', 2, 2] };

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing dependencies (first run only)...');
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', toStderr);
}
if (process.argv.includes('--build')) execFileSync(process.execPath, ['.config/build.mjs'], toStderr);
