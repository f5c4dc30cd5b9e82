// The subnet beside ns-3. Both simulate an hour of a ring of 20 nodes on 50 kb/s lines of 1 ms, each node sending 800
// bits every 200 ms to the node four on. Ours is `arpanet run --json` on a scenario file, and also carries
// acknowledgements, RFNMs and routing; ns-3's is subnet-ring.cc, with UDP. They are whole processes that take short turns
// (`timeInTurns`), with ours under IMP version 3050 as a third, and are compared in packet hops a second. In the same way
// a day of the load of August 1973 is set against commit 0183277, built from the history with its own scenario.
// For ten hours of the ring and the one that they are set against, V8's nursery starts at its full size,
// since when it happens to grow would otherwise hide what the simulator itself keeps.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { ARPANET, report, timeInTurns, timeProcess, workFolder } from './measure.js';

const NODES = Array.from({ length: 20 }, (_, i) => i + 1);
const ahead = (node, by) => ((node - 1 + by) % NODES.length) + 1;

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const RELEASE = '0183277';
/** `DAY=2h npm run bench -- subnet` is quicker. */
const DAY = process.env.DAY ?? '1d';

const ring = (until, imp = {}) =>
  JSON.stringify({
    until,
    imp,
    network: {
      imps: NODES.map((number) => ({ number })),
      lines: NODES.map((node) => ({ between: [node, ahead(node, 1)], speed: '50kb/s', delay: '1ms' })),
    },
    actors: Object.fromEntries(
      NODES.map((host) => [`n${host}`, { host, program: 'traffic', to: ahead(host, 4), bits: 800, every: '200ms' }]),
    ),
  });

let files = 0;

function ours(scenario, nodeFlags = [], command = ARPANET) {
  const file = join(workFolder, `${++files}.yaml`);
  writeFileSync(file, scenario);
  return [process.execPath, ...nodeFlags, command, 'run', '--json', file];
}

const statsOf = ({ stdout }) => JSON.parse(stdout).stats;

/** The program's path, or undefined if it cannot be built. */
function buildNs3() {
  const program = join(workFolder, 'ring');
  const source = fileURLToPath(new URL('subnet-ring.cc', import.meta.url));
  const libraries = ['core', 'network', 'internet', 'point-to-point', 'applications'].map((name) => `-lns3-${name}`);
  return spawnSync('g++', ['-O2', '-std=c++17', source, '-o', program, ...libraries]).status === 0
    ? program
    : undefined;
}

/** The folder of the release, built with the packages that are installed here; undefined without its history. */
function buildRelease() {
  const [folder, archive] = [join(workFolder, 'release'), join(workFolder, 'release.tar')];
  if (spawnSync('git', ['archive', '-o', archive, RELEASE], { cwd: ROOT }).status !== 0) return undefined;
  mkdirSync(folder);
  timeProcess(['tar', '-xf', archive, '-C', folder]);
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  timeProcess([process.execPath, join(folder, '.config/build.mjs')]);
  return folder;
}

const ns3 = buildNs3();
const rings = [ours(ring('1h')), ours(ring('1h', { version: 3050 })), ...(ns3 ? [[ns3, '3600']] : [])];
const [plainRing, laterRing, theirs] = await timeInTurns(rings, 3);
const { packetHops } = statsOf(plainRing);
const rate = packetHops / plainRing.seconds / 1e6;

report(`ring, one hour (${packetHops} packet hops)`, rate, 'M hops/s');
if (theirs) {
  const theirRate = Number(theirs.stdout) / theirs.seconds / 1e6;
  report(`ns-3, the same (${Number(theirs.stdout)} packet hops)`, theirRate, 'M hops/s');
  report('ours / ns-3', rate / theirRate, 'x', { atLeast: 4 });
} else console.log("ns-3 is skipped: it needs g++ and Debian's libns3-dev and libgsl-dev.");
report('the ring with version 3050 / the default IMP, time', laterRing.seconds / plainRing.seconds, 'x');

const [short, long] = ['1h', '10h'].map((until) =>
  timeProcess(ours(ring(until), ['--min-semi-space-size=16']), { memory: true }),
);
report('ten hours / one hour, time', long.seconds / short.seconds, 'x', { atMost: 10 });
if (Number.isNaN(long.peakMb)) console.log('Memory is skipped: it needs GNU time.');
else {
  const { peakMb } = short;
  report(`ten hours / one hour, peak memory (of ${peakMb.toFixed(0)} MB)`, long.peakMb / peakMb, 'x', { atMost: 1.1 });
}

const august = (root, until) =>
  readFileSync(join(root, 'scenarios/rfc619.yaml'), 'utf8').replace(/^until: .*/m, `until: ${until}`);
const release = buildRelease();
const days = [
  ours(august(ROOT, DAY)),
  ...(release ? [ours(august(release, DAY), [], join(release, 'dist/arpanet.js'))] : []),
];
const [day, before] = await timeInTurns(days);
report(`${DAY} of August 1973 (${statsOf(day).messages} messages)`, day.seconds, 's');
if (before) {
  report(`commit ${RELEASE}, the same (${statsOf(before).messages} messages)`, before.seconds, 's');
  report(`ours / commit ${RELEASE}, time`, day.seconds / before.seconds, 'x', { atMost: 0.5 });
} else console.log(`Commit ${RELEASE} is skipped: it needs git and this repository's history.`);
const [plain, later] = await timeInTurns(
  ['imp:', 'imp:\n  version: 3050'].map((imp) => ours(august(ROOT, '2h').replace(/^imp:/m, imp))),
);
report('2h of August with version 3050 / the default IMP, time', later.seconds / plain.seconds, 'x');
