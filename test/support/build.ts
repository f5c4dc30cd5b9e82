// Builds the command once before the tests, so that they run what users run.
import { execFileSync } from 'node:child_process';

export default function build() {
  execFileSync(process.execPath, ['.config/build.mjs'], { stdio: 'inherit' });
}
