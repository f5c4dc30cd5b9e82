import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  BitQueue,
  bytesOfHex,
  concatBits,
  hexOf,
  readUnsigned,
  sliceBits,
  unsignedBytes,
} from '../../protocols/bits.js';
import { bitsOfDigits, digitsOf } from '../support/bits.js';

const digits = fc.stringMatching(/^[01]{0,70}$/);

test('a slice starts at any bit and leaves zeros after its end', () => {
  // 1010 0101 1111 1111, bits 3 to 12
  expect(sliceBits({ bytes: bytesOfHex('A5FF'), length: 16 }, 3, 13)).toEqual({
    bytes: bytesOfHex('2FC0'),
    length: 10,
  });
});

test('joining and slicing bits agree with doing so to strings of digits', () => {
  fc.assert(
    fc.property(fc.array(digits), fc.nat(100), fc.nat(300), (parts, start, end) => {
      const joined = concatBits(parts.map(bitsOfDigits));
      expect(joined).toEqual(bitsOfDigits(parts.join('')));
      expect(sliceBits(joined, start, end)).toEqual(bitsOfDigits(parts.join('').slice(start, end)));
    }),
    { seed: 1 },
  );
});

test('a queue gives back its bits in order, however they are put and taken', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(digits, fc.nat(90))), (steps) => {
      const queue = new BitQueue();
      let model = '';
      for (const step of steps) {
        if (typeof step === 'string') {
          queue.push(bitsOfDigits(step));
          model += step;
        } else {
          expect(digitsOf(queue.take(step))).toBe(model.slice(0, step));
          model = model.slice(step);
        }
        expect(queue.length).toBe(model.length);
      }
    }),
    { seed: 2 },
  );
});

test('numbers are big-endian and unsigned, and must fit', () => {
  expect(hexOf(unsignedBytes(0xfedcba98, 4))).toBe('FEDCBA98');
  expect(readUnsigned(bytesOfHex('00 FE DC BA 98'), 1, 4)).toBe(0xfedcba98);
  expect(() => unsignedBytes(256, 1)).toThrow('256 does not fit in 8 bits');
});

test.each(['ABC', 'GG'])('hex %s is refused', (hex) => {
  expect(() => bytesOfHex(hex)).toThrow('pairs of digits');
});
