// Bits as strings of 0 and 1, which tests can reason about without the code under test.

export const bitsOfDigits = (digits) => ({
  length: digits.length,
  bytes: Uint8Array.from(digits.match(/.{1,8}/g) ?? [], (octet) => Number.parseInt(octet.padEnd(8, '0'), 2)),
});

export const digitsOf = ({ bytes, length }) =>
  Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
    .join('')
    .slice(0, length);
