/**
 * What IMPs send each other: packets, null packets and routing messages, as 16-bit words that end in a checksum. The
 * layout is that of BBN's IMP program, version 3050 (listing pages 15-16; `ACKH`, `HEAD` to `HEAD3`, `RUTOUT`, `I2MNUL`).
 */
import { readUnsigned } from './bits.js';

/** What the modem interface adds to the words: 48 bits of control characters and a check of 24 (RFC 635). */
export const FRAMING_BITS = 72;

/** Each field's word, first bit and width. Words and bits count from 1, and bit 1 is the most significant. */
export type Layout = Readonly<Record<string, readonly [word: number, bit: number, width: number]>>;

/** A field that is left out is zero. */
export type Fields<L extends Layout> = { -readonly [Name in keyof L]?: number };

export const PACKET = {
  oddEven: [1, 1, 1],
  channel: [1, 4, 5],
  /** Channel 0 is the last bit. */
  acks: [1, 9, 8],
  messageNumber: [2, 1, 8],
  single: [2, 9, 1],
  /** In a reply, RFNM. */
  request: [2, 10, 1],
  priorityOrder: [2, 11, 2],
  incomplete: [2, 13, 1],
  /** 0 for a reply. */
  transmission: [2, 14, 1],
  /** In a reply, allocate. */
  giveBack: [2, 15, 1],
  priority: [3, 1, 1],
  forImp: [3, 2, 1],
  trace: [3, 3, 1],
  octal: [3, 4, 1],
  /** From 0. In a reply, 1 is "dead". */
  packetNumber: [3, 6, 3],
  destinationHost: [3, 9, 2],
  destinationImp: [3, 11, 6],
  last: [4, 1, 1],
  fromImp: [4, 2, 1],
  sourceOctal: [4, 4, 1],
  /** Sent from the line's higher-numbered end, which shows up a looped line. */
  highEnd: [4, 7, 1],
  sourceHost: [4, 9, 2],
  sourceImp: [4, 11, 6],
  link: [5, 1, 8],
  id: [5, 9, 4],
  subtype: [5, 14, 3],
} as const satisfies Layout;

const CHATTER = {
  acks: [1, 9, 8],
  sender: [2, 3, 6],
  heardYou: [2, 12, 1],
  isNull: [2, 15, 1],
  isRouting: [2, 16, 1],
} as const;
export const NULL_PACKET = { ...CHATTER, clock: [3, 1, 16] } as const satisfies Layout;
/** `RMSN`. */
export const ROUTING_MESSAGE = { ...CHATTER, serial: [3, 1, 8] } as const satisfies Layout;

/** The field must still be zero. */
export function setField(words: number[], place: Layout[string], value: number): void {
  const width = place[2];
  (words[place[0] - 1] as number) |= (value & ((1 << width) - 1)) << (17 - place[1] - width);
}

/** The fields of these words, without those that are zero. */
export function fieldsOf<L extends Layout>(layout: L, words: readonly number[]): Fields<L> {
  const fields: Fields<Layout> = {};
  for (const [name, [word, bit, width]] of Object.entries(layout)) {
    const value = ((words[word - 1] ?? 0) >> (17 - bit - width)) & ((1 << width) - 1);
    if (value) fields[name] = value;
  }
  return fields;
}

type PacketHeader = Fields<typeof PACKET>;

/** `body` follows the header: a packet's text, in whole words, or a routing message's entries. */
export type LineFrame =
  | { kind: 'packet'; header: PacketHeader; body: Uint8Array }
  | { kind: 'null'; header: Fields<typeof NULL_PACKET>; body: Uint8Array }
  | { kind: 'routing'; header: Fields<typeof ROUTING_MESSAGE>; body: Uint8Array };

export const LAYOUTS: Record<LineFrame['kind'], Layout> = {
  packet: PACKET,
  null: NULL_PACKET,
  routing: ROUTING_MESSAGE,
};

/** A packet has its fifth word if it has text, or is a "dead" reply (`GIVTSK`, `SWPCHK`). */
export function headerWords({ kind, header, body }: LineFrame): number {
  if (kind !== 'packet') return kind === 'routing' ? 3 : 4;
  return body.length > 0 || (!header.transmission && header.packetNumber === 1) ? 5 : 4;
}

function sumOf(bytes: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 2) sum += readUnsigned(bytes, at, 2);
  return sum & 0xffff;
}

/** The words must add up to their number less 1, so a frame of zeros fails (`HICKSM`, `ADDTOP`). */
export const checksumHolds = (bytes: Uint8Array): boolean => sumOf(bytes) === bytes.length / 2 - 1;

export function emitFrame(frame: LineFrame): Uint8Array {
  const words = headerWords(frame);
  const bytes = new Uint8Array(2 * (words + Math.ceil(frame.body.length / 2) + 1));
  const view = new DataView(bytes.buffer);
  const marks = frame.kind === 'packet' ? {} : { isRouting: 1, isNull: Number(frame.kind === 'null') };
  const values: Fields<Layout> = { ...frame.header, ...marks };
  const header = [0, 0, 0, 0, 0];
  for (const [name, place] of Object.entries(LAYOUTS[frame.kind])) setField(header, place, values[name] ?? 0);
  for (const [at, word] of header.slice(0, words).entries()) view.setUint16(2 * at, word);
  bytes.set(frame.body, 2 * words);
  view.setUint16(bytes.length - 2, bytes.length / 2 - 1 - sumOf(bytes));
  return bytes;
}

/** Fields that are zero are left out. The checksum is not looked at. `bytes` must hold at least five words. */
export function parseFrame(bytes: Uint8Array): LineFrame {
  const first = [0, 2, 4, 6, 8].map((at) => readUnsigned(bytes, at, 2));
  const { isRouting, isNull } = fieldsOf(CHATTER, first);
  const kind = !isRouting ? 'packet' : isNull ? 'null' : 'routing';
  const words = kind === 'routing' ? 3 : Math.min(5, bytes.length / 2 - 1);
  return { kind, header: fieldsOf(LAYOUTS[kind], first.slice(0, words)), body: bytes.subarray(2 * words, -2) };
}

/** The widest figures that an entry of a routing message holds. Both together, all ones, mean "dead" (`HOPS`, `DELS`). */
export const MOST_HOPS = 31;
export const MOST_DELAY = 2047;

/** A word for each IMP number, from 0 (`RUTINI`): 5 bits of hops and 11 of delay. */
export function emitEntries(hops: readonly number[], delay: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * hops.length));
  for (const [imp, count] of hops.entries())
    view.setUint16(2 * imp, (Math.min(count, MOST_HOPS) << 11) | Math.min(delay[imp] ?? 0, MOST_DELAY));
  return new Uint8Array(view.buffer);
}

export const parseEntry = (word: number): { hops: number; delay: number } => ({
  hops: word >> 11,
  delay: word & MOST_DELAY,
});
