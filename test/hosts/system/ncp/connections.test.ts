// Two real NCPs, through their programs' interface.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { concatBits } from '../../../../protocols/bits.js';
import { MINUTE, MS, SECOND } from '../../../../sim/kernel.js';
import { bitsOfDigits, digitsOf } from '../../../support/bits.js';
import { collect, commandsFrom, rawHost, twoHosts, watch } from '../../../support/network.js';

const pattern = (length) => Uint8Array.from({ length }, (_, index) => index % 251);

function simplex(options = {}) {
  const { network, a, b } = twoHosts();
  const into = b.listen({ socket: 0x20 });
  const out = a.connect({ from: 0x11, host: 2, socket: 0x20, ...options });
  const [sent, got] = [watch(out), watch(into)];
  network.run();
  return { network, a, b, out, into, sent, got };
}

test('every byte size from 1 to 255 carries its bits, the last byte filled with zeros', () => {
  const { network, a, b } = twoHosts();
  const messages = collect(network, 'data.sent');
  const digits = '1101001'.repeat(1300);
  for (let byteSize = 1; byteSize <= 255; byteSize++) {
    const parts = [];
    b.listen({ socket: 0x20 }).on('bits', (bits) => parts.push(bits));
    const out = a.connect({ from: 0x11, host: 2, socket: 0x20, byteSize });
    out.on('open', () => {
      out.write(bitsOfDigits(digits));
      out.close();
    });
    network.run();
    expect(digitsOf(concatBits(parts))).toBe(digits.padEnd(Math.ceil(digits.length / byteSize) * byteSize, '0'));
  }
  expect(messages.filter(({ bits, byteSize }) => bits % byteSize || bits > 8023)).toEqual([]);
});

test('a link has one message until its RFNM, and the CLS comes after the last', () => {
  const { network, out, got } = simplex();
  const order = [];
  network.events().subscribe(({ type, host, bytes, direction, command }) => {
    if (host === 1 && type === 'message' && bytes[2] === 2) order.push(direction === 'toImp' ? 'data' : 'RFNM');
    if (host === 1 && type === 'command.sent') order.push(command.op);
  });
  out.write(pattern(2500));
  out.close();
  network.run();
  expect(order).toEqual(['data', 'RFNM', 'data', 'RFNM', 'data', 'RFNM', 'CLS']);
  expect(got.bytes).toEqual(pattern(2500));
  expect(got.events).toEqual(['open', 'end closed', 'close closed']);
});

test('a reader that pauses holds back the writer after one allocation', () => {
  const { network, out, into, got } = simplex();
  let drained = false;
  out.on('drain', () => {
    drained = true;
  });
  into.pause();
  expect(out.write(pattern(50_000))).toBe(false);
  network.run();
  expect([drained, got.bytes.length, out.output.unsentBits]).toEqual([false, 0, 400_000 - 64_000]);
  into.resume();
  network.run();
  expect(drained).toBe(true);
  expect(got.bytes).toEqual(pattern(50_000));
});

test('a receiver that closes early cuts the sender short', () => {
  const { network, out, into, sent } = simplex();
  out.write(pattern(50_000));
  into.once('data', () => into.close());
  network.run();
  expect(sent.events.at(-1)).toBe('close cut-short');
});

test('CLSs that cross answer each other', () => {
  const { network, out, into, sent, got } = simplex();
  const commands = collect(network, 'command.sent');
  out.close();
  into.close();
  network.run();
  expect(commands.map(({ command }) => command.op)).toEqual(['CLS', 'CLS']);
  expect([sent.events.at(-1), got.events.at(-1)]).toEqual(['close closed', 'close closed']);
});

test('requests that cross match each other', () => {
  const { network, a, b } = twoHosts();
  const ends = [
    a.connect({ from: 0x10, host: 2, socket: 0x20, pair: true }),
    b.connect({ from: 0x20, host: 1, socket: 0x10, pair: true }),
  ];
  network.run();
  expect(ends.map(({ isOpen }) => isOpen)).toEqual([true, true]);
});

test('a host calls itself', () => {
  const { network, a } = twoHosts();
  a.serve({ socket: 7 }, (channel) => channel.write('ME'));
  const seen = watch(a.call({ host: 1, socket: 7 }));
  network.run();
  expect(seen.text).toBe('ME');
  expect(network.subnet.stats.packetHops).toBe(0);
});

describe('a request that nobody listens for', () => {
  test('is queued, and taken in order', () => {
    const { network, a, b } = twoHosts();
    const callers = [0x11, 0x13].map((from) => a.connect({ from, host: 2, socket: 0x20 }));
    network.run(10 * MINUTE);
    b.listen({ socket: 0x20 });
    network.run();
    expect(callers.map(({ isOpen }) => isOpen)).toEqual([true, false]);
  });

  test('is refused after holdRequestsUs', () => {
    const { network, a } = twoHosts();
    network.host(2).options.holdRequestsUs = 5 * SECOND;
    const seen = watch(a.connect({ host: 2, socket: 0x20 }));
    network.run(4 * SECOND);
    expect(seen.events).toEqual([]);
    network.run();
    expect(seen.events).toEqual(['close refused']);
  });

  test('is refused when 1,024 are waiting', () => {
    const { network, a } = twoHosts();
    const commands = collect(network, 'message');
    const callers = Array.from({ length: 1025 }, () => a.connect({ host: 2, socket: 0x20 }));
    network.run();
    expect(callers.map(({ isClosed }) => isClosed).indexOf(true)).toBe(1024);
    expect(Math.max(...commands.map(({ bytes }) => bytes[7] ?? 0))).toBe(120);
  });
});

test('a receiver can insist on a byte size', () => {
  const { network, a, b } = twoHosts();
  b.listen({ socket: 0x20, byteSize: 36 });
  a.listen({ socket: 0x31 });
  const [offered, asked] = [
    watch(a.connect({ host: 2, socket: 0x20 })),
    watch(b.connect({ host: 1, socket: 0x31, byteSize: 36 })),
  ];
  network.run();
  expect([offered.events, asked.events]).toEqual([['close refused'], ['close byte-size']]);
});

test.each([
  ['byte-size', 0, 36],
  ['no-link', 70, 8],
])('a receiver is told %s too if the STR came before its own request', (reason, linksInUse, byteSize) => {
  const { network, a, b } = twoHosts();
  for (let index = 0; index < linksInUse; index++) b.connect({ host: 1, socket: 0x101 + 2 * index });
  const offered = watch(a.connect({ from: 0x11, host: 2, socket: 0x20 }));
  network.run();
  const asked = watch(b.connect({ from: 0x20, host: 1, socket: 0x11, byteSize }));
  network.run();
  expect([offered.events, asked.events]).toEqual([['close refused'], [`close ${reason}`]]);
});

test('a socket in use is busy, though a request for it is queued', () => {
  const { network, a, b } = simplex();
  a.connect({ from: 0x13, host: 2, socket: 0x20 });
  network.run();
  const second = watch(b.connect({ from: 0x20, host: 1, socket: 0x13 }));
  network.run();
  expect(second.events).toEqual(['close socket-busy']);
});

test('seventy connections from one host run at once on links 2 to 71, and the next has no link', () => {
  const { network, a, b } = twoHosts();
  const readers = Array.from({ length: 71 }, (_, index) => {
    const out = a.listen({ socket: 2 * index + 1 });
    out.on('open', () => out.write(`number ${index}`));
    return b.connect({ host: 1, socket: 2 * index + 1 });
  });
  const seen = readers.map(watch);
  network.run();
  expect(seen.pop().events).toEqual(['close no-link']);
  expect(seen.map(({ text }) => text)).toEqual(seen.map((_, index) => `number ${index}`));
  expect(readers.slice(0, 70).map(({ input }) => input.link)).toEqual(seen.map((_, index) => index + 2));
});

test('thousands of waiting commands crowd out neither an ECO nor an ERP', () => {
  const { network, a, b, out } = simplex();
  for (let count = 0; count < 10_000; count++) out.interrupt('INS');
  const answers = [];
  a.ping(2, (failure) => answers.push(failure ?? 'ERP'));
  b.ping(1, (failure) => answers.push(failure ?? 'ERP'));
  network.run();
  expect(answers).toEqual(['ERP', 'ERP']);
});

describe('faults reach the program as reasons', () => {
  test('a dead host and a missing IMP', () => {
    const { network, a } = twoHosts();
    const seen = [4, 9].map((host) => watch(a.call({ host, socket: 1 })));
    network.run();
    expect(seen.map(({ events }) => events)).toEqual([['close host-dead'], ['close unreachable']]);
  });

  test('an idle receiver learns that its sender has crashed', () => {
    const { network, got } = simplex();
    network.apply({ crash: { host: 1 } });
    network.run();
    expect(got.events.at(-1)).toBe('close host-dead');
  });

  test('a host that restarts resets those that it was talking to, and runs its programs again', () => {
    const { network, got } = simplex();
    let starts = 0;
    network.spawn('counter', 1, () => starts++);
    network.run();
    const commands = commandsFrom(network, 1);
    network.apply({ crash: { host: 1 } });
    network.run(SECOND);
    network.apply({ restart: { host: 1 } });
    network.run(SECOND);
    expect([commands, got.events.at(-1), starts]).toEqual([['RST'], 'close reset', 2]);
  });

  test('a sender whose CLS is met by a reset is not told that all went well', () => {
    const { network, b, out, sent } = simplex();
    out.close();
    b.reset(1);
    network.run();
    expect(sent.events.at(-1)).toBe('close reset');
  });

  test('the first call after a partition has healed goes through', () => {
    const { network, a, b } = simplex();
    const lines = [
      [1, 2],
      [1, 3],
    ];
    for (const cut of lines) network.apply({ cut });
    network.run();
    for (const mend of lines) network.apply({ mend });
    network.run();
    b.serve({ socket: 1 }, () => {});
    const call = a.call({ host: 2, socket: 1 });
    network.run();
    expect(call.isOpen).toBe(true);
  });

  test('the crash of an IMP ends both sides, and they connect again after its restart', () => {
    const { network, a, b, sent, got } = simplex();
    network.apply({ crash: { imp: 1 } });
    network.run();
    expect([sent.events.at(-1), got.events.at(-1)]).toEqual(['close imp-down', 'close unreachable']);
    expect(a.connect({ host: 2, socket: 0x20 }).reason).toBe('imp-down');
    network.apply({ restart: { imp: 1 } });
    network.run();
    b.listen({ socket: 0x20 });
    const again = a.connect({ from: 0x11, host: 2, socket: 0x20 });
    network.run();
    expect(again.isOpen).toBe(true);
  });
});

test('no control message, however wild, throws or harms a connection with another host', () => {
  const command = fc.tuple(
    fc.nat(15),
    fc.array(fc.constantFrom(0, 0, 0, 0, 1, 2, 3, 7, 8, 0x11, 0x20, 255), { maxLength: 11 }),
  );
  const likely = fc.constantFrom(
    ...['01 00000020 00000007 02', '02 00000023 0000F000 08', '01 00000022 0000F001 03', '03 00000020 00000007'],
    ...[
      '04 02 0001 00000020',
      '04 03 0001 00000020',
      '03 00000023 0000F000',
      '03 00000022 0000F001',
      '05 02 80 80',
      '0C',
    ],
    '01 FFFFFFFE 00000007 04 04 04 0001 00000020',
  );
  const text = fc.oneof(
    likely,
    command.map(([op, rest]) => Buffer.from([op, ...rest]).toString('hex')),
  );
  fc.assert(
    fc.property(fc.array(fc.array(text, { maxLength: 4 }), { maxLength: 8 }), (messages) => {
      const { network, a, out, got } = simplex();
      a.serve({ socket: 7 }, (channel) => channel.write('HELLO'));
      const raw = rawHost(network);
      for (const texts of messages) raw.control(texts.join(''));
      out.write('SAFE');
      network.run(500 * MS);
      expect(got.text).toBe('SAFE');
    }),
    { seed: 3, numRuns: 200 },
  );
});
