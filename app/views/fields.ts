/** An event's fields, decoded beside their places and their raw bits. */

import { flipped } from '../../hosts/system/mishaps.js';
import { type Bits, bitsOf, hexOf, sliceBits } from '../../protocols/bits.js';
import { type Charset, guessCharset, showBytes, showText } from '../../protocols/charsets.js';
import {
  COMMAND_FIELDS,
  type Command,
  ERR_MEANINGS,
  emitCommand,
  type Opcode,
  parseCommands,
} from '../../protocols/commands.js';
import {
  CONTROL_LINK,
  FIRST_PRIVATE_LINK,
  HEADER_BITS,
  isSendSocket,
  parseHostMessage,
} from '../../protocols/host-host.js';
import { LEADER_BITS, LeaderFlag, MessageType, parseLeader } from '../../protocols/leader.js';
import { hexNumber } from '../../protocols/number-text.js';
import type { NetworkMap } from '../../sim/map.js';
import type { TraceEvent } from '../../sim/trace.js';
import type { AnnotatedEvent, IcpPart } from './annotator.js';
import { showCount, showData, showHost, showImp } from './format.js';
import { type FrameEvent, frameBytes, frameParts } from './frames.js';
import { MESSAGE_TYPE_NAMES, oneLine, partyName, socketName } from './label.js';
import { SUBTYPES } from './why/subnet.js';

export interface EventField {
  name: string;
  /** One line with no control characters. */
  value: string;
  /** For what is on the wire: its bits, counted from 1 as BBN did, such as `9-16`. */
  range?: string;
  /** For what is on the wire: binary, up to 32 bits, or a row of text in hexadecimal. At most 35 characters. */
  raw?: string;
}

const ROW_BITS = 96;
/** More than the longest message. */
const MAX_TEXT_BITS = 86 * ROW_BITS;

/** RFC 6529 section IV, Control Commands. */
const COMMAND_NAMES: Record<Opcode, string> = {
  NOP: 'no operation',
  RTS: 'receiver to sender',
  STR: 'sender to receiver',
  CLS: 'close',
  ALL: 'allocate',
  GVB: 'give back',
  RET: 'return',
  INR: 'interrupt by receiver',
  INS: 'interrupt by sender',
  ECO: 'echo request',
  ERP: 'echo reply',
  ERR: 'error detected',
  RST: 'reset',
  RRP: 'reset reply',
};

const spaced = (name: string) => name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** Cuts fields off the front of some bits. */
class Cutter {
  readonly fields: EventField[] = [];
  at = 0;

  constructor(readonly bits: Bits) {}

  number(name: string, width: number, show: (value: number) => string = String): void {
    const { bytes, length } = sliceBits(this.bits, this.at, this.at + width);
    if (length === 0) return;
    const digits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
      .join('')
      .slice(0, length);
    this.push(name, show(Number.parseInt(digits, 2)), length, digits.replace(/.{8}(?=.)/g, '$& '));
  }

  text(name: string, width: number, charset?: Charset): void {
    const end = Math.min(this.at + width, this.bits.length);
    const last = Math.min(end, this.at + MAX_TEXT_BITS);
    const set = charset ?? guessCharset(sliceBits(this.bits, this.at, last).bytes);
    for (let title = set ? `${name} (${set.toUpperCase()})` : name; this.at < last; title = '') {
      const { bytes, length } = sliceBits(this.bits, this.at, Math.min(last, this.at + ROW_BITS));
      this.push(title, set ? showBytes(bytes, set) : '', length, hexOf(bytes, ' '));
    }
    if (last < end) this.fields.push({ name: '', value: `and ${showCount(end - last, 'more bit')}` });
    this.at = end;
  }

  private push(name: string, value: string, length: number, raw: string): void {
    const range = length === 1 ? `${this.at + 1}` : `${this.at + 1}-${this.at + length}`;
    this.fields.push({ name, value, range, raw });
    this.at += length;
  }
}

function cutCommand(cutter: Cutter, command: Command, icp?: IcpPart): void {
  cutter.number('opcode', 8, (code) => `${code} ${command.op}, ${COMMAND_NAMES[command.op]}`);
  // The DRS's commands give sockets in hexadecimal.
  const socket = (value: number) =>
    `${icp ? `${socketName(icp, isSendSocket(value))} = ` : ''}${value} (X'${hexNumber(value)}')`;
  for (const [name, octets] of Object.entries(COMMAND_FIELDS[command.op])) {
    if (octets > 4) cutter.text(name, 8 * octets);
    else if (name === 'code') cutter.number(name, 8, (code) => `${code} ${ERR_MEANINGS[code] ?? 'unassigned'}`);
    else cutter.number(spaced(name), 8 * octets, name.endsWith('Socket') ? socket : String);
  }
}

function cutLeader(cutter: Cutter, toImp: boolean, map: NetworkMap): void {
  const { type } = parseLeader(cutter.bits.bytes);
  const flagNames = Object.entries(LeaderFlag);
  const addressed = ![
    MessageType.errorInLeader,
    MessageType.goingDown,
    MessageType.nop,
    MessageType.interfaceReset,
  ].some((each) => each === type);
  const party = type === MessageType.regular && !toImp ? 'source' : 'destination';
  cutter.number(
    'flags',
    4,
    (flags) => flagNames.flatMap(([name, bit]) => (flags & bit ? spaced(name) : [])).join(', ') || 'none',
  );
  cutter.number('type', 4, () => `${type} ${MESSAGE_TYPE_NAMES[type] ?? 'unassigned'}`);
  cutter.number(party, 8, (host) =>
    addressed ? `${host} ${partyName(map, parseLeader(cutter.bits.bytes))}` : `${host} (unused)`,
  );
  cutter.number('link', 8, (link) => (addressed && link === CONTROL_LINK ? '0 control' : String(link)));
  cutter.number('id', 4);
  cutter.number('subtype', 4, (subtype) => `${subtype} ${SUBTYPES[type]?.[subtype] ?? ''}`.trim());
}

function messageFields(event: TraceEvent<'message'>, map: NetworkMap, charset?: Charset): EventField[] {
  const message = { bytes: event.bytes, length: event.bits };
  const cutter = new Cutter(message);
  cutLeader(cutter, event.direction === 'toImp', map);
  const { type, link } = parseLeader(event.bytes);
  const parsed = parseHostMessage(message);
  if (type !== MessageType.regular || link >= FIRST_PRIVATE_LINK || 'malformed' in parsed) {
    cutter.text('text', event.bits - LEADER_BITS, charset);
  } else {
    cutter.number('M1', 8);
    cutter.number('byte size', 8);
    cutter.number('byte count', 16);
    cutter.number('M2', 8);
    if (link === CONTROL_LINK)
      for (const command of parseCommands(parsed.text.bytes).commands) cutCommand(cutter, command);
    const left = HEADER_BITS + parsed.text.length - cutter.at;
    if (parsed.byteSize === 32 && left === 32) cutter.number('text', 32);
    else cutter.text('text', left, charset);
    if (event.bits - cutter.at > 32) cutter.text('padding', event.bits);
    else cutter.number('padding', 32, () => 'added by the interface');
  }
  const { roundTripUs } = event;
  return roundTripUs === undefined ? cutter.fields : [...cutter.fields, ...listed({ roundTripUs }, map)];
}

const HOST_KEYS = ['host', 'peer'];
const IMP_KEYS = ['imp', 'from', 'to', 'source', 'destination', 'neighbour', 'via'];
const NOT_LISTED = ['id', 'cause', 'timeUs', 'layer', 'type'];
const IN_THE_BITS = 'source destination channel acks oddEven header words tableNumber entries heardYou'.split(' ');
const MAX_LISTED = 200;

function showValue(key: string, value: unknown, map: NetworkMap): string {
  if (value instanceof Uint8Array) return showData(value);
  if (Array.isArray(value)) return value.map((item) => showValue('', item, map)).join(', ');
  if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return entries.map(([name, item]) => `${spaced(name)} ${showValue(name, item, map)}`).join(', ');
  }
  if (typeof value !== 'number') return String(value);
  if (HOST_KEYS.includes(key)) return showHost(map, value);
  if (IMP_KEYS.includes(key)) return value ? showImp(map, value) : 'none';
  return key.endsWith('Us') ? `${value / 1000} ms` : String(value);
}

/** Fields that are not on any wire. Each line of a text, and each record of a list, gets a row. */
function listed(record: object, map: NetworkMap): EventField[] {
  return Object.entries(record).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const isTable = Array.isArray(value) && typeof value[0] === 'object';
    const rows: unknown[] = isTable ? value : typeof value === 'string' ? value.trimEnd().split('\n') : [value];
    const name = spaced(key.replace(/Us$/, ''));
    return rows
      .slice(0, MAX_LISTED)
      .map((row, index) => ({ name: index ? '' : name, value: showValue(key, row, map) }));
  });
}

/** An event's fields, but for those that every event has and those that are `shown` already. */
function ownFields(event: TraceEvent, map: NetworkMap, shown: readonly string[] = []): EventField[] {
  const own = Object.entries(event).filter(([key]) => !NOT_LISTED.includes(key) && !shown.includes(key));
  return listed(Object.fromEntries(own), map);
}

function frameFields(event: FrameEvent, map: NetworkMap, charset?: Charset): EventField[] {
  const bytes = frameBytes(event);
  const cutter = new Cutter(bitsOf(bytes ?? new Uint8Array(0)));
  for (const { name, at, width, show } of bytes ? frameParts(bytes, map) : []) {
    cutter.at = at;
    if (show) cutter.number(name, width, show);
    else cutter.text(name, width, charset);
  }
  return [...cutter.fields, ...ownFields(event, map, bytes ? IN_THE_BITS : [])];
}

function rawFields({ event, icp }: AnnotatedEvent, map: NetworkMap, charset?: Charset): EventField[] {
  switch (event.type) {
    case 'message':
      return messageFields(event, map, charset);
    case 'mishap': {
      // What was lost, or what the host gets in its place.
      const { bytes, bits, flippedBit } = event;
      const got = flippedBit === undefined ? bytes : flipped({ bytes, length: bits }, flippedBit - 1).bytes;
      const message = { ...event, type: 'message', direction: 'toHost', serial: 0, bytes: got } as const;
      return [...messageFields(message, map, charset), ...listed({ flippedBit }, map)];
    }
    case 'command.sent':
    case 'command.received': {
      const cutter = new Cutter(bitsOf(emitCommand(event.command)));
      cutCommand(cutter, event.command, icp);
      return cutter.fields;
    }
    case 'data.sent':
    case 'data.received': {
      const { link, byteSize, bits, data } = event;
      const cutter = new Cutter({ bytes: data, length: bits });
      if (icp?.role === 'contact' && bits === 32) cutter.number('socket S', 32);
      else cutter.text('text', bits, charset);
      return [...listed({ link, byteSize }, map), ...cutter.fields];
    }
    case 'dialogue.sent':
    case 'dialogue.received': {
      const cutter = new Cutter({ bytes: event.data, length: event.bits });
      cutter.text('text', event.bits, charset ?? (event.telnet ? 'ascii' : undefined));
      return [...listed({ actor: event.actor }, map), ...cutter.fields];
    }
    case 'packet':
    case 'routingMessage':
    case 'nullPacket':
      return frameFields(event, map, charset);
    case 'form.step': {
      const { span: _, ...step } = event.step;
      return listed({ form: event.name, ...step }, map);
    }
    case 'program':
      return listed({ actor: event.actor, kind: event.kind, text: event.text, ...event.detail }, map);
    default:
      return ownFields(event, map);
  }
}

/** Text is shown in `charset`, or else in the set in which it reads best. */
export function eventFields(annotated: AnnotatedEvent, map: NetworkMap, charset?: Charset): EventField[] {
  return rawFields(annotated, map, charset).map((field) => ({
    ...field,
    name: oneLine(field.name),
    value: showText(field.value.replaceAll('\n', ' ')),
  }));
}
