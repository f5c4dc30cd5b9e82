// The figures of RFC 166 and the scenario of RFC 138: they pass, open the connections drawn, and can fail.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScenario, ScenarioRun } from '../../app/scenario/run.js';
import { parseScenario } from '../../app/scenario/scenario.js';
import { arpanet, ROOT } from '../support/cli.js';
import { collect } from '../support/network.js';

const textOf = (name) => readFileSync(join(ROOT, 'scenarios', `${name}.yaml`), 'utf8');

test('the command runs the four figures, and draws each', () => {
  const { status, stdout, stderr } = arpanet(['run', 'fig1', 'fig2', 'fig3', 'fig4']);
  expect([status, stderr]).toEqual([0, '']);
  const drawn = stdout.split('PASSED').map((figure) => new Set(figure.slice(figure.indexOf('┌')).match(/\b[CUS]C\b/g)));
  expect(drawn.map((labels) => [...labels].sort().join())).toEqual(['CC,SC,UC', 'CC', 'CC,SC,UC', 'CC,SC,UC', '']);
});

test.each([
  ['fig1', ['CC from 4', 'SC to 65 simplex', 'UC to 2 simplex', 'SC to 65', 'UC to 2']],
  ['fig2', ['CC from 6']],
  ['fig3', ['CC from 4', 'UC from 4', 'SC to 65']],
  ['fig4', ['CC from 9', 'UC to 9', 'SC to 65']],
  ['rfc138', ['CC from 7', 'UC to 2 simplex', 'UC to 2 simplex', 'SC to 65']],
])("%s passes, with the DRS's connections as in the figure", (name, expected) => {
  const run = new ScenarioRun(parseScenario(textOf(name)));
  const events = collect(run.network, 'channel');
  expect(run.finish().failures).toEqual([]);
  const latest = new Map(events.filter(({ host }) => host === 3).map((event) => [event.channel, event]));
  const connections = [...latest.values()].map(
    ({ label, caller, input, output }) =>
      `${label} ${caller ? 'to' : 'from'} ${(input ?? output).peer}${input && output ? '' : ' simplex'}`,
  );
  expect(connections.sort()).toEqual(expected.sort());
});

test.each([
  ['fig1', ': R, T, S, Q', ': R, S, T, Q'],
  ['fig1', '(,E,C,1:U(1))', '(,A,C,1:U(1))'],
  ['fig1', '(,A,C,1:U(1))', '(,A,C,2:U(1))'],
  ['fig1', '"ANDERSON  166', '"ANDERSON  167'],
  ['fig2', 'SAVE(,A,,10)', 'SAVE(,A,,11)'],
  ['fig2', '" DELETE\\r', '" DELETF\\r'],
  ['fig3', '(,E,C,1:U(1))', '(,A,C,1:U(1))'],
  ['fig3', 'C(,E,,1:F(R(0)))', 'C(,E,,1:F(R(1)))'],
  ['fig3', 'SMITH LOGGED ON', 'SMYTH LOGGED ON'],
  ['fig4', '(,A,C,1:U(1))', '(,E,C,1:U(1))'],
  ['fig4', 'AT UCLA-CCN', 'AT UCLA-CCM'],
  ['rfc138', 'CNT+1', 'CNT+2'],
  ['rfc138', '08 C1', '08 C2'],
  ['rfc138', 'dialect: rfc138', 'dialect: rfc166'],
  ['rfc138', 'rfc138, icp: rfc80', 'rfc138'],
])('%s fails if %s becomes %s', (name, before, after) => {
  expect(runScenario(parseScenario(textOf(name).replace(before, after))).passed).toBe(false);
});

const PRINTER = `
title: An ASCII user, an EBCDIC printer
network: arpanet-1971
seed: 1
until: 10min
actors:
  drs: {host: 3, program: drs}
  source:
    host: 2
    script:
      - listen: {socket: 0x101}
      - send: "HELLO"
      - close
  printer:
    host: 65
    script:
      - listen: {socket: 0x200}
      - expect: {ebcdic: "HELLO"}
      - expect: {closed: true}
  user:
    host: 4
    script:
      - note: The user calls the DRS by ICP.
      - telnet: {host: 3, socket: 1281}
      - type: |
          SMITH
          DEFFORM (TOE)
          1 C(,A,,1:F(R(0))) : (,E,C,1:U(1));
          ENDFORM (TOE)
          SIMPLEXCONNECT (2, 101, D, 41, 200, D, TOE)
      - expect: "TERMINATE"
`;

test('an ASCII user reaches an EBCDIC printer, and later if a line is cut on the way', () => {
  const whole = runScenario(parseScenario(PRINTER));
  const cut = runScenario(parseScenario(`${PRINTER}faults: [{at: 200ms, cut: [3, 2]}]`));
  for (const result of [whole, cut])
    expect(result).toMatchObject({ passed: true, actors: { printer: { receivedBytes: 5 } } });
  expect(cut.simulatedMs).toBeGreaterThan(whole.simulatedMs);
});

test.each([
  ['1971', 'AD'],
  ['"1971"', 'AD'],
  ['cp037', 'BA'],
])('the settings "socket" and "ebcdic: %s" reach the DRS', (table, code) => {
  const text = PRINTER.replace('socket: 1281', 'socket: 99')
    .replace('program: drs', `program: drs, socket: 99, ebcdic: ${table}`)
    .replace('{ebcdic: "HELLO"}', `{hex: ${code}}`)
    .replace('HELLO', '[');
  expect(runScenario(parseScenario(text)).failures).toEqual([]);
});
