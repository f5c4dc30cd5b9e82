// The Datacomputer's engine, with no network, beside the sqlite3 command. Both keep their data on disk.
//
// The data is a million 50-character members: a 10-character key that 100 of them share, scattered through the file;
// two short fields; and filling. Both index the key and nothing else. Each figure is a median, with the runs alternating.
// - Load: from a text file to a closed, durable database with its index, whole process on both sides. SQLite builds its
//   index after the import, which is the quicker order for it.
// - Scan: a condition on the two unindexed fields, which selects 1%. A new process opens the database and
//   times 11 scans itself, with `.timer` for SQLite. Both give the same lines, which is checked. The Datacomputer's
//   first scan, made before Node has compiled the code, is slower than the median, and is shown too.
// - Keyed retrieval: one request for each of 200 keys, on the million and on 100,000 members made in the same way,
//   by turns in one process.
// - Memory: the peak of a process that retrieves the whole file, for both sizes.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../sim/random.js';
import { isInstalled, median, report, timeProcess, workFolder } from './measure.js';

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

const [SMALL, LARGE] = [100_000, 1_000_000];
const SCANS = 11;
const MEMBER = 'R STRUCT K STR (10), I=D A STR (2) B STR (4) REST STR (34) END';
const at = (name, members = LARGE) => join(workFolder, `${name}-${members}`);
const medians = (pairs) => [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
const digits = (value, width) => String(value).padStart(width, '0');
const keyOf = (number) => digits((number * 2654435761) % 1e10, 10);

function makeData(members) {
  const random = new Random(members);
  const keys = Array.from({ length: members }, (_, n) => n % (members / 100));
  const rows = keys.map((_, n) => {
    const other = random.integer(n, members - 1);
    [keys[n], keys[other]] = [keys[other], keys[n]];
    return [keyOf(keys[n]), digits(random.integer(0, 49), 2), digits(random.integer(0, 9999), 4), digits(n, 34)];
  });
  writeFileSync(at('lines', members), rows.map((row) => `${row.join('')}\r\n`).join(''));
  writeFileSync(at('csv', members), rows.map((row) => `${row.join(',')}\n`).join(''));
}

/** Runs `body` in a new process, and then closes the states that it opened with `open(members)`. */
function inProcess(body, options) {
  const script = `
    import { createReadStream, writeFileSync } from 'node:fs';
    import { join } from 'node:path';
    import { Datacomputer, openStorage } from ${JSON.stringify(LIBRARY)};
    const at = (name, members) => join(process.argv[1], name + '-' + members);
    const opened = [];
    function open(members, requests = 'OPEN F; OPEN P WRITE;') {
      opened.push(openStorage(at('state', members)));
      const session = new Datacomputer({ store: opened.at(-1).open('bench') }).openSession();
      session.run(requests);
      return session;
    }
    function expect(session, members) {
      if (session.lastTransfer?.membersSelected !== members) throw new Error('members are missing');
    }
    function retrieve(session, condition) {
      const start = performance.now();
      const lines = session.run('FOR P.R, F.R WITH ' + condition + ' R = R END;');
      return { lines, seconds: (performance.now() - start) / 1000 };
    }
    ${body}
    for (const storage of opened) storage.close();`;
  return timeProcess([process.execPath, '--input-type=module', '-e', script, workFolder], options);
}

function load(members) {
  rmSync(at('state', members), { recursive: true, force: true });
  return inProcess(`
    const session = open(${members}, 'CREATE F FILE LIST ${MEMBER}; CREATE P PORT LIST ${MEMBER};');
    session.send('F = P;\\r\\n');
    for await (const bytes of createReadStream(at('lines', ${members}))) session.send(bytes);
    session.send('\\x1a');
    expect(session, ${members});`).seconds;
}

const firstScans = [];

function scan() {
  const { stdout } = inProcess(`
    const session = open(${LARGE});
    const runs = Array.from({ length: ${SCANS} }, () => retrieve(session, "A EQ '07' AND B LT '5000'"));
    writeFileSync(at('ours', ${LARGE}), runs[0].lines.join('\\n') + '\\n');
    console.log(JSON.stringify(runs.map(({ seconds }) => seconds)));`);
  const times = JSON.parse(stdout);
  firstScans.push(times[0]);
  return median(times);
}

/** The median times on the small file and on the large one. */
function keyed() {
  const { stdout } = inProcess(`
    const sessions = [open(${SMALL}), open(${LARGE})];
    const keys = ${JSON.stringify(Array.from({ length: 200 }, (_, n) => keyOf(5 * n)))};
    console.log(JSON.stringify(keys.map((key) => sessions.map((session) => {
      const { seconds } = retrieve(session, "K EQ '" + key + "'");
      expect(session, 100);
      return seconds;
    }))));`);
  return medians(JSON.parse(stdout));
}

const sqlite = (...commands) => timeProcess(['sqlite3', '-bail', at('sqlite')], { input: commands.join('\n') });

function sqliteLoad() {
  rmSync(at('sqlite'), { force: true });
  const table = 'CREATE TABLE f (k TEXT, a TEXT, b TEXT, rest TEXT);';
  return sqlite(table, `.import --csv "${at('csv')}" f`, 'CREATE INDEX by_k ON f (k);').seconds;
}

function sqliteScan() {
  const query = `.once "${at('theirs')}"\nSELECT * FROM f WHERE a = '07' AND b < '5000';`;
  const { stdout } = sqlite('.separator ""', '.timer on', ...Array(SCANS).fill(query));
  return median(Array.from(stdout.matchAll(/real ([\d.]+)/g), ([, seconds]) => Number(seconds)));
}

const hasSqlite = isInstalled('sqlite3');
if (!hasSqlite) console.log('sqlite3 is not installed, so the comparisons with it are skipped.');

function compare(what, ours, theirs, atLeast) {
  const [ourSeconds, theirSeconds] = medians(Array.from({ length: 3 }, () => [ours(), hasSqlite ? theirs() : 0]));
  report(`${what}: Datacomputer`, ourSeconds * 1000, 'ms');
  if (!hasSqlite) return;
  report(`${what}: SQLite`, theirSeconds * 1000, 'ms');
  report(`${what}: speed against SQLite`, theirSeconds / ourSeconds, 'x', { atLeast });
}

for (const members of [SMALL, LARGE]) makeData(members);
load(SMALL);
compare('load a million members', () => load(LARGE), sqliteLoad, 0.5);
compare('scan a million members', scan, sqliteScan, 1);
report('scan a million members: the first of a process', median(firstScans) * 1000, 'ms');
if (hasSqlite && !readFileSync(at('ours')).equals(readFileSync(at('theirs')))) throw new Error('the scans disagree');

const [smallSeconds, largeSeconds] = medians(Array.from({ length: 3 }, keyed));
report('100 members by key, of 100,000', smallSeconds * 1000, 'ms');
report('100 members by key, of a million', largeSeconds * 1000, 'ms');
report('100 members by key: time on a million against 100,000', largeSeconds / smallSeconds, 'x', { atMost: 1.5 });

for (const members of [SMALL, LARGE]) {
  const body = `
    const session = open(${members});
    for (const _ of session.stream('P = F;\\r\\n'));
    expect(session, ${members});`;
  const { peakMb } = inProcess(body, { memory: true });
  report(`peak memory, retrieving all of ${members.toLocaleString('en')} members`, peakMb, 'MB');
}
