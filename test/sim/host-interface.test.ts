// Leaders are written out in hex: flags and type, host, link, id and subtype (RFC 381 section 2).
import { describe, expect, test } from 'vitest';
import { bitsOf, bytesOfHex } from '../../protocols/bits.js';
import { MS, SECOND } from '../../sim/index.js';
import { build, chain, message } from './net.js';

const AFTER_RESET = ['04000000', '04000000', '04000000', '0A000000'];

function pair() {
  const net = build(chain(1));
  return { net, a: net.host(1), b: net.host(2) };
}

describe('what an IMP replies', () => {
  test.each([
    ['a priority message, whose id is echoed', '80020530 4142', ['05020530']],
    ['a host that is not up', '00420000 00', ['07420001']],
    ['an IMP that does not exist', '00050700 00', ['07050700']],
    ["one of the IMP's fake hosts", '40020000 00', ['47020001']],
    ['less than a leader', '0002', ['01000001']],
    ['nothing at all', '', ['01000001']],
    ['type 11', '0B020000', ['01000002']],
    ['a 96-bit leader', '0F000004 00000000 00000000', ['01000002']],
    ['a NOP', '04000000', []],
    ['host going down', '02000000', []],
  ])('to %s', (_, hex, replies) => {
    const { net, a } = pair();
    a.port.send(bitsOf(bytesOfHex(hex)));
    net.kernel.runUntilIdle(SECOND);
    expect([a.hex(), net.kernel.idle]).toEqual([replies, true]);
  });

  test('8095 bits are carried, and 8096 are too long', () => {
    const { net, a, b } = pair();
    a.send({ host: 2, link: 1 }, 8064);
    a.send({ host: 2, link: 2 }, 8063);
    net.kernel.runUntilIdle();
    expect(a.hex()).toEqual(['09020101', '05020200']);
    expect(b.got.map(({ bits }) => bits.length)).toEqual([8096]);
  });
});

test.each([
  [0, '8000'],
  [3, 'F000'],
  [15, 'FFFF'],
  [16, 'FFFF8000'],
])('%d bits arrive padded, from their source and without the priority flag', (bits, text) => {
  const { net, a, b } = pair();
  a.send({ flags: 8, host: 2, link: 5, id: 3 }, bits);
  net.kernel.runUntilIdle();
  expect(b.hex()).toEqual([`00010530${text}`]);
});

test('the interface runs at 100 kb/s and is never called back from inside send', () => {
  const { net, a } = pair();
  a.send({ host: 9 }, 967);
  expect([a.got, a.port.queued]).toEqual([[], 1]);
  net.kernel.runUntilIdle();
  // 999 bits are padded to 1008, and the reply has 32.
  expect([a.got[0].atUs, a.port.queued]).toEqual([10_400, 0]);
});

test('a background message does not keep the run alive', () => {
  const { net, a, b } = pair();
  a.port.send(message({ host: 2 }, 8), true);
  expect(net.kernel.idle).toBe(true);
  net.wait(SECOND);
  expect([b.got.length, a.hex(), net.kernel.idle]).toEqual([1, ['05020000'], true]);
});

test('a host that drops its ready line is reset, and is dead until it raises it', () => {
  const { net, a, b } = pair();
  b.send({ host: 1 }, 8);
  b.port.setReady(false);
  a.send({ host: 2 }, 8);
  net.kernel.runUntilIdle();
  expect([a.hex(), b.hex()]).toEqual([['07020001'], AFTER_RESET]);
  b.port.setReady(true);
  a.send({ host: 2 }, 8);
  net.kernel.runUntilIdle();
  expect(a.hex()).toEqual(['07020001', '05020000']);
});

test('a message cut short by its host holds up no other host', () => {
  const { net, a, b } = pair();
  a.send({ host: 2 }, 8000);
  net.wait(50 * MS);
  a.port.setReady(false);
  net.host(65).send({ host: 2 }, 8);
  net.kernel.runUntilIdle();
  expect(b.got.map(({ host }) => host)).toEqual([65]);
  expect(net.kernel.nowUs).toBeLessThan(SECOND);
});

test('a host may pause, but is tardy after 30 s', () => {
  const { net, a, b } = pair();
  b.port.setTaking(false);
  a.send({ host: 2, link: 1 }, 8);
  net.wait(29 * SECOND);
  b.port.setTaking(true);
  net.kernel.runUntilIdle();
  expect(a.hex()).toEqual(['05020100']);

  const sinceUs = net.kernel.nowUs;
  b.port.setTaking(false);
  a.send({ host: 2, link: 2 }, 8);
  a.send({ host: 2, link: 3 }, 4000);
  net.kernel.runUntilIdle();
  expect(a.hex().slice(1)).toEqual(['09020200', '09020300']);
  const [down, up] = b.readyChanges;
  expect(Math.floor((down.atUs - sinceUs) / SECOND)).toBe(30);
  expect([down.up, up.up, up.atUs - down.atUs]).toEqual([false, true, 250 * MS]);
  b.port.setTaking(true);
  net.wait(SECOND);
  expect(b.hex().slice(1)).toEqual(AFTER_RESET);
});

test('a host halted for 15 s is told that there are no resources', () => {
  const { net, a, b } = pair();
  b.port.setTaking(false);
  for (const link of [1, 2, 3, 4, 5]) a.send({ host: 2, link }, 8);
  net.wait(17 * SECOND);
  expect(a.hex()).toEqual(['09020504']);
  expect(a.got[0].atUs).toBeGreaterThan(15 * SECOND);
});

test("a crash drops the IMP's ready line and what was owed; a restart resets the host", () => {
  const { net, a } = pair();
  a.send({ host: 2 }, 8);
  net.wait(2 * MS);
  net.subnet.apply({ crash: { imp: 1 } });
  a.send({ host: 2 }, 8);
  expect(net.kernel.idle).toBe(true);
  net.wait(SECOND);
  net.subnet.apply({ restart: { imp: 1 } });
  net.wait(60 * SECOND);
  expect([a.readyChanges.map(({ up }) => up), a.hex()]).toEqual([[false, true], AFTER_RESET]);
});

test('what the map lacks is refused by name', () => {
  const { net } = pair();
  expect(() => net.host(1)).toThrow('host 1 is already attached');
  expect(() => net.host(67)).toThrow('no IMP 3');
  expect(() => net.host(257)).toThrow('257 is not a host address');
  expect(() => net.subnet.apply({ cut: [1, 3] })).toThrow('no line between IMPs 1 and 3');
  expect(() => net.subnet.apply({ crash: { imp: 9 } })).toThrow('no IMP 9');
  expect(net.of('fault')).toEqual([]);
});
