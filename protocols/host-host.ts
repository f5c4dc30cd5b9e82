/** The 72-bit header and the text of a Host-Host message (RFC 6529 section IV, "Message Format"). */
import { type Bits, bitsOf, concatBits, readUnsigned, sliceBits, unsignedBytes } from './bits.js';
import { emitLeader, MAX_MESSAGE_BITS } from './leader.js';

export const HEADER_BITS = 72;
export const MAX_TEXT_BITS = MAX_MESSAGE_BITS - HEADER_BITS;

export const CONTROL_LINK = 0;
export const FIRST_DATA_LINK = 2;
export const LAST_DATA_LINK = 71;
/** Link 191 is for measurement and those above it for experiments; an NCP leaves them alone. */
export const FIRST_PRIVATE_LINK = 191;

export const MAX_CONTROL_OCTETS = 120;

/** A socket's low bit is its gender: even sockets receive and odd ones send. */
export const isSendSocket = (socket: number): boolean => socket % 2 === 1;

export interface HostMessage {
  host: number;
  link: number;
  /** Field S. The text holds a whole number of bytes of this size. */
  byteSize: number;
  text: Bits;
}

export function emitHostMessage({ host, link, byteSize, text }: HostMessage): Bits {
  const header = Uint8Array.of(0, byteSize, ...unsignedBytes(text.length / byteSize, 2), 0);
  return concatBits([emitLeader({ host, link }), bitsOf(header), text]);
}

/** The message, or in words why it is not one. Whatever follows the S x C bits of text is fill and padding. */
export function parseHostMessage(message: Bits): HostMessage | { malformed: string } {
  if (message.length < HEADER_BITS) return { malformed: 'the header is shorter than 72 bits' };
  const [, host = 0, link = 0, , m1, byteSize = 0, , , m2] = message.bytes;
  if (m1 !== 0 || m2 !== 0) return { malformed: 'field M1 or M2 is not zero' };
  if (byteSize === 0) return { malformed: 'the byte size is zero' };
  const end = HEADER_BITS + byteSize * readUnsigned(message.bytes, 6, 2);
  if (end > message.length) return { malformed: 'the text is shorter than its byte count' };
  return { host, link, byteSize, text: sliceBits(message, HEADER_BITS, end) };
}
