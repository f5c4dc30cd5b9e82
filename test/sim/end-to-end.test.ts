import { describe, expect, test } from 'vitest';
import { MINUTE, MS, SECOND } from '../../sim/index.js';
import { build, chain, mapOf, ring } from './net.js';

const PRIORITY = 8;
const kinds = (net, fields) => net.of('packet', { repeat: false, ...fields }).map(({ kind }) => kind);
const links = (host) => host.got.map(({ link }) => link);

function ends(hops, setup = {}) {
  const net = build(chain(hops), setup);
  return { net, a: net.host(1), b: net.host(hops + 1) };
}

describe('a line', () => {
  test('the round trip is the sum of its parts', () => {
    const { net, a } = ends(3);
    a.send({ host: 4 }, 800);
    net.kernel.runUntilIdle();
    // Each hop: 816 + 168 bits out and 168 back at 20 us, and twice 1 ms of line and 0.35 ms of IMP. The host takes 848
    // bits at 10 us. The RFNM waits for no acknowledgement, as each has long been sent.
    const roundTripUs = 3 * ((984 + 168) * 20 + 2 * 1350) + 8480;
    expect(net.subnet.stats).toEqual({
      messages: 1,
      packetHops: 3,
      retransmissions: 0,
      meanRoundTripMs: roundTripUs / MS,
    });
  });

  test.each([
    [1007, [1176]],
    [1008, [1176, 184]],
    [8063, Array(8).fill(1176)],
  ])('%d bits make packets of %j (RFC 635)', (bits, sizes) => {
    const { net, a } = ends(1);
    a.send({ host: 2 }, bits);
    net.kernel.runUntilIdle();
    expect(net.of('packet', { kind: 'data' }).map((packet) => packet.bits)).toEqual(sizes);
  });

  test('a packet whose acknowledgement is lost is repeated after 125 ms, and the copy dropped', () => {
    const { net, a, b } = ends(1);
    a.send({ host: 2 }, 800);
    net.wait(30 * MS);
    net.subnet.apply({ cut: [1, 2] });
    net.wait(50 * MS);
    net.subnet.apply({ mend: [2, 1] });
    net.wait(SECOND);
    const [first, second] = net.of('packet', { kind: 'data' });
    expect([second.repeat, second.timeUs - first.timeUs, second.cause]).toEqual([true, 984 * 20 + 125 * MS, first.id]);
    expect(net.of('packetDropped', { kind: 'data' }).map(({ reason }) => reason)).toEqual(['duplicate']);
    expect([b.got.length, a.hex(), net.subnet.stats.packetHops]).toEqual([1, ['05020000'], 1]);
  });

  test('eight packets can be unacknowledged, and a satellite line does not repeat them early', () => {
    const net = build(chain(1, { delayUs: 250 * MS }), { options: { reservation: false } });
    const [a] = [net.host(1), net.host(2)];
    a.send({ host: 2 }, 8063);
    a.send({ host: 2 }, 8063);
    net.wait(500 * MS);
    expect(net.of('packet', { from: 1 }).map(({ channel }) => channel)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    net.kernel.runUntilIdle();
    expect(net.subnet.stats).toMatchObject({ packetHops: 16, retransmissions: 0 });
  });

  test('noise spoils packets at the rate that their length predicts, and none is lost', () => {
    const { net, a, b } = ends(1);
    net.subnet.apply({ noise: { line: [1, 2], bitErrorRate: 1e-4 } });
    for (let i = 0; i < 250; i++) a.send({ host: 2, link: i }, 8063);
    net.kernel.runUntilIdle();
    expect(links(b)).toEqual([...Array(250).keys()]);
    const spoilt =
      net.of('packetDropped', { kind: 'data', reason: 'noise' }).length / net.of('packet', { kind: 'data' }).length;
    expect(Math.abs(spoilt - (1 - (1 - 1e-4) ** 1176))).toBeLessThan(0.02);
  });

  test('a full IMP refuses packets, which are repeated', () => {
    const net = build(
      mapOf([
        [1, 2],
        [2, 3, { bitsPerSecond: 9600 }],
      ]),
      { options: { storeAndForwardBuffers: 4 } },
    );
    const [a, b] = [net.host(1), net.host(3)];
    a.send({ host: 3 }, 8063);
    net.kernel.runUntilIdle();
    expect(net.of('packetDropped', { imp: 2, reason: 'noBuffer' }).length).toBeGreaterThan(0);
    expect(b.got.length).toBe(1);
  });
});

describe('source and destination (RFC 442)', () => {
  test('four messages may be unanswered between two IMPs, whichever hosts send them', () => {
    const { net, a, b } = ends(1);
    b.port.setTaking(false);
    for (const host of [a, net.host(65)]) for (const link of [1, 2, 3]) host.send({ host: 2, link }, 8);
    net.wait(SECOND);
    expect(kinds(net)).toEqual(Array(4).fill('data'));
    b.port.setTaking(true);
    net.kernel.runUntilIdle();
    expect(b.got.length).toBe(6);
  });

  test('space is asked for once, rides on each RFNM, and is given back after 125 ms', () => {
    const net = build(chain(1));
    net.host(2);
    const a = net.host(1, ({ link }) => link === 0 && a.send({ host: 2, link: 1 }, 1500));
    a.send({ host: 2 }, 1500);
    net.wait(SECOND);
    expect(kinds(net)).toEqual(['request', 'allocate', 'data', 'data', 'rfnm', 'data', 'data', 'rfnm', 'giveBack']);
    const [rfnm, giveBack] = net.of('packet').slice(-2);
    expect([rfnm.allocation, giveBack.timeUs - rfnm.arrivesUs]).toEqual([8, 125 * MS]);
    expect(net.subnet.usage(2).reassembly).toBe(0);
  });

  test('a RFNM goes without an allocation after a second', () => {
    const { net, a } = ends(1, { options: { reassemblyBuffers: 10 } });
    net.host(66).port.setTaking(false);
    a.send({ host: 2 }, 1500);
    net.wait(25 * MS);
    for (const link of [1, 2]) a.send({ host: 66, link }, 8);
    net.wait(2 * SECOND);
    const [rfnm] = net.of('packet', { kind: 'rfnm' });
    expect([rfnm.allocation, Math.floor(rfnm.timeUs / (100 * MS))]).toEqual([0, 10]);
  });

  test('the space of a source that has crashed is freed after 2 minutes', () => {
    const { net, a } = ends(1);
    a.send({ host: 2 }, 1500);
    net.wait(17 * MS);
    net.subnet.apply({ crash: { imp: 1 } });
    net.wait(119 * SECOND);
    expect(net.subnet.usage(2).reassembly).toBe(8);
    net.wait(2 * SECOND);
    expect(net.subnet.usage(2).reassembly).toBe(0);
  });

  /** The first message is lost on the line and repeated, so that the others get there before it. */
  function overtaken(flags) {
    const { net, a, b } = ends(1);
    net.subnet.apply({ cut: [1, 2] });
    a.send({ host: 2, link: 11 }, 8);
    net.wait(MS);
    net.subnet.apply({ mend: [1, 2] });
    for (const [i, flag] of flags.entries()) a.send({ flags: flag, host: 2, link: 12 + i }, 8);
    net.kernel.runUntilIdle();
    return { net, b };
  }

  test('a single packet out of order is thrown away and asked for again (RFC 632)', () => {
    const { net, b } = overtaken([0]);
    expect(links(b)).toEqual([11, 12]);
    expect(net.of('packetDropped', { reason: 'outOfOrder' }).map(({ serial }) => serial)).toEqual([2]);
    expect(net.of('packet', { kind: 'allocate' })).toMatchObject([{ serial: 2, allocation: 1 }]);
    expect(net.subnet.stats.packetHops).toBe(2);
  });

  test("priority messages overtake, as in the RFC's example", () => {
    expect(links(overtaken([PRIORITY, PRIORITY, 0]).b)).toEqual([12, 13, 11, 14]);
  });

  test.each([
    ['the message', 25 * MS, '09030003', 0],
    ['its RFNM', 64 * MS, '05030000', 1],
  ])('when a crash swallows %s, a query after 30 s gets the truth', (_, crashUs, reply, copies) => {
    const net = build(
      mapOf([
        [1, 2],
        [2, 3, { delayUs: 0 }],
        [1, 4],
        [4, 3],
      ]),
    );
    const [a, b] = [net.host(1), net.host(3)];
    // With the line ahead cut, the packet is acknowledged by IMP 2 and stays there.
    net.kernel.background(crashUs, () => net.subnet.apply({ cut: copies ? [1, 2] : [2, 3] }));
    net.kernel.background(crashUs + 100 * MS, () => net.subnet.apply({ crash: { imp: 2 } }));
    a.send({ host: 3 }, 800);
    net.kernel.runUntilIdle();
    expect([a.hex(), b.got.length]).toEqual([[reply], copies]);
    expect(Math.floor(net.of('packet', { kind: 'query' })[0].timeUs / SECOND)).toBe(30);
  });

  test('a query about a message that waits for its host is not answered "incomplete"', () => {
    const { net, a, b } = ends(1);
    b.port.setTaking(false);
    net.subnet.apply({ cut: [1, 2] });
    a.send({ host: 2 }, 8);
    net.wait(2 * SECOND);
    net.subnet.apply({ mend: [1, 2] });
    net.wait(29.5 * SECOND);
    b.port.setTaking(true);
    net.kernel.runUntilIdle();
    expect([kinds(net), a.hex(), b.got.length]).toEqual([['data', 'query', 'rfnm'], ['05020000'], 1]);
  });

  test('hosts of one IMP talk without a line', () => {
    const { net, a } = ends(1);
    a.send({ host: 1 }, 8063);
    net.kernel.runUntilIdle();
    expect([a.got.map(({ type }) => type), net.of('packet')]).toEqual([[0, 5], []]);
  });
});

describe('reassembly lockup (RFC 635)', () => {
  function flood(reservation) {
    const net = build(mapOf([2, 3, 4, 5].map((imp) => [1, imp])), { options: { reservation, reassemblyBuffers: 16 } });
    const sink = net.host(1);
    for (const address of [2, 3, 4, 5]) net.host(address).send({ host: 1 }, 8063);
    net.wait(10 * SECOND);
    return { net, sink };
  }

  test('without reservation, parts of messages fill the buffers until a time-out', () => {
    const { net, sink } = flood(false);
    expect([sink.got.length, net.subnet.usage(1).reassembly]).toEqual([0, 16]);
    net.wait(2 * MINUTE);
    expect([net.kernel.idle, net.subnet.usage(1).reassembly]).toEqual([true, 0]);
  });

  test('with it, all arrive', () => expect(flood(true).sink.got.length).toBe(4));
});

describe('the trace', () => {
  test('causes lead from the reply back through every packet to what the host was doing', () => {
    const { net, a, b } = ends(2);
    const note = net.trace.begin('narration', () => ({ type: 'note' }));
    a.send({ host: 3 }, 8);
    expect(net.kernel.cause).toBe(note);
    net.kernel.runUntilIdle();
    const story = (id) => {
      const event = net.events[id - 1];
      return id === note
        ? []
        : [...story(event.cause), `${event.serial} ${event.direction ?? `${event.kind} ${event.from}`}`];
    };
    expect(story(b.got[0].cause)).toEqual(['1 toImp', '1 data 1', '1 data 2', '1 toHost']);
    expect(story(a.got[0].cause)).toEqual(['1 toImp', '1 data 1', '1 data 2', '1 rfnm 3', '1 rfnm 2', '1 toHost']);
  });

  test('events are the same whoever listens', () => {
    const run = (layers) => {
      const net = build(ring(5), { layers });
      const [a] = [net.host(1), net.host(3)];
      net.subnet.apply({ noise: { line: [1, 2], bitErrorRate: 3e-4 } });
      net.kernel.background(SECOND, () => net.subnet.apply({ crash: { imp: 2 } }));
      for (let i = 0; i < 20; i++) a.send({ host: 3 }, i * 400);
      net.kernel.runUntilIdle();
      return net.events;
    };
    const all = run(undefined);
    for (const layer of ['message', 'packet', 'routing'])
      expect(run([layer])).toEqual(all.filter((event) => event.layer === layer));
  });
});
