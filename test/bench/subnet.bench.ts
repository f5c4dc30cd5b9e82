// The subnet beside ns-3. Both simulate an hour of a ring of 20 nodes on 50 kb/s lines of 1 ms, each node sending 800
// bits every 200 ms to the node four on. Ours is `arpanet run --json` on a scenario file, and also carries
// acknowledgements, RFNMs and routing; ns-3's is subnet-ring.cc, with UDP. Each is timed as a whole process, three times
// in turn, and the medians are compared in packet hops a second. Then ours runs for ten hours, and for a day of the
// load of August 1973. For the ten hours and the one that they are set against, V8's nursery starts at its full size,
// since when it happens to grow would otherwise hide what the simulator itself keeps.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ARPANET, median, report, timeProcess, workFolder } from './measure.js';

const NODES = Array.from({ length: 20 }, (_, i) => i + 1);
const ahead = (node, by) => ((node - 1 + by) % NODES.length) + 1;

const ring = (until) =>
  JSON.stringify({
    until,
    network: {
      imps: NODES.map((number) => ({ number })),
      lines: NODES.map((node) => ({ between: [node, ahead(node, 1)], speed: '50kb/s', delay: '1ms' })),
    },
    actors: Object.fromEntries(
      NODES.map((host) => [`n${host}`, { host, program: 'traffic', to: ahead(host, 4), bits: 800, every: '200ms' }]),
    ),
  });

function runOurs(scenario, nodeFlags = []) {
  const file = join(workFolder, 'scenario.yaml');
  writeFileSync(file, scenario);
  const run = timeProcess([process.execPath, ...nodeFlags, ARPANET, 'run', '--json', file], { memory: true });
  return { ...run, ...JSON.parse(run.stdout).stats };
}

/** The program's path, or undefined if it cannot be built. */
function buildNs3() {
  const program = join(workFolder, 'ring');
  const source = fileURLToPath(new URL('subnet-ring.cc', import.meta.url));
  const libraries = ['core', 'network', 'internet', 'point-to-point', 'applications'].map((name) => `-lns3-${name}`);
  return spawnSync('g++', ['-O2', '-std=c++17', source, '-o', program, ...libraries]).status === 0
    ? program
    : undefined;
}

const ns3 = buildNs3();
const [ours, theirs] = [[], []];
for (let round = 0; round < 3; round++) {
  ours.push(runOurs(ring('1h')));
  if (!ns3) continue;
  const run = timeProcess([ns3, '3600']);
  theirs.push({ ...run, packetHops: Number(run.stdout) });
}
const rate = (runs) => median(runs.map(({ packetHops, seconds }) => packetHops / seconds / 1e6));

report(`ring, one hour (${ours[0].packetHops} packet hops)`, rate(ours), 'M hops/s');
if (ns3) {
  report(`ns-3, the same (${theirs[0].packetHops} packet hops)`, rate(theirs), 'M hops/s');
  report('ours / ns-3', rate(ours) / rate(theirs), 'x', { atLeast: 2 });
} else console.log("ns-3 is skipped: it needs g++ and Debian's libns3-dev and libgsl-dev.");

const [short, long] = ['1h', '10h'].map((until) => runOurs(ring(until), ['--min-semi-space-size=16']));
report('ten hours / one hour, time', long.seconds / short.seconds, 'x', { atMost: 10 });
if (Number.isNaN(long.peakMb)) console.log('Memory is skipped: it needs GNU time.');
else {
  const { peakMb } = short;
  report(`ten hours / one hour, peak memory (of ${peakMb.toFixed(0)} MB)`, long.peakMb / peakMb, 'x', { atMost: 1.1 });
}

const august = readFileSync(new URL('../../scenarios/rfc619.yaml', import.meta.url), 'utf8');
const day = runOurs(august.replace(/^until: .*/m, 'until: 1d'));
report(`a day of August 1973 (${day.messages} messages)`, day.seconds, 's');
