import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shippedScenarios } from '../../../app/disk/scenarios.js';
import { parseScenario } from '../../../app/scenario/scenario.js';
import { MAPS } from '../../../sim/maps/index.js';
import { arpanet, ROOT, scratch } from '../../support/cli.js';

const text = `until: 1s
network:
  imps: [{number: 1, name: A}, {number: 2, name: B}, {number: 3, name: C}]
  lines: [{between: [A, b]}, {between: [2, C], speed: 9.6kb/s}]
hosts: {A: &same {resend: true}, B: *same}
actors:
  a: {host: A, program: traffic, to: C, bits: 800, every: 40ms}
  x.y: {host: B, script: [{note: hi}]}`;
const withSet = (...set) => parseScenario({ name: 's.yaml', text, set });

test('a setting changes, adds or removes a value, and later ones win', () => {
  expect(withSet('until=2s', 'until=3s').untilUs).toBe(3e6);
  expect(withSet('until=').untilUs).toBeUndefined();
  expect(withSet('imp.routingChecksum=false').imp.routingChecksum).toBe(false);
  expect(withSet('network.lines.1.speed=1Mb/s').map.lines.map((line) => line.bitsPerSecond)).toEqual([5e4, 1e6]);
  expect(withSet('faults.0={at: 1s, cut: [A, B]}').faults).toEqual([{ atUs: 1e6, fault: { cut: [1, 2] } }]);
  expect(withSet('actors.e={host: C, program: echo}', 'actors.a=').actors.map(({ name }) => name)).toEqual([
    'x.y',
    'e',
  ]);
  expect(withSet('actors.x.y.script.0.note=007').actors[1].steps).toMatchObject([{ text: '007', line: 8 }]);
  expect(withSet('hosts.A.resend=false').hosts.map(({ options }) => options.resend)).toEqual([false, true]);
});

test.each(Object.values(MAPS))(
  'one line of $name can be changed, and the rest stays',
  ({ name, imps, hosts, lines }) => {
    const { map } = parseScenario({ text: `network: ${name}\nactors: {}`, set: ['network.lines.1.delay=1s'] });
    expect(map).toMatchObject({ name, imps, hosts, lines: lines.with(1, { ...lines[1], delayUs: 1e6 }) });
  },
);

test.each([
  ['imp.routingCheksum=true', 'Did you mean "imp.routingChecksum"?'],
  ['routingChecksum=true', 'Did you mean "imp.routingChecksum"?'],
  ['every=1s', 'Did you mean "actors.a.every"?'],
  ['actor.a.every=1s', 'Did you mean "actors.a.every"?'],
  ['actors.b.every=1s', 'Did you mean "actors.a.every"? In "actors" there is: a, x.y.'],
  ['actors.a.evry=1s', 'Did you mean "actors.a.every"?'],
  ['network.lines.2.speed=1kb/s', 'In "network.lines" there is: 0, 1.'],
  ['network.lines[1].speed=1kb/s', 'Did you mean "network.lines.1.speed"?'],
  ['imp.version=', 'does not set "imp.version", so there is nothing to remove'],
  ['imp.verson=', 'Did you mean "imp.version"?'],
  ['until.x=1', 'has no "until.x"'],
  ['imp.reservation.x=1', 'has no "imp.reservation.x"'],
  ['__proto__.x=1', 'has no "__proto__.x"'],
  ['actors.a.every=40', 's.yaml, with actors.a.every=40: "every" must be a time with its unit'],
  ['actors.a.to=D', 's.yaml, with actors.a.to=D: the network has no host or site called "D"'],
  ['actors.a.to=[1', 'not valid YAML'],
  ['until', 'must be PATH=VALUE'],
])('%s is refused', (setting, wanted) => {
  expect(() => withSet(setting)).toThrow(wanted);
});

test('a mistake in the file is still blamed on its line', () => {
  expect(() => parseScenario({ name: 's.yaml', text: `${text}\nsed: 1`, set: ['until=2s'] })).toThrow(
    's.yaml:9:1: unknown key "sed"',
  );
});

test('IMPs go by name wherever they go by number', () => {
  const faults = (list) => parseScenario(`actors: {}\nfaults: [${list}]`).faults.map(({ fault }) => fault);
  const all = (a, b) => `{cut: [${a}, ${b}]}, {mend: [${a}, ${b}]}, {noise: {line: [${a}, ${b}], bitErrorRate: 0}},
    {crash: {imp: ${a}}}, {restart: {imp: ${a}}}, {corrupt: {imp: ${b}}}, {repair: {imp: ${b}}}`;
  expect(faults(all('UTAH', 'sri'))).toEqual(faults(all(4, 2)));
  expect(faults('{crash: {imp: UTAH-10}}')).toEqual([{ crash: { imp: 4 } }]);
  expect(() => faults('{cut: [UTAHH, SRI]}')).toThrow('has no IMP called "UTAHH". Did you mean "UTAH"?');
  expect(() => faults('{cut: [UCSB, UTAH]}')).toThrow(
    /no line between IMPs UCSB and UTAH; UCSB has lines to UCLA \(1\), SRI \(2\)/,
  );
});

test('export takes --set, but not for a recording', () => {
  const folder = scratch();
  expect(arpanet(['export', 'shout', '--set', 'title=Changed']).stdout).toContain('Changed');
  arpanet(['run', 'fig1', '--record', 'r.arpa'], { cwd: folder });
  const { status, stderr } = arpanet(['export', 'r.arpa', '--set', 'until=1s'], { cwd: folder });
  expect([status, stderr]).toEqual([2, expect.stringContaining('a recording cannot be changed')]);
});

test("list --lines numbers a map's lines as --set does", () => {
  expect(arpanet(['list', '--lines', 'arpanet-1969']).stdout).toMatch(/^3 +SRI \(IMP 2\) +UTAH \(IMP 4\) +50kb\/s/m);
  expect(arpanet(['list', '--lines', 'load']).stdout).toBe('0  WEST (IMP 1)  EAST (IMP 2)  50kb/s  1ms\n');
});

test('new --from copies a scenario with its files, and replaces nothing', () => {
  const folder = scratch();
  const run = (...args) => arpanet(args, { cwd: folder });
  expect(shippedScenarios()).toContain('stop-and-wait');
  expect(run('new', 'mine', '--from', 'stop-and-wait').status).toBe(0);
  expect(readFileSync(join(folder, 'mine.yaml'), 'utf8')).toContain(
    readFileSync(join(ROOT, 'scenarios/stop-and-wait.yaml'), 'utf8'),
  );
  expect(run('run', 'mine.yaml', '--json').stdout).toBe(run('run', 'stop-and-wait', '--json').stdout);
  expect(run('new', 'mine', '--from', 'harvard').stderr).toContain('it exists already');
  expect(run('new', 'second', '--from', 'stop-and-wait').status).toBe(0);
  writeFileSync(join(folder, 'programs/letter.txt'), 'my own');
  expect(run('new', 'third', '--from', 'stop-and-wait').stderr).toContain('a different one exists');
  expect(readFileSync(join(folder, 'programs/letter.txt'), 'utf8')).toBe('my own');
  expect(run('new', 'third', '--from', 'harvrd').stderr).toContain('Did you mean "harvard"?');
});

test('a name with two letters swapped gets the name that was meant', () => {
  const text = 'actors: {a: {host: 1, program: echo}}';
  expect(() => parseScenario({ text, set: ['faults.0={cut: [UTHA, SRI]}'] })).toThrow('Did you mean "UTAH"?');
});
