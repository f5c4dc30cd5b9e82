import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Canvas, COLOURS } from '../../../app/dashboard/canvas.js';
import { mapHeight, wireMap } from '../../../app/dashboard/map/wiring.js';
import { layoutMap } from '../../../app/views/map-layout.js';
import { MAPS } from '../../../sim/maps/index.js';
import { echoOn, STEADY, watch } from './support.js';

const inspect = (user, name) => {
  for (let tries = 0; tries < 8 && !user.screen().includes(`[${name}]`); tries++) user.press('tab');
  return user.screen();
};

test.each(Object.keys(MAPS))('every site of %s is named in full at 80x24 and at 160x48', (name) => {
  const user = watch(echoOn(name));
  for (const screen of [user.screen(), user.press('m').screen(80, 24)]) {
    const words = screen.split(/[^A-Z-]+/);
    for (const site of MAPS[name].imps) expect(words).toContain(site.name);
  }
});

test.each(Object.values(MAPS))('each line of $name has a way of its own between its two labels', (map) => {
  const layout = layoutMap(map);
  for (const width of [78, 98, 158]) {
    const { labels, wires } = wireMap(map, layout, width, mapHeight(layout));
    const impAt = ({ x, y }) => labels.find((label) => label.y === y && x >= label.x && x < label.x + label.width)?.imp;
    expect(wires.map(({ cells }) => cells.flatMap((cell) => impAt(cell) ?? []))).toEqual(
      wires.map(({ between }) => between),
    );
    const used = wires.flatMap(({ cells }) => cells.slice(1, -1).map(({ x, y }) => `${x},${y}`));
    expect(new Set(used).size).toBe(used.length);
  }
});

test('a map that does not fit gives way to the path in use', () => {
  const screen = watch(echoOn('arpanet-1973', { user: 1, echo: 7 }))
    .press('right')
    .screen(80, 24);
  expect(screen).toMatch(/UCLA 1━+▶UCSD 35━+▶RAND 7/);
});

test('a packet moves along its line', () => {
  const user = watch(echoOn());
  const place = (time) => user.goTo(time).screen(80, 24).split('\n')[2].indexOf('●');
  const [first, later] = [place('3ms'), place('9ms')];
  // From Utah westwards to SRI.
  expect(later).toBeGreaterThan(user.screen(80, 24).split('\n')[2].indexOf('SRI'));
  expect(later).toBeLessThan(first);
});

test('the ICP inspector goes through its steps, with the sockets of RFC 165', () => {
  const user = watch(echoOn());
  expect(user.stepTo('RTS(U=').screen()).toMatch(/U {3}= 1000 ◀╌+ contact: asked for ╌+ L {3}= 7[\s\S]*▶ 1 Call/);
  expect(user.stepTo('STR(L=').screen()).toMatch(/◀═+ contact: link 2[\s\S]*▶ 2 Accept/);
  expect(user.stepTo('ALL(').screen()).toContain('▶ 3 Tell S');
  expect(user.stepTo('CLS(U=').screen()).toMatch(/contact: closing[\s\S]*▶ 4 Move/);
  const open = user.stepTo('user: connection open').screen();
  expect(open).toMatch(/contact: closed[\s\S]*U\+2 = 1002 ◀═+ pair.* S\+1 [\s\S]*U\+3 = 1003 ═.*▶ S [\s\S]*▶ 5 Talk/);
});

test('the event panel has the bits of a command beside its fields, and why, with the RFC', () => {
  const screen = watch(echoOn()).press('right').screen(80, 24);
  expect(screen).toMatch(/00000001 +opcode +1 RTS/);
  expect(screen).toMatch(/00000011 11101000 +my socket .*1000/);
  expect(screen).toMatch(/RFC\s+165/);
});

test('e reads the same bytes as ASCII or as EBCDIC', () => {
  const user = watch('fig3').stepTo('EBCDIC "LOGON').press('enter');
  expect(user.screen()).toMatch(/D3 D6 C7 D6 D5 .* LOGON/);
  expect(user.press('e').screen()).toMatch(/D3 D6 C7 D6 D5 .*ASCII.*<X'D3'>/);
});

test('the inspectors show a host, an IMP, a terminal and the story', () => {
  const user = watch(echoOn()).press('n');
  expect(inspect(user, 'Host')).toMatch(/1003 ▶ +UCLA-NMC \d+ +\d+ +8 +\d+ \/ \d+ +open +user/);
  expect(user.press(']').screen()).toMatch(/7 ▶ +anyone .* listening +echo/);
  expect(inspect(user, 'IMP')).toMatch(/UTAH \(IMP 4\)[\s\S]*via SRI +SRI:1 .*UCLA:2/);
  expect(inspect(user, 'Terminal')).toMatch(/> ONE.*\n.*< ONE/);
  expect(inspect(user, 'Notes')).toMatch(/0\.000 {2}First note\..*\n.*\d {2}Second note\./);
});

test('the form inspector marks the term and moves both pointers', () => {
  const user = watch('fig3').stepTo('"LOGON SMITH"').press('6').stepTo('emitted E"O"');
  const lines = user.screen().split('\n');
  const at = lines.findIndex((line) => line.includes('^^^'));
  expect(lines[at - 1].slice(lines[at].indexOf('^'), lines[at].lastIndexOf('^') + 1)).toBe('(,E,C,1:U(1))');
  expect(lines[at - 2]).toMatch(/TOE .*input pointer 2 +output pointer 2/);
});

test('routing is hidden until asked for, and a filter leaves one host or connection', () => {
  const user = watch('fig3').press('end');
  const events = () => user.cursor.timeline.rows.map(({ event }) => event).filter(({ layer }) => layer !== 'narration');
  expect(events().some(({ layer }) => layer === 'routing')).toBe(false);
  user.press('5');
  expect(events().some(({ layer }) => layer === 'routing')).toBe(true);
  const ladder = () => user.screen(80, 120).replace(/─ Event[\s\S]*/, '');
  user.press('5', 'f', ...'host UCLA', 'enter');
  expect(ladder()).toContain('SC:');
  expect(ladder()).not.toContain('CC:');
  user.press('f', ...'(UC)', 'enter');
  expect(ladder()).toContain('UC:');
  expect(ladder()).not.toMatch(/SC:|DEFFORM/);
  user.press('f', 'enter');
  expect(ladder()).toMatch(/CC:[\s\S]*SC:/);
});

test('controls and braces in titles, notes and data are text', () => {
  const text = echoOn()
    .replace('title: Echo', 'title: "{a,b}\\e]0;x\\a"')
    .replace('First note.', '"{bold}\\e[2J\\u009b"')
    .replace('type: ONE', 'send: "{/}\\e[H\\0ONE"');
  const screen = watch(text).press('end').screen();
  expect(screen).not.toMatch(/[^\n\P{Cc}]/u);
  for (const shown of ['{a,b}<ESC>]0;x<BEL>', '{bold}<ESC>[2J', '> {/}<ESC>[H<NUL>ONE'])
    expect(screen).toContain(shown);
});

test('a wide character takes two cells and is never cut in half', () => {
  const canvas = Canvas.blank(6, 1);
  canvas.put(0, 0, '日本語です');
  expect(canvas.cells[0].map(({ char }) => char)).toEqual(['日', '', '本', '', '…', ' ']);
});

test('every colour stands out from white and from near black', () => {
  const linear = (value) => (value <= 10 ? value / 3294 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  for (const code of Object.values(COLOURS)) {
    const cube = [36, 6, 1].map((by) => [0, 95, 135, 175, 215, 255][Math.floor((code - 16) / by) % 6]);
    const [red, green, blue] = (code >= 232 ? Array(3).fill(8 + 10 * (code - 232)) : cube).map(linear);
    const luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    expect(Math.min(1.05 / luminance, luminance / (linear(0x1e) + 0.05))).toBeGreaterThanOrEqual(3.5);
  }
});

test('any keys at any size give a whole frame with no stray words', () => {
  const keys = [
    ...' +-nNgcCb123456df[]jkexzm?5',
    'enter',
    'enter',
    'escape',
    'tab',
    'left',
    'right',
    'pagedown',
    'pagedown',
    'end',
    'home',
  ];
  const scenarios = fc.constantFrom('fig2', 'fig3', 'lockup', echoOn('arpanet-1973'), STEADY.replace('60s', '3s'));
  const step = fc.tuple(fc.constantFrom(...keys), fc.integer({ min: 40, max: 200 }), fc.integer({ min: 10, max: 60 }));
  fc.assert(
    fc.property(scenarios, fc.array(step, { minLength: 30, maxLength: 40 }), (scenario, steps) => {
      const user = watch(scenario);
      for (const [key, width, height] of steps) {
        const canvas = user.press(key).wait(80).dashboard.frame(width, height);
        expect(canvas.cells.map(({ length }) => length)).toEqual(Array(height).fill(width));
        expect(canvas.toString()).not.toMatch(/undefined|NaN|\[object/);
      }
    }),
    { seed: 1, numRuns: 12 },
  );
});

test('names that would be cut to look alike give way to numbers', () => {
  const imps = Array.from({ length: 9 }, (_, at) => ({ number: at + 1, name: `LABORATORY-${at}`, x: at / 8, y: 0 }));
  const { labels } = wireMap({ lines: [] }, { rows: 1, imps }, 78, 1);
  expect(labels.map(({ text }) => text).join('')).toBe('123456789');
});

test('the hosts stay at the ends of the ladder while a first packet makes its way between them', () => {
  const user = watch(echoOn('arpanet-1971', { user: 6 })).press('4', 'right', 'right');
  const heads = () => /^ +(user .*?echo)/m.exec(user.screen())?.[1].split(/ +/);
  expect(heads()).toEqual(['user', 'MIT', 'ILLINOIS', 'echo']);
  user.press('right', 'right');
  expect(heads()).toEqual(['user', 'MIT', 'ILLINOIS', 'UTAH', 'SRI', 'echo']);
});
