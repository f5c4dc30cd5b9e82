// The Datacomputer's engine, with no network, beside the sqlite3 command. Both keep their data on disk.
//
// The data is a million 50-character members: a 10-character key that 100 of them share, scattered through the file;
// two short fields; and filling. Both index the key and nothing else. Each figure is a median, with the runs alternating.
// - Load: from a text file to a closed, durable database with its index, whole process on both sides. SQLite builds its
//   index after the import, which is the quicker order for it.
// - Scan: a condition on the two unindexed fields, which selects 1%. Timed inside a process that has the database
//   open, by `.timer` for SQLite; both give the same lines, which is checked.
// - Keyed retrieval: one request for each of 200 keys, on the million and on 100,000 members made in the same way.
// - Memory: the peak of a process that retrieves the whole file, for both sizes.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../sim/random.js';
import { isInstalled, median, report, timeProcess, workFolder } from './measure.js';

const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;
const { Datacomputer, openStorage } = await import(LIBRARY);

const [SMALL, LARGE] = [100_000, 1_000_000];
const MEMBER = 'R STRUCT K STR (10), I=D A STR (2) B STR (4) REST STR (34) END';
const at = (name, members = LARGE) => join(workFolder, `${name}-${members}`);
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

/** Runs `body` in a new process that has a `session` on the state of this size. */
function inProcess(members, body, options) {
  const script = `
    import { createReadStream } from 'node:fs';
    import { Datacomputer, openStorage } from ${JSON.stringify(LIBRARY)};
    const storage = openStorage(process.argv[1]);
    const session = new Datacomputer({ store: storage.open('bench') }).openSession();
    ${body}
    if (session.lastTransfer?.membersSelected !== ${members}) throw new Error('members are missing');
    storage.close();`;
  const command = [process.execPath, '--input-type=module', '-e', script, at('state', members), at('lines', members)];
  return timeProcess(command, options);
}

function load(members) {
  rmSync(at('state', members), { recursive: true, force: true });
  const body = `
    session.send('CREATE F FILE LIST ${MEMBER}; CREATE P PORT LIST ${MEMBER}; F = P;\\r\\n');
    for await (const bytes of createReadStream(process.argv[2])) session.send(bytes);
    session.send('\\x1a');`;
  return inProcess(members, body).seconds;
}

const sqlite = (...commands) => timeProcess(['sqlite3', '-bail', at('sqlite')], { input: commands.join('\n') });

function sqliteLoad() {
  rmSync(at('sqlite'), { force: true });
  const table = 'CREATE TABLE f (k TEXT, a TEXT, b TEXT, rest TEXT);';
  return sqlite(table, `.import --csv "${at('csv')}" f`, 'CREATE INDEX by_k ON f (k);').seconds;
}

function sqliteScan() {
  const query = "SELECT * FROM f WHERE a = '07' AND b < '5000';";
  const { stdout } = sqlite('.separator ""', '.timer on', `.once "${at('answer')}"`, query);
  return Number(/real ([\d.]+)/.exec(stdout)[1]);
}

function open(members) {
  const storage = openStorage(at('state', members));
  const session = new Datacomputer({ store: storage.open('bench') }).openSession();
  session.run('OPEN F; OPEN P WRITE;');
  const retrieve = (condition) => {
    const start = performance.now();
    const lines = session.run(`FOR P.R, F.R WITH ${condition} R = R END;`);
    return { lines, seconds: (performance.now() - start) / 1000 };
  };
  return { retrieve, close: () => storage.close() };
}

const hasSqlite = isInstalled('sqlite3');
if (!hasSqlite) console.log('sqlite3 is not installed, so the comparisons with it are skipped.');

/** The medians of what each of the two functions returns, over runs that alternate. */
function race(runs, first, second) {
  const pairs = Array.from({ length: runs }, (_, run) => [first(run), second?.(run)]);
  return [median(pairs.map(([a]) => a)), median(pairs.map(([, b]) => b))];
}

function compare(what, runs, ours, theirs, atLeast) {
  const [ourSeconds, theirSeconds] = race(runs, ours, hasSqlite ? theirs : undefined);
  report(`${what}: Datacomputer`, ourSeconds * 1000, 'ms');
  if (!hasSqlite) return;
  report(`${what}: SQLite`, theirSeconds * 1000, 'ms');
  report(`${what}: speed against SQLite`, theirSeconds / ourSeconds, 'x', { atLeast });
}

for (const members of [SMALL, LARGE]) makeData(members);
load(SMALL);
compare('load a million members', 3, () => load(LARGE), sqliteLoad, 0.5);

const [small, large] = [open(SMALL), open(LARGE)];
const scan = () => large.retrieve("A EQ '07' AND B LT '5000'");
compare('scan a million members', 9, () => scan().seconds, sqliteScan, 1);
if (hasSqlite && readFileSync(at('answer'), 'utf8') !== `${scan().lines.join('\n')}\n`) {
  throw new Error('the two scans disagree');
}

const keyed = (file) => (run) => {
  const { lines, seconds } = file.retrieve(`K EQ '${keyOf(run * 5)}'`);
  if (lines.length !== 100) throw new Error(`a key has ${lines.length} members`);
  return seconds;
};
const [smallSeconds, largeSeconds] = race(200, keyed(small), keyed(large));
report('100 members by key, of 100,000', smallSeconds * 1000, 'ms');
report('100 members by key, of a million', largeSeconds * 1000, 'ms');
report('100 members by key: time on a million against 100,000', largeSeconds / smallSeconds, 'x', { atMost: 1.5 });
for (const file of [small, large]) file.close();

for (const members of [SMALL, LARGE]) {
  const body = "for (const _ of session.stream('OPEN F; OPEN P WRITE; P = F;\\r\\n'));";
  const { peakMb } = inProcess(members, body, { memory: true });
  report(`peak memory, retrieving all of ${members.toLocaleString('en')} members`, peakMb, 'MB');
}
