// What the benchmarks share: timing a whole process, and printing a figure beside its target.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ARPANET = fileURLToPath(new URL('../../dist/arpanet.js', import.meta.url));

/** A folder that is removed when the benchmark ends. */
export const workFolder = mkdtempSync(join(tmpdir(), 'arpanet-bench-'));
process.on('exit', () => rmSync(workFolder, { recursive: true, force: true }));

export const isInstalled = (program) => spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a program once. `output` is a file for stdout; `peakMb` needs GNU time and is NaN without it. */
export function timeProcess([program, ...args], { output, input, memory = false } = {}) {
  const report = join(workFolder, 'time.txt');
  const measured = memory && isInstalled('/usr/bin/time');
  const command = measured ? ['/usr/bin/time', '-f', '%M', '-o', report, program, ...args] : [program, ...args];
  const fd = output === undefined ? 'pipe' : openSync(output, 'w');
  const start = performance.now();
  const run = spawnSync(command[0], command.slice(1), { input, stdio: ['pipe', fd, 'pipe'], maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (fd !== 'pipe') closeSync(fd);
  if (run.status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${run.error ?? run.stderr}`);
  const peakMb = measured ? Number(readFileSync(report, 'utf8')) / 1024 : Number.NaN;
  return { seconds, peakMb, stdout: run.stdout?.toString() ?? '' };
}

/** Prints one figure; `target` is `{atLeast}` or `{atMost}`. A miss is reported, and is no error. */
export function report(what, value, unit, { atLeast, atMost } = {}) {
  const bound = atLeast ?? atMost;
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const verdict = `  (target ${atLeast === undefined ? '<=' : '>='} ${bound}: ${met ? 'met' : 'MISSED'})`;
  console.log(`${what.padEnd(64)} ${Number(value.toPrecision(3))} ${unit}${bound === undefined ? '' : verdict}`);
}
