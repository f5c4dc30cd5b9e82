/** A short label for any event. It is one line with no control characters; whoever draws it cuts it to fit. */

import { describeFormOutcome } from '../../hosts/programs/drs/forms/steps.js';
import { CLOSE_REASONS, type CloseReason } from '../../hosts/system/close-reason.js';
import { type Bits, hexOf } from '../../protocols/bits.js';
import { showText } from '../../protocols/charsets.js';
import { type Command, parseCommands, showCommand } from '../../protocols/commands.js';
import { CONTROL_LINK, isSendSocket, parseHostMessage } from '../../protocols/host-host.js';
import { LEADER_BITS, type Leader, LeaderFlag, MessageType, parseLeader } from '../../protocols/leader.js';
import type { DropReason, PacketFields } from '../../sim/events.js';
import { hostName, impOf, type NetworkMap } from '../../sim/map.js';
import type { Layer, TraceEvent } from '../../sim/trace.js';
import type { AnnotatedEvent, IcpPart } from './annotator.js';
import { fitting } from './columns.js';
import { showCount, showData, showFault } from './format.js';
import { glossFtp } from './ftp.js';
import { showTelnet } from './telnet.js';
import { showMishap } from './why/mishap.js';
import type { Said, Wait } from './writes.js';

const LABEL_OCTETS = 60;

export const oneLine = (text: string): string =>
  showText(
    text
      .split(/[\n\u2028\u2029]/)
      .map((line) => line.trim())
      .filter(Boolean)
      .join(' '),
  );

export const clip = (text: string, most: number): string =>
  fitting(text, most) < text.length ? `${text.slice(0, fitting(text, most - 1))}…` : text;

/** `table[key]`, for a key that a later release or a damaged recording may have supplied. */
export const lookUp = <T>(table: Readonly<Record<string, T>>, key: string | number): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

export const showReason = (reason: CloseReason): string => lookUp(CLOSE_REASONS, reason) ?? reason;

/** Whom a leader names: a host, or with the for-IMP flag a "fake host" inside an IMP. */
export const partyName = (map: NetworkMap, { flags, host }: Leader): string =>
  flags & LeaderFlag.forImp ? `fake host ${host >> 6} of IMP ${impOf(host)}` : hostName(map, host);

export const MESSAGE_TYPE_NAMES: Record<number, string> = {
  [MessageType.regular]: 'regular',
  [MessageType.errorInLeader]: 'error in leader',
  [MessageType.goingDown]: 'going down',
  [MessageType.nop]: 'NOP',
  [MessageType.rfnm]: 'RFNM',
  [MessageType.destinationDead]: 'destination dead',
  [MessageType.errorInData]: 'error in data',
  [MessageType.incomplete]: 'incomplete transmission',
  [MessageType.interfaceReset]: 'interface reset',
};

const DROPS: Record<DropReason, string> = {
  cut: 'lost on a cut line',
  noise: 'lost to noise',
  lineDown: 'lost: line down',
  noBuffer: 'refused: no buffer',
  noReassemblyBuffer: 'refused: no reassembly buffer',
  noLine: 'refused: its next line is down',
  outOfOrder: 'discarded: out of order',
  noAllocation: 'discarded: no room',
  duplicate: 'discarded: duplicate',
  stuck: 'discarded: stuck',
  unreachable: 'discarded: no route',
  crash: 'lost in a crash',
};

/** RFC 165's name for the sending or the receiving socket of one of an ICP's connections. */
export function socketName({ role, pairOffset }: IcpPart, sends: boolean): string {
  if (role === 'contact') return sends ? 'L' : 'U';
  if (sends !== (role === 'toServer')) return sends ? 'S+1' : 'S';
  const offset = pairOffset + Number(sends);
  return offset > 0 ? `U+${offset}` : 'U';
}

function commandLabel(command: Command, icp?: IcpPart): string {
  if (!icp || !('mySocket' in command)) return showCommand(command);
  const named = (socket: number) => `${socketName(icp, isSendSocket(socket))}=${socket}`;
  return showCommand(command).replace(/\d+, \d+/, `${named(command.mySocket)}, ${named(command.yourSocket)}`);
}

/** The commands of a regular message on the control link; none for any other. */
function commandsIn(message: Bits): Command[] {
  const parsed = parseHostMessage(message);
  return 'malformed' in parsed || parsed.link !== CONTROL_LINK ? [] : parseCommands(parsed.text.bytes).commands;
}

function messageLabel({ bytes, bits, serial, direction }: TraceEvent<'message'>, map: NetworkMap): string {
  if (bits < LEADER_BITS) return `${showCount(bits, 'bit')}, less than a leader`;
  const leader = parseLeader(bytes);
  const { type, link, subtype } = leader;
  if (type === MessageType.rfnm) return `RFNM #${serial}`;
  if (type === MessageType.nop || type === MessageType.interfaceReset) return MESSAGE_TYPE_NAMES[type] ?? '';
  if (type !== MessageType.regular) return `${MESSAGE_TYPE_NAMES[type] ?? 'type'} (${type}/${subtype}) #${serial}`;
  const ops = commandsIn({ bytes, length: bits }).map(({ op }) => op);
  const way = `${direction === 'toImp' ? 'to' : 'from'} ${partyName(map, leader)}`;
  return `message #${serial} ${way}: ${ops.join(' ') || `link ${link}, ${showCount(bits, 'bit')}`}`;
}

function packetLabel({ kind, serial, part, parts }: PacketFields, allocation = 0): string {
  const names = {
    data: `packet ${part}/${parts} of`,
    request: 'REQ(8) for',
    allocate: allocation ? `ALL(${allocation}) for` : 'ALL for',
    query: 'INC? of',
    rfnm: allocation ? `RFNM + ALL(${allocation})` : 'RFNM',
    dead: 'dead:',
    incomplete: 'incomplete:',
  };
  return kind === 'giveBack' ? 'GVB(8)' : `${lookUp(names, kind) ?? kind} #${serial}`;
}

const withoutLineEnd = (quoted: string): string => quoted.replace(/(?<=".+)<CR><LF>"$/, '"');

function textLabel(data: Uint8Array, { telnet, label }: Said): string {
  const lead = label ? `${label}: ` : '';
  if (!telnet) return lead + withoutLineEnd(showData(data, LABEL_OCTETS));
  const shown = showTelnet(data.subarray(0, LABEL_OCTETS));
  if (data.length > LABEL_OCTETS) return `${lead}"${shown}"... (${showCount(data.length, 'byte')})`;
  return lead + withoutLineEnd(`"${shown}"`);
}

const WAITS: Record<Wait, string> = { allocation: 'an ALL', rfnm: 'a RFNM', byte: 'a whole byte' };

function writeLabel(event: TraceEvent<'dialogue.sent'>, { waits, partly }: AnnotatedEvent): string {
  const text = textLabel(event.data, { telnet: event.telnet });
  return waits ? `${partly ? 'partly waits' : 'waits'} for ${WAITS[waits]}: ${text}` : `${event.actor} writes ${text}`;
}

/** In a dialogue it is its text. To the NCP, the link and the length matter first. */
function dataLabel(
  { link, bits, data }: TraceEvent<'data.sent' | 'data.received'>,
  { icp, said, inDialogue, arrival }: AnnotatedEvent,
  layers: readonly Layer[],
): string {
  const lead = `${arrival ? 'gets ' : ''}data on link ${link}: `;
  if (icp?.role === 'contact') return `${lead}S=${icp.serverSocket ?? hexOf(data)}`;
  const length = showCount(bits, 'bit');
  if (!said) return lead + length;
  if (!layers.includes('dialogue')) return `${lead}${length}, ${textLabel(data, { telnet: said.telnet })}`;
  const isPiece = inDialogue === false && layers.includes('ncp') && data.length <= LABEL_OCTETS;
  return textLabel(data, said) + (isPiece ? ` (${length})` : '');
}

function channelLabel({ actor, change, label, reason = 'closed' }: TraceEvent<'channel'>): string {
  const name = `${actor}: ${label ?? 'connection'}`;
  if (change === 'close') return reason === 'closed' ? `${name} closed` : `${name} ended: ${showReason(reason)}`;
  return change === 'open' ? `${name} open` : `${actor}: the connection is now ${label}`;
}

function rawLabel(annotated: AnnotatedEvent, map: NetworkMap, layers: readonly Layer[]): string {
  const { event, icp, arrival } = annotated;
  const got = arrival ? 'gets ' : '';
  switch (event.type) {
    case 'note':
      return event.text;
    case 'fault':
      return showFault(map, event.fault);
    case 'mishap':
      return showMishap(event, map);
    case 'script.end':
      return `${event.actor} ${event.failure ? `fails: ${event.failure}` : 'has finished'}`;
    case 'channel':
      return channelLabel(event);
    case 'dialogue.sent':
      return writeLabel(event, annotated);
    case 'dialogue.received':
      return `${event.actor} reads ${textLabel(event.data, event)}`;
    case 'outside': {
      if (event.via === 'keyboard' && event.data) return `you type ${showData(event.data)}`;
      const who = event.via === 'tcp' ? `TCP client ${event.client}` : 'UDP host';
      const changes = { open: 'arrives', data: 'sends', end: 'has no more to send', close: 'leaves' };
      return `${who} ${lookUp(changes, event.change) ?? event.change} ${event.data ? showData(event.data) : ''}`;
    }
    case 'program':
      return `${event.actor}: ${event.text}`;
    case 'form.start':
      return `form ${event.name} starts, ${event.from} to ${event.to}`;
    case 'form.step':
      return `${event.step.text}: ${describeFormOutcome(event.step)}`;
    case 'form.end': {
      const { name, result } = event;
      return `form ${name} ${!result ? 'is stopped' : result.failed ? `fails: ${result.reason}` : `returns ${result.code}`}`;
    }
    case 'icp':
      return `ICP ${event.side}: ${event.state.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}`;
    case 'connection':
      return `socket ${icp ? `${socketName(icp, isSendSocket(event.socket))}=` : ''}${event.socket}: ${event.state}`;
    case 'allocation':
      return `allocation now ${event.messages} msg, ${event.bits} bits`;
    case 'command.sent':
    case 'command.received':
      return got + commandLabel(event.command, icp);
    case 'data.sent':
    case 'data.received':
      return dataLabel(event, annotated, layers);
    case 'ncp.trouble':
      return `link ${event.link}: ${event.action === 'resend' ? 'message sent again' : event.action === 'lost' ? 'message lost' : 'message discarded'}`;
    case 'message':
      return messageLabel(event, map);
    case 'readyLine':
      return `${event.side === 'imp' ? 'IMP' : 'host'} ${event.up ? 'ready' : 'not ready'}`;
    case 'packet':
      return packetLabel(event, event.allocation) + (event.repeat ? ' again' : '');
    case 'packetDropped':
      return `${packetLabel(event)} ${lookUp(DROPS, event.reason) ?? event.reason}`;
    case 'buffers':
      return `buffers: ${event.storeAndForward}/${event.storeAndForwardLimit} forwarding, ${event.reassembly}/${event.reassemblyLimit} reassembly`;
    case 'routingMessage':
      return event.zeroed ? 'routing: all zeros' : 'routing';
    case 'nullPacket':
      return event.heardYou ? 'I heard you' : 'ack';
    case 'routingRejected':
      return `bad routing message from IMP ${event.from}`;
    case 'lineState':
      return `line to IMP ${event.neighbour} ${event.state === 'comingUp' ? 'coming up' : event.state}`;
    case 'routesChanged': {
      const held = event.routes.filter(({ heldDown }) => heldDown).length;
      return `${showCount(event.routes.length, 'route')} changed${held ? `, ${held} held down` : ''}`;
    }
    default:
      return (event as TraceEvent).type;
  }
}

/** `layers` are those of the ladder that it is for, if any. */
export const eventLabel = (annotated: AnnotatedEvent, map: NetworkMap, layers: readonly Layer[] = []): string =>
  oneLine(glossFtp(rawLabel(annotated, map, layers), annotated.ftpCodes));
