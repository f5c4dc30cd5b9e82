/** A leased line: it carries frames both ways in order, and loses them when it is cut or noisy. */
import type { Alarm, Kernel } from '../kernel.js';
import type { LineSpec } from '../map.js';
import type { Random } from '../random.js';
import { type Packet, PROCESSING_US } from './packet.js';
import type { RoutingTable } from './routing.js';

/** One transmission: a packet, a routing message, or neither, which is a null packet. All carry acknowledgements. */
export class Frame {
  packet: Packet | undefined = undefined;
  table: RoutingTable | undefined = undefined;
  bits = 0;
  channel = 0;
  /** The sender's odd/even bits for its eight channels, and those that it expects next in return. */
  oddEven = 0;
  acks = 0;
  /** Whether the sender holds the line to be up. */
  up = true;
  sentUs = 0;
  cause = 0;
  next: Frame = this;
}

export class Line {
  private bitErrorRate = 0;
  /** Whatever was sent before this is lost. */
  private wholeSinceUs = 0;

  constructor(
    readonly spec: LineSpec,
    readonly kernel: Kernel,
    private readonly random: Random,
  ) {}

  cut(): void {
    this.wholeSinceUs = Number.POSITIVE_INFINITY;
  }

  mend(): void {
    this.wholeSinceUs = Math.min(this.wholeSinceUs, this.kernel.nowUs);
  }

  setNoise(bitErrorRate: number): void {
    this.bitErrorRate = bitErrorRate;
  }

  sendingUs(bits: number): number {
    return Math.ceil((bits * 1e6) / this.spec.bitsPerSecond);
  }

  /** Why a frame that is due now does not arrive, if it does not. The 24-bit checksum is taken to catch every error. */
  loss(frame: Frame): 'cut' | 'noise' | undefined {
    if (frame.sentUs < this.wholeSinceUs) return 'cut';
    if (this.bitErrorRate > 0 && this.random.fraction() >= (1 - this.bitErrorRate) ** frame.bits) return 'noise';
    return undefined;
  }
}

/** One direction of a line. Its frames form a ring and are used again, as they are the commonest thing in a run. */
export class Wire {
  /** When the last frame will have been sent, and when the far IMP can act on it. */
  busyUntilUs = 0;
  arrivesUs = 0;
  /** Those from `first` up to `spare` are on their way. */
  private first = new Frame();
  private spare = this.first;
  private readonly arrival: Alarm;

  constructor(
    private readonly line: Line,
    receive: (frame: Frame) => void,
  ) {
    this.arrival = line.kernel.alarm(() => {
      const frame = this.first;
      line.kernel.cause = frame.cause;
      receive(frame);
      this.first = frame.next;
    });
  }

  /** Starts a frame, which the caller then fills in. */
  start(bits: number): Frame {
    const { line, spare: frame } = this;
    const { kernel } = line;
    if (frame.next === this.first) {
      frame.next = new Frame();
      frame.next.next = this.first;
    }
    this.spare = frame.next;
    frame.bits = bits;
    frame.sentUs = kernel.nowUs;
    const sendingUs = line.sendingUs(bits);
    const transitUs = sendingUs + line.spec.delayUs + PROCESSING_US;
    this.busyUntilUs = kernel.nowUs + sendingUs;
    this.arrivesUs = kernel.nowUs + transitUs;
    this.arrival.set(transitUs);
    return frame;
  }
}
