// How soon a file that is past a limit is refused, and in how much memory: whole processes of `arpanet run`, each a median
// of 5. Each limit is passed in a short file, and again at the end of one of 240,000 values, which is the worst case.
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ARPANET, median, report, timeProcess, workFolder } from './measure.js';

const SCRIPT = 'actors:\n  u:\n    host: 4\n    script:\n      - telnet: {host: 2}\n';
const PADDING = `  sender: {host: 1, program: traffic, bits: 8, every: 1s, count: 1, to: [${'2, '.repeat(240_000)}]}\n`;
const CASES = [
  ['nesting', `${'? '.repeat(70)}x\n`, 'nested too deeply'],
  ['aliases', `a: &a ${'x'.repeat(1e5)}\nb: [${'*a,'.repeat(230)}]\n`, 'expand to too much'],
  ['included files', '  v: {host: 4, script: [{telnet: {host: 2}}, {send: {file: big}}]}\n', 'included files'],
];

const [file, big] = ['scenario.yaml', 'big'].map((name) => join(workFolder, name));
writeFileSync(big, '');
truncateSync(big, 65 * 2 ** 20);

const nodeSeconds = median(Array.from({ length: 21 }, () => timeProcess([process.execPath, '-e', '0']).seconds));
report('node -e 0', nodeSeconds * 1000, 'ms');
for (const [size, padding] of Object.entries({ short: '', long: PADDING })) {
  for (const [limit, ending, cause] of CASES) {
    writeFileSync(file, SCRIPT + padding + ending);
    const refuse = () => timeProcess([process.execPath, ARPANET, 'run', file], { memory: true, status: 2 });
    const runs = Array.from({ length: 5 }, refuse);
    if (!runs[0].stderr.includes(cause)) throw new Error(`refused for another cause: ${runs[0].stderr}`);
    const seconds = median(runs.map((run) => run.seconds));
    report(`${limit}, in a ${size} file (${(seconds / nodeSeconds).toFixed(0)} starts of Node)`, seconds, 's', {
      atMost: 1,
    });
    report('  peak memory', median(runs.map(({ peakMb }) => peakMb)), 'MB', { atMost: 200 });
  }
}
