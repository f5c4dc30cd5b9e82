import { expect, test } from 'vitest';
import { BestRouteRouter } from '../../sim/imp/best-route-router.js';
import { filled, NEVER, sealed } from '../../sim/imp/routing.js';
import { VERSION_3050 } from '../../sim/imp/versions.js';
import { MS, SECOND } from '../../sim/index.js';
import { build, chain, ring } from './net.js';

const routesOf = (net, imp, destination) =>
  net
    .of('routesChanged', { imp })
    .flatMap(({ routes, timeUs }) => routes.map((route) => ({ ...route, timeUs })))
    .filter((route) => route.destination === destination);

function cutOffTheEnd(options) {
  const net = build(chain(14), { options, layers: ['routing'] });
  net.subnet.apply({ cut: [1, 2] });
  net.wait(40 * SECOND);
  return routesOf(net, 2, 1);
}

test.each([
  ['the default IMP', {}],
  ['version 3050 with it switched off', { version: 3050, holdDown: false }],
])('without hold-down, %s believes its own news coming back, and counts up', (_, options) => {
  const viaNext = cutOffTheEnd(options).filter(({ via }) => via === 3);
  // Each time that the news goes to IMP 3 and back, it gains two hops.
  expect(viaNext.slice(0, 4).map(({ hops }) => hops - viaNext[0].hops)).toEqual([0, 2, 4, 6]);
});

test.each([
  ['the default IMP', { holdDown: true }],
  ['version 3050', { version: 3050 }],
])('with it, %s believes no other line for 1.3 to 1.9 s, and gives up after 7.7 to 11.5', (_, options) => {
  const routes = cutOffTheEnd(options);
  expect(routes.some(({ via }) => via === 3)).toBe(false);
  const [first] = routes;
  expect(first).toMatchObject({ heldDown: true, wait: 'goingDown' });
  const heldUs = routes.find(({ heldDown }) => !heldDown).timeUs - first.timeUs;
  expect(heldUs).toBeGreaterThanOrEqual(1280 * MS);
  expect(heldUs).toBeLessThanOrEqual(1920 * MS);
  const last = routes.at(-1);
  expect(last.via).toBe(0);
  expect(last.timeUs - first.timeUs).toBeGreaterThanOrEqual(7680 * MS);
  expect(last.timeUs - first.timeUs).toBeLessThanOrEqual(11_520 * MS);
});

/** IMP 1, whose neighbours 2 and 3 are each one hop from IMP 4, with delays of 4 and 5. */
function fork() {
  const table = (delay) => sealed(filled(NEVER).with(4, 1), filled(NEVER).with(4, delay));
  const modems = [2, 3].map((neighbour) => ({ neighbour, load: 0 }));
  const context = { version: VERSION_3050, trace: { begin() {} } };
  const router = new BestRouteRouter({ number: 1, context, modems }, [1, 4]);
  router.start(
    new Map([
      [2, table(4)],
      [3, table(5)],
    ]),
  );
  return {
    offer: (from, delay, serial) => router.hear(modems[from - 2], table(delay), serial),
    via: () => router.routes[4].neighbour,
  };
}

test.each([
  [8, 3],
  [9, 2],
])('only more than 8 of delay starts it: after a rise of %d, packets go by IMP %d', (rise, wanted) => {
  const { offer, via } = fork();
  offer(2, 4 + rise, 1);
  offer(3, 5, 1);
  expect(via()).toBe(wanted);
});

test('a routing message with the serial number last seen on its line is ignored', () => {
  const { offer, via } = fork();
  offer(3, 5, 1);
  offer(3, 1, 1);
  expect(via()).toBe(2);
  offer(3, 1, 2);
  expect(via()).toBe(3);
});

test('an old offer that it passes over is in the trace', () => {
  // Whether one arrives before IMP 3 has the news depends on the phases of the two clocks.
  const ignored = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
    const net = build(chain(2), { options: { version: 3050 }, seed, layers: ['routing'] });
    net.subnet.apply({ cut: [1, 2] });
    net.wait(4 * SECOND);
    return routesOf(net, 2, 1).flatMap((route) => route.ignored ?? []);
  });
  expect([...new Set(ignored.map(({ from, hops }) => `${hops} hops from ${from}`))]).toEqual(['3 hops from 3']);
});

test("switched on alone, it leaves the default IMP's lines and timing as they are, and loses no message to a cut", () => {
  const [plain, held] = [false, true].map((holdDown) => {
    const net = build(ring(6), { options: { holdDown } });
    const [a] = [net.host(1), net.host(2)];
    for (let second = 0; second < 20; second++) net.kernel.after(second * SECOND, () => a.send({ host: 2 }, 80));
    net.kernel.after(1500 * MS, () => net.subnet.apply({ cut: [1, 2] }));
    net.kernel.runUntilIdle();
    const lines = net.of('lineState').map(({ timeUs, imp, state }) => [timeUs, imp, state]);
    return { lines, firstUs: a.got[0].atUs, replies: a.got.map(({ type }) => type) };
  });
  expect(held).toEqual({ ...plain, replies: Array(20).fill(5) });
});
