/** A segment: consecutive members of a file, in pages, with their inversions. It never changes once written. */
import type { StoreReader, Transaction } from '../../storage/store.js';
import { DatalanguageError } from '../error.js';
import type { Container } from '../language/container.js';
import { searchInversion, writeInversion } from './inversion.js';
import { dataPrefix, numbered, SEGMENTS, under } from './keys.js';
import { evaluate, type Plan } from './planner.js';

/** Small enough that fetching one member costs little, large enough that a scan is not all look-ups. */
const PAGE_BYTES = 16_000;
/** A segment is put together in memory, so these bound what a load holds. */
const SEGMENT_BYTES = 16_000_000;
const SEGMENT_MEMBERS = 1_000_000;

export interface Segment {
  id: number;
  members: number;
}

/** What the disk needs to know of a file's members. */
export interface Shape {
  width: number;
  inverted: readonly Container[];
}

export const segmentCapacity = ({ width }: Shape): number =>
  Math.min(SEGMENT_MEMBERS, Math.floor(SEGMENT_BYTES / width));

const pageCapacity = (width: number): number => Math.floor(PAGE_BYTES / width);
const pageKey = (id: number, page: number): string => `${dataPrefix(id)}page/${String(page).padStart(4, '0')}`;

export function writeSegment(transaction: Transaction, id: number, members: Uint8Array, shape: Shape): Segment {
  const { width, inverted } = shape;
  const pageBytes = pageCapacity(width) * width;
  transaction.put(numbered(SEGMENTS, id), new Uint8Array(0));
  for (const field of inverted) writeInversion(transaction, dataPrefix(id), field, members, width);
  for (let at = 0; at < members.length; at += pageBytes) {
    transaction.put(pageKey(id, at / pageBytes), members.subarray(at, at + pageBytes));
  }
  return { id, members: members.length / width };
}

export function removeSegment(transaction: Transaction, id: number): void {
  const keys = Array.from(transaction.range(...under(dataPrefix(id))), ([key]) => key);
  for (const key of [...keys, numbered(SEGMENTS, id)]) transaction.remove(key);
}

function readPage(store: StoreReader, { id, members }: Segment, width: number, page: number): Uint8Array {
  const perPage = pageCapacity(width);
  const bytes = store.get(pageKey(id, page));
  if (bytes?.length !== Math.min(perPage, members - page * perPage) * width) {
    throw new DatalanguageError('disk', `the stored file is damaged: page ${page} of segment ${id} is missing or cut`);
  }
  return bytes;
}

/** All the members, a page at a time. */
export function* scanSegment(store: StoreReader, segment: Segment, width: number): Generator<Uint8Array> {
  for (let page = 0; page * pageCapacity(width) < segment.members; page++) yield readPage(store, segment, width, page);
}

/** The members that `plan` yields, in the file's order and reading only their pages; neighbours come together. */
export function* searchSegment(store: StoreReader, segment: Segment, width: number, plan: Plan): Generator<Uint8Array> {
  const found = new Int32Array((segment.members + 31) >> 5);
  evaluate(plan, (range, bits) => searchInversion(store, dataPrefix(segment.id), range, bits), found);
  const perPage = pageCapacity(width);
  for (let first = nextFound(found, 0); first >= 0; ) {
    const page = Math.floor(first / perPage);
    const bytes = readPage(store, segment, width, page);
    const pageStart = page * perPage;
    while (first >= 0 && first < pageStart + perPage) {
      let end = first + 1;
      while (end < pageStart + perPage && ((found[end >> 5] ?? 0) >> end) & 1) end++;
      yield bytes.subarray((first - pageStart) * width, (end - pageStart) * width);
      first = nextFound(found, end);
    }
  }
}

/** The first set bit from `from` on, or -1. */
function nextFound(found: Int32Array, from: number): number {
  for (let word = from >> 5, mask = -1 << from; word < found.length; word++, mask = -1) {
    const bits = (found[word] as number) & mask;
    if (bits !== 0) return word * 32 + 31 - Math.clz32(bits & -bits);
  }
  return -1;
}
