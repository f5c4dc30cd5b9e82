// What the benchmarks share: timing a whole process, and printing a figure beside its target.
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const ARPANET = fileURLToPath(new URL('../../dist/arpanet.js', import.meta.url));

/** A folder that is removed when the benchmark ends. */
export const workFolder = mkdtempSync(join(tmpdir(), 'arpanet-bench-'));
process.on('exit', () => rmSync(workFolder, { recursive: true, force: true }));

export const isInstalled = (program) => spawnSync('sh', ['-c', 'command -v "$0"', program]).status === 0;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a program once. `output` is a file for stdout; `status` is the exit status expected; `peakMb` needs GNU time and is NaN without it. */
export function timeProcess([program, ...args], { output, input, memory = false, status = 0 } = {}) {
  const report = join(workFolder, 'time.txt');
  const measured = memory && isInstalled('/usr/bin/time');
  const command = measured ? ['/usr/bin/time', '-q', '-f', '%M', '-o', report, program, ...args] : [program, ...args];
  const fd = output === undefined ? 'pipe' : openSync(output, 'w');
  const start = performance.now();
  const run = spawnSync(command[0], command.slice(1), { input, stdio: ['pipe', fd, 'pipe'], maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (fd !== 'pipe') closeSync(fd);
  if (run.status !== status) throw new Error(`${program} ${args.join(' ')} failed: ${run.error ?? run.stderr}`);
  const peakMb = measured ? Number(readFileSync(report, 'utf8')) / 1024 : Number.NaN;
  return { seconds, peakMb, stdout: run.stdout?.toString() ?? '', stderr: run.stderr.toString() };
}

const TURN_MS = 250;

/** Starts a program. `turn` lets it run for a while, and gives the result once it has ended. */
function inTurns([program, ...args]) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const stdout = text(child.stdout);
  const ended = new Promise((resolve) => child.on('close', () => resolve(true)));
  let seconds = 0;
  const turn = async () => {
    const start = performance.now();
    child.kill('SIGCONT');
    const isOver = await Promise.race([ended, sleep(TURN_MS, false)]);
    child.kill('SIGSTOP');
    seconds += (performance.now() - start) / 1000;
    if (isOver && child.exitCode !== 0) throw new Error(`${program} ${args.join(' ')} failed`);
    return isOver ? { seconds, stdout: await stdout } : undefined;
  };
  return { turn, end: () => child.kill('SIGKILL') };
}

/**
 * Times long programs that are to be compared. A shared machine's speed can change by half within a minute, so they take
 * turns of a quarter of a second, each stopped while another runs. One that ends is started again, until all have ended
 * `rounds` times; then those under way finish. Gives the mean time of each, and its output.
 */
export async function timeInTurns(commands, rounds = 1) {
  const entries = commands.map((command) => ({ command, running: undefined, results: [] }));
  const needsMore = () => entries.some(({ results }) => results.length < rounds);
  try {
    while (needsMore() || entries.some(({ running }) => running)) {
      for (const entry of entries) {
        if (needsMore()) entry.running ??= inTurns(entry.command);
        const result = await entry.running?.turn();
        if (!result) continue;
        entry.results.push(result);
        entry.running = undefined;
      }
    }
  } finally {
    for (const { running } of entries) running?.end();
  }
  return entries.map(({ results }) => ({
    seconds: results.reduce((sum, { seconds }) => sum + seconds, 0) / results.length,
    stdout: results[0].stdout,
  }));
}

/** Prints one figure; `target` is `{atLeast}` or `{atMost}`. A miss is reported, and is no error. */
export function report(what, value, unit, { atLeast, atMost } = {}) {
  const bound = atLeast ?? atMost;
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  const verdict = `  (target ${atLeast === undefined ? '<=' : '>='} ${bound}: ${met ? 'met' : 'MISSED'})`;
  console.log(`${what.padEnd(64)} ${Number(value.toPrecision(3))} ${unit}${bound === undefined ? '' : verdict}`);
}
