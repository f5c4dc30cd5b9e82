/** The framing in which the SIMH H316 emulator carries a 1822 interface over UDP. Everything is big-endian. */

const MAGIC = 'H316';
const HEADER_BYTES = 12;
const Flag = { last: 1, ready: 2 };

export interface Datagram {
  /** Counts each direction's datagrams from 0. */
  sequence: number;
  /** The message ends with this datagram. */
  last: boolean;
  /** The sender's ready line. */
  ready: boolean;
  /** Whole 16-bit words of a message. */
  data: Uint8Array;
}

/** Nothing, if the magic number or the size is wrong. */
export function parseDatagram(bytes: Buffer): Datagram | undefined {
  if (bytes.length < HEADER_BYTES || bytes.toString('latin1', 0, 4) !== MAGIC) return undefined;
  // The count of words includes the word of flags.
  if (bytes.length !== 10 + 2 * bytes.readUInt16BE(8)) return undefined;
  const flags = bytes.readUInt16BE(10);
  return {
    sequence: bytes.readUInt32BE(4),
    last: (flags & Flag.last) !== 0,
    ready: (flags & Flag.ready) !== 0,
    data: bytes.subarray(HEADER_BYTES),
  };
}

export function emitDatagram({ sequence, last, ready, data }: Datagram): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES + data.length);
  bytes.write(MAGIC, 'latin1');
  bytes.writeUInt32BE(sequence, 4);
  bytes.writeUInt16BE(1 + data.length / 2, 8);
  bytes.writeUInt16BE((last ? Flag.last : 0) | (ready ? Flag.ready : 0), 10);
  bytes.set(data, HEADER_BYTES);
  return bytes;
}
