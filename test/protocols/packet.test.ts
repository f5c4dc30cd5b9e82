import { expect, test } from 'vitest';
import { checksumHolds, emitEntries, emitFrame, FRAMING_BITS, parseEntry, parseFrame } from '../../protocols/packet.js';

const octal = (text) =>
  Uint8Array.from(text.split(' ').flatMap((word) => [Number.parseInt(word, 8) >> 8, Number.parseInt(word, 8) & 255]));
const none = new Uint8Array(0);

test.each([
  // As BBN's program sends it.
  [
    '000377 001003 011567 000000 164613',
    { kind: 'null', header: { acks: 255, sender: 2, isNull: 1, isRouting: 1, clock: 0o11567 }, body: none },
  ],
  // A RFNM with an allocation, for message 3, from IMP 2 to host 1 of IMP 5. 1 + 834 + 69 + 2 + 64634 = 65536 + 4.
  [
    '000001 001502 000105 000002 176172',
    {
      kind: 'packet',
      header: {
        acks: 1,
        messageNumber: 3,
        request: 1,
        giveBack: 1,
        destinationHost: 1,
        destinationImp: 5,
        sourceImp: 2,
      },
      body: none,
    },
  ],
  // The last packet, number 1, on channel 2 and link 4. 33280 + 4 + 258 + 32769 + 1024 + 32768 + 30975 = 2 x 65536 + 6.
  [
    '101000 000004 000402 100001 002000 100000 074377',
    {
      kind: 'packet',
      header: {
        oddEven: 1,
        channel: 2,
        transmission: 1,
        packetNumber: 1,
        destinationImp: 2,
        last: 1,
        sourceImp: 1,
        link: 4,
      },
      body: octal('100000'),
    },
  ],
  // A "dead" reply keeps its fifth word. 258 + 1 + 1025 + 64257 = 65536 + 5.
  [
    '000000 000000 000402 000001 002001 175401',
    { kind: 'packet', header: { packetNumber: 1, destinationImp: 2, sourceImp: 1, link: 4, subtype: 1 }, body: none },
  ],
])('%s, both ways', (words, frame) => {
  expect(emitFrame(frame)).toEqual(octal(words));
  expect(parseFrame(octal(words))).toEqual(frame);
  expect(checksumHolds(octal(words))).toBe(true);
});

test('the checksum fails for all zeros, and for any one wrong bit', () => {
  expect(checksumHolds(new Uint8Array(136))).toBe(false);
  for (let bit = 0; bit < 80; bit++) {
    const bytes = octal('000377 001003 011567 000000 164613');
    bytes[bit >> 3] ^= 128 >> (bit & 7);
    expect(checksumHolds(bytes)).toBe(false);
  }
});

test("a routing message is RFC 619's 1160 bits, with 5 bits of hops and 11 of delay for each IMP", () => {
  const [hops, delay] = [Array(64).fill(0xffff), Array(64).fill(0xffff)];
  [hops[1], delay[1], hops[2], delay[2]] = [0, 0, 3, 12];
  const bytes = emitFrame({ kind: 'routing', header: { sender: 1, serial: 9 }, body: emitEntries(hops, delay) });
  expect(8 * bytes.length + FRAMING_BITS).toBe(1160);
  // The serial number counts in steps of octal 400 (`RMSN1`).
  expect(bytes.subarray(0, 12)).toEqual(octal('000000 000401 004400 177777 000000 014014'));
  expect(parseFrame(bytes)).toMatchObject({ kind: 'routing', header: { sender: 1, serial: 9 }, body: { length: 128 } });
  expect([checksumHolds(bytes), parseEntry(0o14014)]).toEqual([true, { hops: 3, delay: 12 }]);
});
