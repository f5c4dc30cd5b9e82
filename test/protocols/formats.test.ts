// The bytes here are written from the diagrams of RFC 6529 section IV.
import { describe, expect, test } from 'vitest';
import { bitsOf, bytesOfHex } from '../../protocols/bits.js';
import { emitCommand, OPCODES, parseCommands } from '../../protocols/commands.js';
import { emitHostMessage, parseHostMessage } from '../../protocols/host-host.js';
import { emitLeader, parseLeader } from '../../protocols/leader.js';

const COMMANDS = [
  ['00', { op: 'NOP' }],
  ['01 000003EA 00000001 2A', { op: 'RTS', mySocket: 1002, yourSocket: 1, link: 42 }],
  ['02 FFFFFFFF 80000000 FF', { op: 'STR', mySocket: 2 ** 32 - 1, yourSocket: 2 ** 31, byteSize: 255 }],
  ['03 01020304 05060709', { op: 'CLS', mySocket: 0x01020304, yourSocket: 0x05060709 }],
  ['04 47 0102 03040506', { op: 'ALL', link: 71, messages: 0x0102, bits: 0x03040506 }],
  ['05 02 40 80', { op: 'GVB', link: 2, messageFraction: 64, bitFraction: 128 }],
  ['06 03 FFFF FFFFFFFF', { op: 'RET', link: 3, messages: 65535, bits: 2 ** 32 - 1 }],
  ['07 04', { op: 'INR', link: 4 }],
  ['08 05', { op: 'INS', link: 5 }],
  ['09 A5', { op: 'ECO', data: 0xa5 }],
  ['0A 5A', { op: 'ERP', data: 0x5a }],
  ['0B 03 00010203040506070809', { op: 'ERR', code: 3, data: bytesOfHex('00010203040506070809') }],
  ['0C', { op: 'RST' }],
  ['0D', { op: 'RRP' }],
];

describe('control commands', () => {
  test.each(COMMANDS)('%s', (hex, command) => {
    expect(emitCommand(command)).toEqual(bytesOfHex(hex));
    expect(parseCommands(bytesOfHex(hex))).toEqual({ commands: [command] });
  });

  test('all fourteen parse from one message', () => {
    const { commands } = parseCommands(bytesOfHex(COMMANDS.map(([hex]) => hex).join('')));
    expect(commands.map(({ op }) => op)).toEqual(OPCODES);
  });

  test('parsing stops at an illegal opcode or a short command', () => {
    expect(parseCommands(bytesOfHex('00 0E 01'))).toEqual({
      commands: [{ op: 'NOP' }],
      error: { op: 'ERR', code: 1, data: bytesOfHex('0E010000000000000000') },
    });
    expect(parseCommands(bytesOfHex('04 02 00')).error).toEqual({
      op: 'ERR',
      code: 2,
      data: bytesOfHex('04020000000000000000'),
    });
  });
});

test('a leader', () => {
  const leader = { flags: 8, type: 9, host: 65, link: 42, id: 3, subtype: 1 };
  expect(emitLeader(leader)).toEqual(bitsOf(bytesOfHex('89 41 2A 31')));
  expect(parseLeader(bytesOfHex('89 41 2A 31'))).toEqual(leader);
});

describe('a Host-Host message', () => {
  const message = { host: 3, link: 7, byteSize: 36, text: { bytes: bytesOfHex('123456789 0'), length: 36 } };

  test('is a 72-bit header and S x C bits', () => {
    expect(emitHostMessage(message)).toEqual({ bytes: bytesOfHex('00030700 00 24 0001 00 123456789 0'), length: 108 });
  });

  test('is read without its padding', () => {
    expect(parseHostMessage(bitsOf(bytesOfHex('00030700 00 24 0001 00 123456789 8')))).toEqual(message);
  });

  test.each([
    ['00030700 00 08', 'shorter than 72'],
    ['00030700 01 08 0000 00', 'M1 or M2'],
    ['00030700 00 08 0000 01', 'M1 or M2'],
    ['00030700 00 00 0001 00', 'size is zero'],
    ['00030700 00 08 0002 00 41', 'shorter than its byte count'],
  ])('%s is malformed', (hex, why) => {
    expect(parseHostMessage(bitsOf(bytesOfHex(hex))).malformed).toContain(why);
  });
});
