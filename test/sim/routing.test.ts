import { describe, expect, test } from 'vitest';
import { initialRoutes, MAPS, MINUTE, MS, SECOND } from '../../sim/index.js';
import { build, chain, ring } from './net.js';

const path = (net, fields) => net.of('packet', { kind: 'data', repeat: false, ...fields }).map(({ to }) => to);

test('routing starts converged, on the routes that initialRoutes gives', () => {
  const map = MAPS['arpanet-1973'];
  const net = build(map);
  const hosts = map.imps.map(({ number }) => net.host(number));
  for (const { number } of map.imps) {
    hosts[0].send({ host: number }, 8);
    net.kernel.runUntilIdle();
  }
  const tables = initialRoutes(map);
  for (const { from, to, destination } of net.of('packet')) {
    expect(tables.get(from).find((route) => route.destination === destination).via).toBe(to);
  }
  expect([...net.of('routesChanged'), ...net.of('lineState')]).toEqual([]);
  // RFC 619 measured 11 hops at most in August, and 13 in December.
  expect([11, 12, 13]).toContain(Math.max(...[...tables.values()].flat().map(({ hops }) => hops)));
});

test('routing messages take 3.625% of a line (RFC 619) and keep no run alive', () => {
  const net = build(chain(1));
  net.wait(64 * SECOND);
  const bits = net.of('routingMessage', { from: 1 }).reduce((sum, event) => sum + event.bits, 0);
  expect([bits / (64 * 50_000), net.kernel.idle]).toEqual([0.03625, true]);
});

test('a packet waiting for a line that dies goes the other way, and the line is used again once mended', () => {
  const net = build(ring(3));
  const [a] = [net.host(1), net.host(2)];
  net.subnet.apply({ cut: [1, 2] });
  a.send({ host: 2 }, 8);
  net.wait(10 * SECOND);
  expect([path(net), a.hex()]).toEqual([[2, 3, 2], ['05020000']]);
  net.subnet.apply({ mend: [1, 2] });
  net.wait(5 * SECOND);
  a.send({ host: 2 }, 8);
  net.kernel.runUntilIdle();
  expect(path(net, { serial: 2 })).toEqual([2]);
  const [down, comingUp, up] = net.of('lineState', { imp: 1 });
  expect([down.state, comingUp.state, up.state]).toEqual(['down', 'comingUp', 'up']);
  expect(Math.ceil(down.timeUs / (640 * MS))).toBe(5);
  expect(comingUp.timeUs - down.timeUs).toBe(8 * 640 * MS);
  expect(up.timeUs).toBeGreaterThan(10 * SECOND + 3 * 640 * MS);
});

test('no cut that leaves a path makes an IMP seem unreachable', () => {
  const map = MAPS['arpanet-1971'];
  for (const { between } of map.lines) {
    const net = build(map, { layers: ['routing'] });
    net.subnet.apply({ cut: between });
    net.wait(20 * SECOND);
    const routes = net.of('routesChanged').flatMap((event) => event.routes);
    expect(routes.length).toBeGreaterThan(0);
    expect(routes.filter(({ via }) => via === 0)).toEqual([]);
  }
});

test('a crashed IMP is found dead within the 30 s of RFC 410, and is reached again after a restart', () => {
  const net = build(MAPS['arpanet-1973'], { layers: [] });
  const [a] = [net.host(1), net.host(31)];
  net.subnet.apply({ crash: { imp: 31 } });
  a.send({ host: 31 }, 8);
  a.send({ host: 31 }, 4000);
  net.kernel.runUntilIdle();
  expect(a.hex()).toContain('071F0000');
  expect([a.got.length, net.kernel.nowUs < 30 * SECOND]).toEqual([2, true]);
  net.subnet.apply({ restart: { imp: 31 } });
  net.wait(30 * SECOND);
  a.send({ host: 31 }, 4000);
  net.kernel.runUntilIdle();
  expect(a.hex().at(-1)).toBe('051F0000');
});

test.each([{ bitsPerSecond: 300 }, { delayUs: 3 * SECOND }])('a line with %j stays up, and comes back up', (kind) => {
  const net = build(chain(1, kind));
  net.wait(MINUTE);
  expect(net.of('lineState')).toEqual([]);
  net.subnet.apply({ restart: { imp: 1 } });
  net.wait(10 * MINUTE);
  expect(net.of('lineState', { imp: 2 }).map(({ state }) => state)).toEqual(['down', 'comingUp', 'up']);
});

describe("Harvard's bad memory (RFC 528)", () => {
  function corrupted(routingChecksum) {
    const net = build(MAPS['arpanet-1971'], { options: { routingChecksum }, layers: ['routing'] });
    const [bbn] = [net.host(5), net.host(1)];
    net.subnet.apply({ corrupt: { imp: 9 } });
    net.wait(5 * SECOND);
    bbn.send({ host: 1 }, 8);
    net.wait(5 * SECOND);
    return { net, bbn };
  }

  test('draws traffic that then goes nowhere, until it is repaired', () => {
    const { net, bbn } = corrupted(false);
    expect(net.of('routesChanged', { imp: 5 })[0].routes).toContainEqual({ destination: 1, via: 9, hops: 1 });
    expect(bbn.hex()).toEqual([]);
    net.subnet.apply({ repair: { imp: 9 } });
    net.kernel.runUntilIdle();
    expect(bbn.hex()).toEqual(['05010000']);
  });

  test('cannot keep a message unanswered for ever', () => {
    const { net, bbn } = corrupted(false);
    net.kernel.runUntilIdle(3 * MINUTE);
    expect(bbn.hex()).toEqual(['07010000']);
  });

  test('is caught by the checksum', () => {
    const { net, bbn } = corrupted(true);
    expect(new Set(net.of('routingRejected').map(({ imp, from }) => `${from}>${imp}`))).toEqual(
      new Set(['9>5', '9>15']),
    );
    expect([bbn.hex(), net.of('routesChanged')]).toEqual([['05010000'], []]);
  });
});
