// Runs the built command as a user would.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const ARPANET = join(ROOT, 'dist/arpanet.js');

/** `options` are those of `spawnSync`, such as `input` and `cwd`. `bytes` is stdout undecoded. */
export function arpanet(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [ARPANET, ...args], {
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** A folder holding `files` (name to content), removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'arpanet-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
