import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../../app/scenario/run.js';
import { parseScenario } from '../../app/scenario/scenario.js';
import { arpanet, ROOT } from '../support/cli.js';

const shipped = (name) => readFileSync(join(ROOT, 'scenarios', `${name}.yaml`), 'utf8');
const failing = (text) => runScenario(parseScenario(text)).failures.map(({ actor }) => actor);

test('the sharing scenario passes, and again: a run leaves nothing in the next one', () => {
  const scenario = parseScenario(shipped('cal-tss').replace('rights READ,WRITE,OWN', 'file 14, length 1000B, $&'));
  expect([runScenario(scenario).passed, runScenario(scenario).passed]).toEqual([true, true]);
  expect(failing(shipped('cal-tss'))).toEqual([]);
});

test.each([
  ['Carol holds the key of Bob', 'CAROL.DIR: {OWN.KEY: CAROL.KEY}', 'CAROL.DIR: {OWN.KEY: BOB.KEY}', 'carol'],
  ["Bob's key is published with its rights", '{object: BOB.KEY, rights: []}', 'BOB.KEY', 'carol'],
  ['Bob has another key', 'BOB.DIR: {OWN.KEY: BOB.KEY}', 'BOB.DIR: {OWN.KEY: CAROL.KEY}', 'bob'],
])('it fails if %s', (_, from, to, actor) => expect(failing(shipped('cal-tss').replace(from, to))).toEqual([actor]));

test('the EBCDIC scenario passes, and fails if its form does not supply the arrow', () => {
  expect(failing(shipped('cal-tss-ebcdic'))).toEqual([]);
  expect(failing(shipped('cal-tss-ebcdic').replace('A"^"', 'A"~"'))).toContain('terminal');
});

test('arpanet telnet 98 takes piped lines, with either arrow', () => {
  const input = 'PDATA ↑TABASE\nNEWV X\r\nMDATA ^TABASE+1 X\nPDATA X\nPDATA 9\n';
  const { status, stdout } = arpanet(['telnet', '98'], { input });
  expect(stdout.split(/\r?\n/).slice(1, -1)).toEqual([
    '00000000000000000100',
    'OK',
    'OK',
    '00000000000000000101',
    expect.stringMatching(/^ERROR: illegal in octal mode.*column 7/),
  ]);
  expect(status).toBe(0);
});

const HEAD = 'network: arpanet-1973\nactors:\n  cal:\n    host: 98\n    program: cal-tss\n    world:\n';
const WORLD = ['directories: {HOME: {}}', 'clists: {SCAN: [HOME, NULL.KEY]}', 'scanList: SCAN'];
const withWorld = (lines) => () =>
  parseScenario({ name: 'w.yaml', text: HEAD + lines.map((line) => `      ${line}\n`).join('') });

test.each([
  [['fiels: {}'], 10, 'unknown key "fiels". Did you mean "files"?'],
  [['files:', '  F:', '    words:', '      0: 1', '      9B: 2'], 14, '"9B" is not a whole number'],
  [['files:', '  F: {length: true}'], 11, 'must be a number'],
  [['variables:', '  A: 1', '  B: HOEM'], 12, 'no key, file, directory, C-list or tag is labelled HOEM'],
  [['variables:', '  A: 1152921504606846975'], 11, 'loses digits'],
  [['variables:', '  A: {object: HOME, rights: [raed]}'], 11, 'Did you mean "read"?'],
  [['tags:', '  T: {objet: HOME}'], 11, 'Did you mean "object"?'],
  [['keys:', '  - K', '  - HOME'], 7, 'already an object labelled HOME'],
  [['users:', '  ann: {host: NOWHERE}'], 11, 'has no host or site called "NOWHERE"'],
  [['users:', '  ann: {host: 1}', '  bob: {host: ucla}'], 12, 'already the user "ann"'],
  [['users:', '  ann:', '    host: 1', '    scanList: HOME'], 13, 'scan list is not a C-list'],
])('a mistake in a world gets file, line and cause: %j', (lines, line, cause) => {
  expect(withWorld([...WORLD, ...lines])).toThrow(new RegExp(`^w.yaml:${line}:`));
  expect(withWorld([...WORLD, ...lines])).toThrow(cause);
});

test('a world needs a scan list', () => expect(withWorld(WORLD.slice(0, 2))).toThrow('"scanList" is missing'));
