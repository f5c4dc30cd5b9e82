/** Strings of bits, most significant first, as they cross a host interface or a connection. */

/** `length` bits from the top of `bytes`. Bits past `length` are zero. A value is never changed once shared. */
export interface Bits {
  readonly bytes: Uint8Array;
  readonly length: number;
}

export const octetsFor = (bits: number): number => Math.ceil(bits / 8);

export const bitsOf = (bytes: Uint8Array): Bits => ({ bytes, length: bytes.length * 8 });

/** Copies `count` bits into a part of `target` that is still zero. */
export function copyBits(source: Uint8Array, from: number, target: Uint8Array, to: number, count: number): void {
  let done = 0;
  if (from % 8 === 0 && to % 8 === 0) {
    done = count - (count % 8);
    // A view of a small array costs more than copying it.
    if (done > 512) target.set(source.subarray(from / 8, (from + done) / 8), to / 8);
    else for (let i = 0; i < done >>> 3; i++) target[to / 8 + i] = source[from / 8 + i] ?? 0;
  }
  while (done < count) {
    const [read, write] = [from + done, to + done];
    const width = Math.min(8 - (read & 7), 8 - (write & 7), count - done);
    const field = ((source[read >>> 3] ?? 0) >> (8 - (read & 7) - width)) & ((1 << width) - 1);
    target[write >>> 3] = (target[write >>> 3] ?? 0) | (field << (8 - (write & 7) - width));
    done += width;
  }
}

export function sliceBits(bits: Bits, start: number, end = bits.length): Bits {
  const length = Math.max(0, Math.min(end, bits.length) - start);
  const bytes = new Uint8Array(octetsFor(length));
  copyBits(bits.bytes, start, bytes, 0, length);
  return { bytes, length };
}

export function concatBits(parts: readonly Bits[]): Bits {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const bytes = new Uint8Array(octetsFor(length));
  let at = 0;
  for (const part of parts) {
    copyBits(part.bytes, 0, bytes, at, part.length);
    at += part.length;
  }
  return { bytes, length };
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a === b || (a.length === b.length && a.every((byte, at) => byte === b[at]));

/** Where `wanted` first stands in `bytes`, or -1. Knuth, Morris and Pratt's method keeps the time linear. */
export function indexOfBytes(bytes: Uint8Array, wanted: Uint8Array, from = 0): number {
  if (bytes.length - from < wanted.length) return -1;
  /** For each start of `wanted`, the length of the longest shorter start that also ends it. */
  const overlaps = new Uint32Array(wanted.length + 1);
  const extend = (matched: number, byte: number | undefined): number => {
    let length = matched;
    while (length > 0 && wanted[length] !== byte) length = overlaps[length] as number;
    return wanted[length] === byte ? length + 1 : 0;
  };
  for (let at = 1; at < wanted.length; at++) overlaps[at + 1] = extend(overlaps[at] as number, wanted[at]);
  let [at, matched] = [from, 0];
  while (matched < wanted.length && at < bytes.length) matched = extend(matched, bytes[at++]);
  return matched === wanted.length ? at - matched : -1;
}

/** Reads a big-endian unsigned number of up to four octets. */
export function readUnsigned(bytes: Uint8Array, offset: number, octets: number): number {
  let value = 0;
  for (let i = 0; i < octets; i++) value = value * 256 + (bytes[offset + i] ?? 0);
  return value;
}

export function unsignedBytes(value: number, octets: number): Uint8Array {
  if (!Number.isInteger(value) || value < 0 || value >= 256 ** octets) {
    throw new RangeError(`${value} does not fit in ${octets * 8} bits`);
  }
  const bytes = new Uint8Array(octets);
  for (let i = 0; i < octets; i++) bytes[i] = value >>> (8 * (octets - 1 - i));
  return bytes;
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

const HEX_PIECE = 4096;

export function hexOf(bytes: Uint8Array, separator = ''): string {
  const parts: string[] = [];
  // An array with an item for each of millions of bytes would take gigabytes.
  if (bytes.length <= HEX_PIECE) for (const byte of bytes) parts.push(HEX_PAIRS[byte] as string);
  else
    for (let at = 0; at < bytes.length; at += HEX_PIECE)
      parts.push(hexOf(bytes.subarray(at, at + HEX_PIECE), separator));
  return parts.join(separator);
}

/** Blanks between the digits are ignored. */
export function bytesOfHex(hex: string): Uint8Array {
  const digits = hex.replace(/\s/g, '');
  if (!/^[0-9a-f]*$/i.test(digits) || digits.length % 2)
    throw new RangeError('hex data needs pairs of digits 0-9, A-F');
  return Uint8Array.from({ length: digits.length / 2 }, (_, i) => Number.parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}

/** A first-in, first-out buffer of bits. */
export class BitQueue {
  length = 0;
  private parts: Bits[] = [];
  private first = 0;
  private takenFromFirst = 0;

  push(bits: Bits): void {
    if (bits.length === 0) return;
    this.parts.push(bits);
    this.length += bits.length;
  }

  /** Removes and returns `count` bits, or all there are. */
  take(count = this.length): Bits {
    const length = Math.min(count, this.length);
    const bytes = new Uint8Array(octetsFor(length));
    for (let at = 0, part = this.parts[this.first]; part && at < length; part = this.parts[this.first]) {
      const width = Math.min(part.length - this.takenFromFirst, length - at);
      copyBits(part.bytes, this.takenFromFirst, bytes, at, width);
      at += width;
      this.takenFromFirst += width;
      if (this.takenFromFirst === part.length) {
        this.first++;
        this.takenFromFirst = 0;
      }
    }
    if (this.first * 2 >= this.parts.length) {
      this.parts = this.parts.slice(this.first);
      this.first = 0;
    }
    this.length -= length;
    return { bytes, length };
  }

  clear(): void {
    this.parts = [];
    this.first = this.takenFromFirst = this.length = 0;
  }
}
