// One real NCP, host 1, against a host whose every byte is written here from RFC 6529.
import { beforeEach, describe, expect, test } from 'vitest';
import { Network } from '../../../../hosts/network.js';
import { MINUTE } from '../../../../sim/kernel.js';
import { packed, processOn, rawHost, watch } from '../../../support/network.js';

let network = null;
let local = null;
let raw = null;
beforeEach(() => {
  network = new Network({ map: 'arpanet-1969' });
  local = processOn(network, 1);
  raw = rawHost(network);
});

/** Host 1 sends from socket 0x11 to socket 0x20 on link 5. */
function sender() {
  const channel = local.listen({ socket: 0x11 });
  expect(raw.control('01 00000020 00000011 05')).toEqual(packed('02 00000011 00000020 08'));
  return channel;
}

/** Host 1 receives on socket 0x10 from socket 0x21, on link 2, and allows 2 messages and 32 bits. */
function receiver() {
  const channel = local.listen({ socket: 0x10, allocation: { messages: 2, bits: 32 } });
  expect(raw.control('02 00000021 00000010 08')).toEqual(packed('01 00000010 00000021 02  04 02 0002 00000020'));
  return channel;
}

test('NOP is discarded, ECO is echoed, and ERR is never answered', () => {
  expect(raw.control('00 09 A5 00  0B 01 00000000000000000000')).toEqual(['0AA5']);
});

test('the limit on ERPs is on those that wait, not on all that are ever sent', () => {
  // Sixty ECOs fill a control message, and 140 such messages hold more than 8,192.
  for (let count = 0; count < 140; count++) expect(raw.control('09A5'.repeat(60))).toEqual(['0AA5'.repeat(60)]);
});

describe('flow control', () => {
  test('a sender is held by each counter in turn', () => {
    sender().write('ABCDEF');
    expect(raw.wait()).toEqual([]);
    expect(raw.control('04 05 0000 00000017')).toEqual([]);
    // 23 bits hold two whole bytes.
    expect(raw.control('04 05 0001 00000000')).toEqual(['link 5: 4142']);
    expect(raw.control('04 05 0005 00000000')).toEqual([]);
    expect(raw.control('04 05 0000 00000001')).toEqual(['link 5: 43']);
    expect(raw.control('04 05 0000 00001000')).toEqual(['link 5: 444546']);
  });

  test('GVB is answered by RET, rounded up, and 128 or more means all', () => {
    sender();
    raw.control('04 05 0005 00000101');
    expect(raw.control('05 05 40 01')).toEqual(packed('06 05 0003 00000003'));
    expect(raw.control('05 05 80 FF')).toEqual(packed('06 05 0002 000000FE'));
  });

  test('a receiver asks with GVB and counts what RET returns', () => {
    const channel = receiver();
    channel.input.giveBack(0, 32);
    expect(raw.wait()).toEqual(packed('05 02 00 20'));
    expect(raw.control('06 02 0000 00000008')).toEqual([]);
    expect(channel.input.allocation).toEqual({ messages: 2, bits: 24 });
  });

  test('a receiver allocates again what has been read, and an empty message costs a message alone', () => {
    const seen = watch(receiver());
    expect(raw.text(2, '4142')).toEqual(packed('04 02 0001 00000010'));
    expect(raw.text(2, '')).toEqual(packed('04 02 0001 00000000'));
    expect(seen.text).toBe('AB');
  });
});

test('interrupts go both ways', () => {
  const [out, into] = [sender(), receiver()];
  const [seenOut, seenIn] = [watch(out), watch(into)];
  raw.control('07 05  08 02');
  expect([seenOut.events, seenIn.events]).toEqual([['interrupt INR'], ['interrupt INS']]);
  out.interrupt('INS');
  into.interrupt('INR');
  expect(raw.wait()).toEqual(packed('08 05  07 02'));
});

describe('a mistake draws its ERR and harms no other connection', () => {
  test.each([
    ['an illegal opcode', '0E 0102030405060708090A', '01 0E010203040506070809'],
    ['a short command', '01 000000', '02 01000000000000000000'],
    ['two send sockets', '02 00000021 00000031 08', '03 02000000210000003108'],
    ['two receive sockets in a CLS', '03 00000020 00000010', '03 03000000200000001000'],
    ['an RTS from a send socket', '01 00000021 00000030 07', '03 01000000210000003007'],
    ['link 1', '01 00000040 00000031 01', '03 01000000400000003101'],
    ['link 72', '01 00000040 00000031 48', '03 01000000400000003148'],
    ['a link in use', '01 00000040 00000031 05', '03 01000000400000003105'],
    ['byte size 0', '02 00000041 00000030 00', '03 02000000410000003000'],
    ['a second STR', '02 00000021 00000010 08', '03 02000000210000001008'],
    ['too many messages', '04 05 FFFF 00000000', '03 0405FFFF000000000000'],
    ['too many bits', '04 05 0000 FFFFFFFF', '03 04050000FFFFFFFF0000'],
    ['a RET that nobody asked for', '06 02 0001 00000000', '03 06020001000000000000'],
    ['a CLS for no request', '03 00000041 00000030', '04 03000000410000003000'],
    ['an ALL for no request', '04 09 0001 00000008', '04 04090001000000080000'],
    ['an INS on a link that we send on', '08 05', '04 08050000000000000000'],
    ['an ALL before the matching STR', '01 00000040 00000031 07  04 07 0001 00000008', '05 04070001000000080000'],
  ])('%s', (_, command, error) => {
    const [out, seen] = [sender(), watch(receiver())];
    raw.control('04 05 0001 00000008');
    expect(raw.control(command)).toEqual(packed(`0B ${error}`));
    out.write('Z');
    expect(raw.text(2, '59')).toContain('link 5: 5A');
    expect(seen.text).toBe('Y');
  });

  test('data on an unused link: the header and the first eight bits', () => {
    expect(raw.text(9, '4142')).toEqual(packed('0B 05 00030900 00 08 0002 00 41'));
    expect(raw.text(9, '')).toEqual(packed('0B 05 00030900 00 08 0000 00 00'));
  });

  test.each([
    ['a control message of 121 bytes', () => raw.control('00'.repeat(121))],
    ['a control message of 16-bit bytes', () => raw.text(0, '0901', 16)],
    ['a byte count beyond the message', () => raw.message('00010000 00 08 0050 00 0901')],
    ['a header cut short', () => raw.message('00010000 00')],
  ])('%s draws ERR 0', (_, send) => {
    expect(send()).toEqual([expect.stringMatching(/^0B0000030000/)]);
  });

  test.each([
    ['beyond the allocation', () => raw.text(2, '4142434445')],
    ['of another byte size', () => raw.text(2, '4142', 16)],
  ])('data %s ends its own connection, which would otherwise have a gap', (_, send) => {
    const seen = watch(receiver());
    expect(send()).toEqual([expect.stringMatching(/^0B00.{20}030000001000000021$/)]);
    raw.control('03 00000021 00000010');
    expect([seen.text, seen.events.at(-1)]).toEqual(['', 'close protocol-error']);
  });
});

describe('closing', () => {
  test('an RFC and an ALL that cross our CLS are discarded in silence', () => {
    const channel = local.connect({ from: 0x11, host: 3, socket: 0x20 });
    channel.abort();
    expect(raw.wait()).toEqual(packed('02 00000011 00000020 08  03 00000011 00000020'));
    expect(raw.control('01 00000020 00000011 05  04 05 0001 00000008')).toEqual([]);
    expect(channel.isClosed).toBe(false);
    expect(raw.control('03 00000020 00000011')).toEqual([]);
    expect(channel.isClosed).toBe(true);
  });

  test('a closing receiver expects more input', () => {
    receiver().close();
    expect(raw.wait()).toEqual(packed('03 00000010 00000021'));
    expect(raw.text(2, '41')).toEqual([]);
  });

  test('a CLS that is never answered ties up the socket for five minutes', () => {
    const channel = sender();
    channel.close();
    network.run(4.9 * MINUTE);
    expect(local.listen({ socket: 0x11 }).reason).toBe('socket-busy');
    network.run(0.2 * MINUTE);
    expect(channel.isClosed).toBe(true);
  });

  test('a queued request can be withdrawn', () => {
    expect(raw.control('01 00000020 00000011 05')).toEqual([]);
    expect(raw.control('03 00000020 00000011')).toEqual(packed('03 00000011 00000020'));
    local.listen({ socket: 0x11 });
    expect(raw.wait()).toEqual([]);
  });
});

describe('resets', () => {
  test('RST purges without a CLS and is answered', () => {
    const seen = watch(sender());
    expect(raw.control('0C')).toEqual(['0D']);
    expect(seen.events).toEqual(['stop reset', 'close reset']);
  });

  test('after our RST we answer only RST until the RRP comes', () => {
    local.reset(3);
    local.connect({ from: 0x11, host: 3, socket: 0x20 });
    expect(raw.wait()).toEqual(['0C']);
    expect(raw.control('09 01')).toEqual([]);
    expect(raw.control('0C')).toEqual(['0D']);
    expect(raw.control('0D')).toEqual(packed('02 00000011 00000020 08'));
    expect(raw.control('0D')).toEqual([]);
  });
});

test('only one ECO is unanswered at a time', () => {
  const answers = [];
  for (const data of [1, 2]) local.ping(3, (failure) => answers.push(failure), data);
  expect(raw.wait()).toEqual(['0901']);
  expect(raw.control('0A 01')).toEqual(['0902']);
  raw.control('0C');
  expect(answers).toEqual([undefined, 'reset']);
});

describe('ICP', () => {
  test('a server follows RFC 165', () => {
    local.serve({ socket: 1 }, (channel) => channel.write('HI'));
    expect(raw.control('01 000003EA 00000001 2A')).toEqual(packed('02 00000001 000003EA 20'));
    expect(raw.control('04 2A 0001 00000020')).toEqual(
      packed('link 42: 0000F000', '03 00000001 000003EA  01 0000F000 000003ED 02  02 0000F001 000003EC 08'),
    );
    raw.control('03 000003EA 00000001  02 000003ED 0000F000 08  01 000003EC 0000F001 2D');
    expect(raw.control('04 2D 0001 00000100')).toEqual(['link 45: 4849']);
  });

  test.each([32, 8])('a user takes S in bytes of %i bits', (size) => {
    local.call({ host: 3, socket: 1, from: 0x100 });
    expect(raw.wait()).toEqual(packed('01 00000100 00000001 02'));
    expect(raw.control(`02 00000001 00000100 ${size === 8 ? '08' : '20'}`)).toEqual(packed('04 02 0001 00000020'));
    expect(raw.text(2, '00000080', size)).toEqual(
      packed('03 00000100 00000001  02 00000103 00000080 08  01 00000102 00000081 03'),
    );
  });

  test('a caller who never allocates is dropped, and the next is served', () => {
    local.serve({ socket: 1 }, () => {});
    raw.control('01 00000100 00000001 02  01 00000200 00000001 03');
    network.run(MINUTE);
    expect(raw.wait()).toContain(packed('03 00000001 00000100')[0]);
    expect(raw.control('03 00000100 00000001')).toEqual(packed('02 00000001 00000200 20'));
  });

  test('an odd S fails the call', () => {
    const seen = watch(local.call({ host: 3, socket: 1, from: 0x100 }));
    raw.control('02 00000001 00000100 20');
    raw.text(2, '00000081', 32);
    raw.control('03 00000001 00000100');
    expect(seen.events).toEqual(['close protocol-error']);
  });
});
