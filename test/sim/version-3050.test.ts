// Version 3050 beside what BBN's program does when it is run. The ranges are those of docs/subnet.md.
import { describe, expect, test } from 'vitest';
import { LeaderFlag, MessageType } from '../../protocols/leader.js';
import { initialRoutes } from '../../sim/imp/routing.js';
import { MAPS, MINUTE, MS, SECOND } from '../../sim/index.js';
import { build, chain, mapOf, ring } from './net.js';

const net3050 = (map, { options = {}, ...rest } = {}) =>
  build(map, { options: { version: 3050, ...options }, ...rest });
const replies = (host) =>
  host.got.filter(({ type }) => [5, 7, 9].includes(type)).map(({ type, subtype }) => `${type}/${subtype}`);
const secondsOf = (event, sinceUs = 0) => (event.timeUs - sinceUs) / SECOND;
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const expectWithin = (value, least, most) => {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(most);
};
const routeChange = (net, imp, destination, holds) =>
  net.of('routesChanged', { imp }).find(({ routes }) => routes.some((r) => r.destination === destination && holds(r)));
const ALL_50_KB = {
  ...MAPS['arpanet-1973'],
  lines: MAPS['arpanet-1973'].lines.map((line) => ({ ...line, bitsPerSecond: 50_000 })),
};

describe('lines', () => {
  // The moment of the fault within the line's period moves each time by up to a period, so it is tried at four.
  test.each([
    [230_400, 128, [0.65, 0.75], [37.5, 38.7]],
    [50_000, 640, [3.0, 3.6], [38, 39]],
    [9600, 3200, [16, 18], [40, 42]],
  ])('one of %d b/s goes down and comes up in time', (bitsPerSecond, periodMs, down, up) => {
    const times = [0, 1, 2, 3].map((quarter) => {
      const net = net3050(chain(1, { bitsPerSecond }));
      const cutUs = 6400 * MS + ((quarter + 0.5) * periodMs * MS) / 4;
      const mendUs = cutUs + 80 * periodMs * MS;
      net.kernel.after(cutUs, () => net.subnet.apply({ cut: [1, 2] }));
      net.kernel.after(mendUs, () => net.subnet.apply({ mend: [1, 2] }));
      net.wait(mendUs + 45 * SECOND);
      const states = net.of('lineState', { imp: 1 });
      expect(states.map(({ state }) => state)).toEqual(['down', 'comingUp', 'up']);
      expect(states[1].timeUs - states[0].timeUs).toBe(10 * periodMs * MS);
      return [secondsOf(states[0], cutUs), secondsOf(states[2], mendUs)];
    });
    for (const [column, [least, most]] of [down, up].entries()) {
      const seconds = times.map((pair) => pair[column]);
      expectWithin(mean(seconds), least, most);
      for (const each of seconds) expectWithin(each, least - periodMs / 2000, most + periodMs / 2000);
    }
  });

  test('one of 5 kb/s has a period of 6.4 s, and a count of 7 to come up', () => {
    const net = net3050(chain(1, { bitsPerSecond: 5000 }), { layers: ['routing'] });
    net.subnet.apply({ cut: [1, 2] });
    net.wait(110 * SECOND);
    net.subnet.apply({ mend: [1, 2] });
    net.wait(MINUTE);
    const [down, trial, up] = net.of('lineState', { imp: 1 }).map((event) => secondsOf(event));
    // A run starts with an answer in hand. After a mend, one period may pass before hellos are answered.
    expect(down).toBeCloseTo(6 * 6.4);
    expect(trial - down).toBeCloseTo(10 * 6.4);
    expectWithin(up - 110, 7 * 6.4, 8 * 6.4);
  });

  test('routing avoids a line at the second period without an answer, three before it is down', () => {
    const net = net3050(chain(1), { layers: ['routing'] });
    net.wait(SECOND);
    net.subnet.apply({ cut: [1, 2] });
    net.wait(5 * SECOND);
    const avoided = routeChange(net, 1, 2, ({ wait }) => wait === 'goingDown');
    expect(net.of('lineState', { imp: 1 })[0].timeUs - avoided.timeUs).toBe(3 * 640 * MS);
  });

  test('while a line comes up, a period without an answer is lost and adds one more', () => {
    const periodUs = 640 * MS;
    const upUs = (lostPeriods) => {
      const net = net3050(chain(1), { layers: ['routing'] });
      const at = (periods, fault) => net.kernel.after(periods * periodUs, () => net.subnet.apply(fault));
      at(0, { cut: [1, 2] });
      at(20, { mend: [1, 2] });
      // Between the last frames of one period and the first of the next.
      at(40.125, { cut: [1, 2] });
      at(40.125 + lostPeriods, { mend: [1, 2] });
      net.wait(100 * periodUs);
      return net.of('lineState', { imp: 1, state: 'up' })[0].timeUs;
    };
    expect(upUs(5) - upUs(2)).toBe(2 * 3 * periodUs);
  });

  test('a hello must be answered: hearing frames is not enough', () => {
    // IMP 2 takes none of IMP 1's routing messages, so it never says I-heard-you, though both go on sending.
    const states = ['default', 3050].map((version) => {
      const net = build(chain(1), { options: { version } });
      net.subnet.apply({ corrupt: { imp: 1 } });
      net.wait(5 * SECOND);
      return net.of('lineState').map(({ imp, state }) => `${imp} ${state}`);
    });
    expect(states).toEqual([[], ['1 down']]);
  });

  test('a packet caught on a dead line waits out its 6.4 s of silence', () => {
    const net = net3050(ring(3));
    const [a, b] = [net.host(1), net.host(2)];
    net.subnet.apply({ cut: [1, 2] });
    a.send({ host: 2 }, 80);
    net.kernel.runUntilIdle();
    const [down] = net.of('lineState', { imp: 1, state: 'down' });
    expectWithin(b.got[0].atUs - down.timeUs, 6400 * MS, 6450 * MS);
    expect(replies(a)).toEqual(['5/0']);
  });

  test('an idle line carries five routing messages in 640 ms, each behind a null packet: 20.5% of it', () => {
    const net = net3050(chain(1));
    net.wait(64_100 * MS);
    const frames = net.events.filter(({ from }) => from === 1).map(({ type, bits }) => `${type} ${bits}`);
    expect(frames).toEqual(Array(500).fill(['nullPacket 152', 'routingMessage 1160']).flat());
    expect(net.subnet.lineUse[0].busyUs / (64 * SECOND)).toBeCloseTo(0.205, 3);
    expect(net.of('nullPacket', { from: 1, heardYou: true }).length).toBe(99);
  });

  test('a full line carries one', () => {
    const net = net3050(chain(1));
    const [a] = [net.host(1), net.host(2)];
    for (let count = 0; count < 100; count++) a.send({ host: 2 }, 8000);
    net.wait(3200 * MS);
    const before = net.of('routingMessage', { from: 1 }).length;
    net.wait(6400 * MS);
    expect(net.of('routingMessage', { from: 1 }).length - before).toBe(10);
  });

  test('a line holds eight packets, sent or not, and each adds 1 to its cost', () => {
    const net = net3050(
      mapOf([
        [1, 2],
        [2, 3, { bitsPerSecond: 9600 }],
      ]),
    );
    const [a] = [net.host(1), net.host(3)];
    for (let count = 0; count < 8; count++) a.send({ host: 3 }, 8000);
    let most = 0;
    while (net.kernel.step(10 * SECOND)) most = Math.max(most, net.subnet.usage(2).storeAndForward);
    // Eight for the slow line, and perhaps a reply on its way back.
    expectWithin(most, 8, 9);
    expect(net.of('packetDropped', { imp: 2, reason: 'noBuffer' }).length).toBeGreaterThan(0);
    const delays = net.of('routingMessage', { from: 2 }).map(({ entries }) => entries[2 * 3 + 1]);
    expect(Math.max(...delays)).toBe(4 + 8);
  });

  test('the buffers in use stay below their limit, and none is kept for an idle line', () => {
    const lines = [
      [1, 2],
      [2, 3, { bitsPerSecond: 9600 }],
      [2, 4],
      [2, 6],
    ];
    const net = net3050(mapOf(lines), { options: { storeAndForwardBuffers: 6 }, layers: [] });
    net.host(3);
    net.host(1).send({ host: 3 }, 8000);
    let most = 0;
    while (net.kernel.step(5 * SECOND)) most = Math.max(most, net.subnet.usage(2).storeAndForward);
    expect(most).toBe(5);
  });

  test('even on a slow line a packet is repeated after 125 ms', () => {
    const net = net3050(chain(1, { bitsPerSecond: 9600 }));
    net.subnet.apply({ cut: [1, 2] });
    net.host(1).send({ host: 2 }, 8);
    net.wait(300 * MS);
    const [first, second] = net.of('packet');
    expect(secondsOf(second, first.timeUs)).toBeCloseTo(first.bits / 9600 + 0.125, 4);
  });

  test('a packet is forwarded in 0.65 ms', () => {
    const net = net3050(chain(2));
    net.host(1).send({ host: 3 }, 80);
    net.wait(100 * MS);
    const [first, second] = net.of('packet', { kind: 'data' });
    expect(second.timeUs - first.timeUs).toBe(first.bits * 20 + 1000 + 650);
  });

  test('200 repeats of a packet kill the line', () => {
    const net = net3050(chain(1), { options: { reservation: false, reassemblyBuffers: 9 } });
    const [a, b, c] = [net.host(1), net.host(2), net.host(66)];
    // Nine packets fill IMP 2, and its hosts take them one after another so slowly that it stays full.
    net.subnet.setHostDelay(2, 10 * MINUTE);
    c.send({ host: 2 }, 8000);
    c.send({ host: 2 }, 80);
    net.wait(SECOND);
    a.send({ host: 2 }, 80);
    net.wait(34 * SECOND);
    const [down] = net.of('lineState', { imp: 1 });
    expect(net.of('packet', { repeat: true }).length).toBe(200);
    expect([down.state, down.killedBy, b.got.length]).toEqual(['down', 'repeats', 0]);
  });
});

describe('IMPs that die and return', () => {
  test.each([1, 2, 3])('IMP 12 of the 1973 map is known dead after 11 to 18 s on average (seed %d)', (seed) => {
    const net = net3050(ALL_50_KB, { seed, layers: ['routing'] });
    net.wait(seed * SECOND);
    net.subnet.apply({ crash: { imp: 12 } });
    net.wait(20 * SECOND);
    const seconds = ALL_50_KB.imps
      .filter(({ number }) => number !== 12)
      .map(({ number }) =>
        secondsOf(
          routeChange(net, number, 12, ({ via }) => via === 0),
          seed * SECOND,
        ),
      );
    // The rule allows from 1.1 s, to miss two answers, + 7.7 s of going down.
    expectWithin(Math.min(...seconds), 8.8, 14);
    expectWithin(mean(seconds), 11, 18);
    expectWithin(Math.max(...seconds), 11, 19);
  });

  test('hold-down can end before bad news has crossed a slow line, and the old news is then believed', () => {
    // IMP 3 reaches IMP 1 only through IMP 2, so any route that it offers after the crash is false.
    const runsMisled = (bitsPerSecond, delayUs) =>
      [1, 2, 3, 4, 5, 6, 7, 8].filter((seed) => {
        const far = [2, 3, { bitsPerSecond, delayUs }];
        const net = net3050(mapOf([[1, 2], far]), { seed, layers: ['routing'] });
        net.wait(seed * 400 * MS);
        net.subnet.apply({ crash: { imp: 1 } });
        net.wait(10 * SECOND);
        return routeChange(net, 2, 1, ({ via, hops }) => via === 3 && hops === 3);
      }).length;
    expect(runsMisled(50_000, MS)).toBe(0);
    expect(runsMisled(9600, 250 * MS)).toBeGreaterThan(0);
  });

  test('after the cut from 7 to 35 no IMP is declared dead, and within 8 s every route works', () => {
    const net = net3050(ALL_50_KB, { layers: ['routing'] });
    net.subnet.apply({ cut: [7, 35] });
    net.wait(20 * SECOND);
    const changes = net
      .of('routesChanged')
      .flatMap(({ routes, timeUs }) => routes.map((route) => ({ ...route, timeUs })));
    expect(changes.filter(({ via }) => via === 0)).toEqual([]);
    expect(changes.some(({ wait }) => wait === 'goingDown')).toBe(true);

    const next = new Map();
    const learn = (imp, routes) => {
      for (const { destination, via } of routes) next.set(`${imp} ${destination}`, via);
    };
    const arrives = (from, to) => {
      for (let [at, left] = [from, ALL_50_KB.imps.length]; left > 0; left--) {
        if (at === to) return true;
        const via = next.get(`${at} ${to}`);
        if ([7, 35].every((end) => end === at || end === via)) return false;
        at = via;
      }
      return false;
    };
    const numbers = ALL_50_KB.imps.map(({ number }) => number);
    const broken = () => numbers.flatMap((from) => numbers.filter((to) => !arrives(from, to))).length;
    for (const [imp, routes] of initialRoutes(ALL_50_KB)) learn(imp, routes);
    expect(broken()).toBeGreaterThan(0);
    for (const { imp, routes, timeUs } of net.of('routesChanged')) if (timeUs <= 8 * SECOND) learn(imp, routes);
    expect(broken()).toBe(0);
  });

  test('an IMP 22 hops away is out of reach', () => {
    const net = net3050(chain(22), { layers: ['message'] });
    const a = net.host(1);
    for (const far of [22, 23]) {
      net.host(far);
      a.send({ host: far });
      net.kernel.runUntilIdle();
    }
    expect(replies(a)).toEqual(['5/0', '7/0']);
  });

  test('a restarted IMP: lines after 51 to 54 s, hosts after 86 to 89, and 7/0 for 35 to 40 s after it is found', () => {
    const net = net3050(
      mapOf([
        [1, 2],
        [2, 5],
      ]),
      { layers: ['message', 'routing'] },
    );
    const [a, b] = [net.host(1), net.host(2)];
    net.subnet.apply({ restart: { imp: 1 } });
    net.wait(70 * SECOND);
    b.send({ host: 1 });
    net.wait(30 * SECOND);
    b.send({ host: 1 });
    net.wait(SECOND);
    expect(replies(b)).toEqual(['7/0', '5/0']);
    expectWithin(secondsOf(net.of('lineState', { imp: 1, state: 'up' })[0]), 51, 54);
    expectWithin(a.readyChanges[1].atUs / SECOND, 86, 89);
    const found = routeChange(net, 2, 1, ({ wait }) => wait === 'comingUp');
    const open = net.of('routesChanged', { imp: 2 }).findLast(({ routes }) => routes.some((r) => r.destination === 1));
    expectWithin(secondsOf(open, found.timeUs), 34.5, 40.4);
  });

  test("a restarted IMP holds its hosts off while the control centre's IMP is coming up, and then reports at once", () => {
    const net = net3050(mapOf([[1, 5]]), { layers: ['routing'] });
    const [a, centre] = [net.host(1), net.host(5)];
    net.subnet.apply({ restart: { imp: 1 } });
    // The line comes up 38 s after its mend, so the wait of 35 to 40 s ends between the reports at 105 and 157 s.
    net.subnet.apply({ cut: [1, 5] });
    net.wait(40 * SECOND);
    net.subnet.apply({ mend: [1, 5] });
    net.wait(100 * SECOND);
    const found = routeChange(net, 1, 5, ({ wait }) => wait === 'comingUp');
    const readyUs = a.readyChanges[1].atUs;
    expectWithin((readyUs - found.timeUs) / SECOND, 34.5, 40.4);
    const reports = centre.got.filter(({ host }) => host === 193);
    expect(reports.map(({ atUs }) => Math.floor((atUs - readyUs) / SECOND))).toEqual([0, 0]);
  });

  test('a transmission from an IMP that is coming up ends the wait', () => {
    const net = net3050(chain(1), { seed: 2 });
    const [a, b] = [net.host(1), net.host(2)];
    net.subnet.apply({ cut: [1, 2] });
    net.wait(20 * SECOND);
    net.subnet.apply({ mend: [1, 2] });
    const opened = (imp) => routeChange(net, imp, 3 - imp, ({ via, wait, heldDown }) => via && !wait && !heldDown);
    net.wait(50 * SECOND);
    net.events.length = 0;
    while (!opened(1) && !opened(2)) net.wait(10 * MS);
    const [early, late, lateImp] = opened(1) ? [a, b, 2] : [b, a, 1];
    expect(opened(lateImp)).toBeUndefined();
    early.send({ host: lateImp });
    net.kernel.runUntilIdle();
    late.send({ host: 3 - lateImp });
    net.kernel.runUntilIdle();
    expect(replies(late)).toEqual(['5/0']);
    expect(opened(lateImp).cause).toBe(net.of('packet', { kind: 'data' })[0].id);
  });
});

describe('from source to destination', () => {
  test('REQ(8) and the give-back take numbers, are answered, and have 152 bits', () => {
    const net = net3050(chain(1));
    const [a] = [net.host(1), net.host(2)];
    a.send({ host: 2 }, 1500);
    net.wait(SECOND);
    const packets = net.of('packet').map(({ kind, header, bits }) => [kind, header[1] >> 8, bits]);
    expect(packets).toEqual([
      ['request', 0, 152],
      ['allocate', 0, 152],
      ['data', 1, 168 + 1008],
      ['data', 1, 168 + 496],
      ['rfnm', 1, 152],
      ['giveBack', 2, 152],
      ['rfnm', 2, 152],
    ]);
    expect(net.subnet.usage(2).reassembly).toBe(0);
  });

  test('a REQ(8) waits its turn on a line, where that of the default IMP goes ahead', () => {
    const place = (version) => {
      const net = build(chain(1, { bitsPerSecond: 9600 }), { options: { version } });
      const [a] = [net.host(1), net.host(2)];
      for (const bits of [900, 900, 900, 2000]) a.send({ host: 2 }, bits);
      net.wait(SECOND);
      return net.of('packet', { from: 1, repeat: false }).findIndex(({ kind }) => kind === 'request');
    };
    expect([place('default'), place(3050)]).toEqual([1, 3]);
  });

  test('9/4 comes after 11.5 s without a message number; the source asks after 35 to 52 s, and never gives up', () => {
    const net = net3050(chain(1), { layers: ['packet'] });
    const [a] = [net.host(1), net.host(2)];
    net.subnet.setHostDelay(2, 10 * MINUTE);
    for (let count = 0; count < 5; count++) a.send({ host: 2 });
    net.wait(5 * MINUTE);
    expect(replies(a)).toEqual(['9/4']);
    expectWithin(a.got[0].atUs / SECOND, 11.5, 12.2);
    const queries = net.of('packet', { kind: 'query', serial: 1, repeat: false });
    expect(queries.length).toBeGreaterThan(4);
    for (const [at, query] of queries.entries()) expectWithin(secondsOf(query, queries[at - 1]?.timeUs), 34.5, 52.5);
  });

  test('the wait for an allocation has no limit', () => {
    const net = net3050(chain(1), { options: { reassemblyBuffers: 9 }, layers: [] });
    const [a, , c] = [net.host(1), net.host(2), net.host(66)];
    net.subnet.setHostDelay(2, 20 * SECOND);
    c.send({ host: 2 }, 2000);
    net.wait(SECOND);
    a.send({ host: 2 }, 2000);
    net.kernel.runUntilIdle();
    expect(replies(a)).toEqual(['5/0']);
  });
});

describe('hosts', () => {
  const pair = () => {
    const net = net3050(chain(1));
    const [a, b] = [net.host(1), net.host(2)];
    const probe = () => {
      a.send({ host: 2 });
      net.kernel.runUntilIdle();
      return replies(a).at(-1);
    };
    return { net, a, b, probe };
  };

  test('a tardy one has its ready line dropped for 640 ms, and is dead until it sends', () => {
    const { net, b, probe } = pair();
    b.port.setTaking(false);
    expect(probe()).toBe('9/0');
    expect(b.readyChanges[1].atUs - b.readyChanges[0].atUs).toBe(640 * MS);
    b.port.setTaking(true);
    expect(probe()).toBe('7/1');
    b.send({ type: MessageType.nop });
    net.kernel.runUntilIdle();
    expect(probe()).toBe('5/0');
  });

  test('so is one that says it is going down', () => {
    const { b, probe } = pair();
    b.send({ type: MessageType.goingDown });
    expect(probe()).toBe('7/1');
    b.send({ type: MessageType.nop });
    expect(probe()).toBe('5/0');
  });

  test('what is queued for one whose ready line drops gets 9/0', () => {
    const { net, b, probe } = pair();
    b.port.setTaking(false);
    net.kernel.background(SECOND, () => b.port.setReady(false));
    expect([probe(), probe()]).toEqual(['9/0', '7/1']);
  });

  test('fake host 3 takes anything and discards it', () => {
    const { net, a } = pair();
    const real = net.host(194);
    for (const [host, bits] of [
      [194, 80],
      [194, 8000],
      [66, 80],
    ])
      a.send({ flags: LeaderFlag.forImp, host }, bits);
    net.wait(2 * SECOND);
    expect(replies(a)).toEqual(['5/0', '5/0', '7/1']);
    expect([real.got.length, net.subnet.usage(2).reassembly]).toEqual([0, 0]);
  });

  test('every 52.4 s each IMP sends host 5 reports of 34 and 55 words, which keep no run alive', () => {
    const net = net3050(mapOf([[1, 5]]), { layers: [] });
    const centre = net.host(5);
    net.wait(110 * SECOND);
    const from1 = centre.got.filter(({ host }) => host === 193);
    expect(from1.map(({ atUs, bits, flags }) => [Math.floor(atUs / 400 / MS), bits.length / 16, flags])).toEqual(
      [131, 262].flatMap((time) => [34, 55].map((words) => [time, words, LeaderFlag.forImp])),
    );
    expect([centre.got.length, net.kernel.idle]).toEqual([8, true]);
    // The figures are of what hosts send.
    expect(net.subnet.stats).toMatchObject({ messages: 0, packetHops: 0 });
  });
});

test('an unknown version is refused', () => {
  expect(() => build(chain(1), { options: { version: 3051 } })).toThrow('there is no IMP version 3051');
});
