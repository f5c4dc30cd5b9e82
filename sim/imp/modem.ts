/** One IMP's end of one line: what it sends next, and what it makes of what arrives. */

import type { DropReason } from '../events.js';
import { type Alarm, type Kernel, MS } from '../kernel.js';
import type { Trace } from '../trace.js';
import { AnsweredHellos } from './answered-hellos.js';
import { type Channel, Channels } from './channels.js';
import type { Context } from './context.js';
import { traceNull, tracePacket, traceTable } from './frame-events.js';
import { HeardHellos } from './heard-hellos.js';
import type { Hellos, LineKiller, LineState } from './hellos.js';
import { type Frame, type Line, Wire } from './line.js';
import { OVERHEAD_BITS, PACKET_TEXT_BITS, type Packet } from './packet.js';
import { Queue } from './queue.js';
import { NO_ROUTES, ROUTING_BITS, type Router, type RoutingTable } from './routing.js';
import type { ImpVersion } from './versions.js';

/** RFC 442, 632. */
export const REPEAT_US = 125 * MS;

/** What one direction of a line has carried so far. */
export interface LineUse {
  from: number;
  to: number;
  /** With repeats, but without routing messages and null packets. */
  packets: number;
  /** Time spent sending anything. */
  busyUs: number;
  /** Time that packets have spent waiting for the line, added up. */
  waitedUs: number;
  mostQueued: number;
}

/** What one end of a line needs of its IMP. */
interface ModemImp {
  readonly number: number;
  readonly context: Context;
  readonly running: boolean;
  readonly router: Router<Modem>;
  /** What its routing messages say now, and their serial number. */
  readonly table: RoutingTable;
  readonly tableNumber: number;
  buffers: number;
  roomOnward(packet: Packet): Modem | undefined;
  pass(packet: Packet, modem: Modem): void;
  refusal(packet: Packet): DropReason | undefined;
  accept(packet: Packet): void;
  drop(packet: Packet, reason: DropReason, from: number): void;
  retry(): void;
  reroute(caught: Packet[]): void;
}

export class Modem {
  /** The other end. Frames are all that pass between the two. */
  peer: Modem = this;
  state: LineState = 'up';
  readonly hellos: Hellos;
  readonly wire: Wire;
  saysHeardYou = false;
  heard = NO_ROUTES;
  /** Store-and-forward buffers held: packets waiting and packets unacknowledged. */
  load = 0;
  /** Packets not yet sent. */
  queued = 0;

  private readonly kernel: Kernel;
  private readonly trace: Trace;
  private readonly version: ImpVersion;
  private channels = new Channels();
  private readonly priority = new Queue<Packet>();
  private readonly ordinary = new Queue<Packet>();
  private tableToSend: RoutingTable | undefined = undefined;
  private tableNumber = 0;
  /** Version 3050's routing message has no room for acknowledgements, and goes behind a null packet. */
  private readonly nullLeadsTable: boolean;
  private nullOwed = false;
  private ackOwed = false;
  /** What the line held when it went down. */
  private caught: Packet[] = [];
  private readonly lineFree: Alarm;
  private readonly repeatDue: Alarm;
  private lineFreeIsSet = false;
  /** When that alarm rings, before which no packet is overdue; -1 if it is not set. */
  private repeatDueUs = -1;
  private readonly used = { packets: 0, waitedUs: 0, mostQueued: 0, countedUs: 0 };
  /** A bit for each channel whose packet is being refused, and since when. */
  private refused = 0;
  private readonly refusedSinceUs: number[] = [];
  private readonly repeatUs: number;
  /** How long a null or control packet takes to send, and a routing message. */
  private readonly controlUs: number;
  private readonly tableUs: number;

  constructor(
    readonly imp: ModemImp,
    readonly neighbour: number,
    private readonly line: Line,
  ) {
    this.kernel = imp.context.kernel;
    this.trace = imp.context.trace;
    this.version = imp.context.version;
    this.wire = new Wire(line, this, this.version.processingUs);
    this.nullLeadsTable = this.version.hellos === 'answered';
    this.hellos = this.version.hellos === 'answered' ? new AnsweredHellos(this, line) : new HeardHellos(this, line);
    this.lineFree = this.kernel.alarm(() => {
      this.lineFreeIsSet = false;
      this.send();
    });
    this.repeatDue = this.kernel.alarm(() => {
      this.repeatDueUs = -1;
      this.send();
    });
    this.controlUs = line.sendingUs(this.version.controlBits);
    this.tableUs = line.sendingUs(ROUTING_BITS);
    // An assumption: no repeat before an acknowledgement could be back.
    const thereAndBackUs = 2 * line.spec.delayUs;
    const waits = this.version.slowLinesRepeatLater || thereAndBackUs > REPEAT_US / 2;
    const ackUs = thereAndBackUs + 3 * line.sendingUs(OVERHEAD_BITS + PACKET_TEXT_BITS);
    this.repeatUs = waits ? Math.max(REPEAT_US, ackUs) : REPEAT_US;
  }

  get use(): LineUse {
    const { packets, waitedUs, mostQueued, countedUs } = this.used;
    const { nowUs } = this.kernel;
    return {
      from: this.imp.number,
      to: this.neighbour,
      packets,
      busyUs: this.wire.sendingUs - Math.max(0, this.wire.busyUntilUs - nowUs),
      waitedUs: waitedUs + this.queued * (nowUs - countedUs),
      mostQueued,
    };
  }

  enqueue(packet: Packet): void {
    this.load++;
    if (this.calm && this.kernel.nowUs >= this.wire.busyUntilUs && !this.channels.full) {
      const channel = this.channels.occupy(packet);
      this.sendPacket(channel, packet, false);
      if (this.repeatDueUs < 0) this.setRepeatDue(channel);
    } else this.hold(packet);
  }

  sendTable(): void {
    const { table, tableNumber } = this.imp;
    this.tableNumber = tableNumber;
    if (!this.nullLeadsTable && this.calm && this.kernel.nowUs >= this.wire.busyUntilUs) this.startTable(table);
    else {
      if (!this.tableToSend) this.nullOwed = this.nullLeadsTable;
      this.tableToSend = table;
      this.sendWaiting();
    }
  }

  become(state: LineState, killedBy?: LineKiller): void {
    const { imp, neighbour } = this;
    this.state = state;
    this.trace.begin('routing', () => ({
      type: 'lineState',
      imp: imp.number,
      neighbour,
      state,
      ...(killedBy && { killedBy }),
    }));
    if (state !== 'down') return;
    this.caught = [...this.channels.unacknowledged(), ...this.priority.drain(), ...this.ordinary.drain()];
    this.channels = new Channels();
    this.load = 0;
    this.setQueued(0);
    this.tableToSend = undefined;
    this.ackOwed = this.nullOwed = this.saysHeardYou = false;
    this.refused = 0;
    this.distrust();
  }

  distrust(): void {
    if (this.imp.running) this.imp.router.distrust(this);
  }

  reroute(): void {
    this.imp.reroute(this.caught.splice(0));
  }

  private hold(packet: Packet): void {
    (packet.priority ? this.priority : this.ordinary).push(packet);
    this.setQueued(this.queued + 1);
    this.sendWaiting();
    this.used.mostQueued = Math.max(this.used.mostQueued, this.queued);
  }

  private setQueued(queued: number): void {
    const { used, kernel } = this;
    used.waitedUs += this.queued * (kernel.nowUs - used.countedUs);
    used.countedUs = kernel.nowUs;
    this.queued = queued;
  }

  /** Nothing waits to be sent or repeated, but perhaps an acknowledgement. So it mostly is, which allows short cuts. */
  private get calm(): boolean {
    return (
      this.queued === 0 &&
      this.tableToSend === undefined &&
      (this.kernel.nowUs < this.repeatDueUs || this.channels.empty)
    );
  }

  private send(): void {
    if (!this.calm) this.sendWaiting();
    else if (!this.ackOwed) return;
    else if (this.kernel.nowUs >= this.wire.busyUntilUs) this.startNull();
    else this.awaitLine();
  }

  /** Starts the next frame, or arranges to when the line is free. No event marks the end of a frame that none follows. */
  private sendWaiting(): void {
    const { nowUs } = this.kernel;
    for (;;) {
      const oldest = nowUs < this.repeatDueUs ? undefined : this.channels.oldest();
      const overdue = oldest !== undefined && oldest.repeatUs <= nowUs;
      const fresh = this.queued > 0 && !this.channels.full;
      if (!overdue && !fresh && !this.ackOwed && !this.tableToSend) {
        if (oldest && this.repeatDueUs < 0) this.setRepeatDue(oldest);
        return;
      }
      if (nowUs < this.wire.busyUntilUs) {
        this.awaitLine();
        return;
      }
      if (this.nullOwed) {
        this.nullOwed = false;
        this.startNull();
      } else if (this.tableToSend) {
        this.startTable(this.tableToSend);
        this.tableToSend = undefined;
      } else if (overdue && oldest.repeats++ >= this.version.repeats) this.hellos.kill('repeats');
      else if (overdue) {
        this.imp.context.counters.retransmissions++;
        this.sendPacket(oldest, oldest.packet as Packet, true);
      } else if (fresh) {
        this.setQueued(this.queued - 1);
        const packet = (this.priority.shift() ?? this.ordinary.shift()) as Packet;
        this.sendPacket(this.channels.occupy(packet), packet, false);
      } else this.startNull();
    }
  }

  private awaitLine(): void {
    if (!this.lineFreeIsSet) this.lineFree.set(this.wire.busyUntilUs - this.kernel.nowUs);
    this.lineFreeIsSet = true;
  }

  private setRepeatDue({ repeatUs }: Channel): void {
    this.repeatDueUs = repeatUs;
    this.repeatDue.set(repeatUs - this.kernel.nowUs);
  }

  private sendPacket(channel: Channel, packet: Packet, repeat: boolean): void {
    const { trace, wire } = this;
    const { bits } = packet;
    const frame = this.fill(packet, undefined, bits || this.version.controlBits);
    frame.channel = channel.number;
    this.used.packets++;
    channel.cause = trace.wanted.packet
      ? tracePacket(this, frame, repeat, repeat ? channel.cause : packet.cause)
      : trace.skip();
    wire.start(bits ? this.line.sendingUs(bits) : this.controlUs, channel.cause);
    channel.repeatUs = wire.busyUntilUs + this.repeatUs;
  }

  private startNull(): void {
    const frame = this.fill(undefined, undefined, this.version.controlBits);
    frame.heardYou = this.saysHeardYou;
    this.saysHeardYou = false;
    this.wire.start(this.controlUs, this.trace.wanted.routing ? traceNull(this, frame) : this.trace.skip());
  }

  private startTable(table: RoutingTable): void {
    const { ackOwed } = this;
    const frame = this.fill(undefined, table, ROUTING_BITS);
    frame.tableNumber = this.tableNumber;
    if (this.nullLeadsTable) {
      frame.acks = -1;
      this.ackOwed = ackOwed;
    }
    this.wire.start(this.tableUs, this.trace.wanted.routing ? traceTable(this, frame) : this.trace.skip());
  }

  private fill(packet: Packet | undefined, table: RoutingTable | undefined, bits: number): Frame {
    const frame = this.wire.spare;
    frame.packet = packet;
    frame.table = table;
    frame.bits = bits;
    frame.oddEven = this.channels.oddEven;
    frame.acks = this.channels.expected;
    frame.up = this.state === 'up';
    this.ackOwed = false;
    return frame;
  }

  receive(frame: Frame): void {
    const { packet, table } = frame;
    const loss = this.line.loss(frame) ?? (this.state === 'down' ? 'lineDown' : undefined);
    if (loss) {
      if (packet) this.imp.drop(packet, loss, this.neighbour);
      return;
    }
    this.hellos.hear(frame);
    if (!frame.up) return;
    if (this.state !== 'up') {
      if (packet) this.imp.drop(packet, 'lineDown', this.neighbour);
      return;
    }
    const freed = frame.acks < 0 ? 0 : this.channels.acknowledge(frame.acks);
    if (freed > 0) {
      this.load -= freed;
      this.imp.buffers -= freed;
    }
    if (table) this.takeTable(table, frame.tableNumber);
    if (packet) this.take(packet, frame);
    if (freed > 0) this.imp.retry();
    this.send();
  }

  private takeTable(table: RoutingTable, serial: number): void {
    const { imp, neighbour: from } = this;
    if (table.sound || !imp.context.options.routingChecksum) imp.router.hear(this, table, serial);
    else this.trace.emit('routing', () => ({ type: 'routingRejected', imp: imp.number, from }));
  }

  /** A packet that is refused is simply not acknowledged (RFC 528). */
  private take(packet: Packet, { channel, oddEven }: Frame): void {
    if (this.channels.isDuplicate(channel, oddEven)) {
      this.ackOwed = true;
      this.imp.drop(packet, 'duplicate', this.neighbour);
      return;
    }
    const { imp } = this;
    const onward = imp.roomOnward(packet);
    const refusal = onward ? undefined : imp.refusal(packet);
    if (refusal && !this.refuse(packet, channel, refusal)) return;
    this.refused &= ~(1 << channel);
    this.channels.accept(channel);
    this.ackOwed = true;
    if (refusal) return;
    if (packet.message && !packet.resent && !packet.message.fromImp) imp.context.counters.packetHops++;
    packet.cause = this.kernel.cause;
    if (onward) imp.pass(packet, onward);
    else imp.accept(packet);
  }

  /** Says whether the packet has been refused for so long that it is thrown away. */
  private refuse(packet: Packet, channel: number, reason: DropReason): boolean {
    const { nowUs } = this.kernel;
    if (!(this.refused & (1 << channel))) this.refusedSinceUs[channel] = nowUs;
    this.refused |= 1 << channel;
    const stuck = nowUs - (this.refusedSinceUs[channel] as number) >= this.version.stuckUs;
    this.imp.drop(packet, stuck ? 'stuck' : reason, this.neighbour);
    return stuck;
  }
}
