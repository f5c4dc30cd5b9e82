import { expect, test } from 'vitest';
import { bytesOfHex, hexOf } from '../../protocols/bits.js';
import {
  asciiBytes,
  asciiText,
  ebcdicBytes,
  ebcdicText,
  guessCharset,
  isEbcdic,
  showBytes,
  showText,
} from '../../protocols/charsets.js';
import { typedBytes } from '../../protocols/telnet.js';

const upTo = (count) => Uint8Array.from({ length: count }, (_, code) => code);

test('letters, digits and line ends have their EBCDIC codes', () => {
  expect(hexOf(ebcdicBytes('AJSaz09 \r\n'), ' ')).toBe('C1 D1 E2 81 A9 F0 F9 40 0D 25');
});

test('the disputed characters are where RFC 183 and RFC 338 put them', () => {
  expect(hexOf(ebcdicBytes('|~\\[]{}^`'), ' ')).toBe('4F 5F 4A AD BD 8B 9B 71 79');
});

test('all of ASCII survives the round trip, and 148 codes are EBCDIC', () => {
  const all = asciiText(upTo(128));
  expect(ebcdicText(ebcdicBytes(all))).toBe(all);
  expect(upTo(256).filter(isEbcdic)).toHaveLength(148);
  expect(isEbcdic(0xff)).toBe(false);
  expect(ebcdicText(bytesOfHex('15'))).toBe('?');
});

test('a character outside ASCII is named, or at a keyboard replaced', () => {
  expect(() => asciiBytes('café')).toThrow('"é" (U+00E9)');
  expect(asciiText(typedBytes('“é”↑'))).toBe('"?"^');
});

test('shown data and text hold no control', () => {
  expect(showBytes(bytesOfHex('1B 41 0D 7F FF'))).toBe("<ESC>A<CR><X'7F'><X'FF'>");
  expect(showBytes(bytesOfHex('C1 25 FF'), 'ebcdic')).toBe("A<LF><X'FF'>");
  expect(showText('a\x1b[2J\x9b\u202e\né')).toBe('a<ESC>[2J<U+009B><U+202E>\né');
});

test('text is told from its EBCDIC and from binary', () => {
  expect(guessCharset(asciiBytes('Hello, world\r\n'))).toBe('ascii');
  expect(guessCharset(ebcdicBytes('A               '))).toBe('ebcdic');
  expect(guessCharset(bytesOfHex('00 01 FF 02 FE'))).toBeUndefined();
});
