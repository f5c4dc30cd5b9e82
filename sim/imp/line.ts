/** A leased line: it carries frames both ways in order, and loses them when it is cut or noisy. */
import type { Kernel } from '../kernel.js';
import type { LineSpec } from '../map.js';
import type { Random } from '../random.js';
import type { Packet } from './packet.js';
import type { RoutingTable } from './routing.js';

/** One transmission: a packet, a routing message, or neither, which is a null packet. All carry acknowledgements. */
export interface Frame {
  readonly packet: Packet | undefined;
  readonly table: RoutingTable | undefined;
  readonly bits: number;
  readonly channel: number;
  /** The sender's odd/even bits for its eight channels, and those that it expects next in return. */
  readonly oddEven: number;
  readonly acks: number;
  /** Whether the sender holds the line to be up. */
  readonly up: boolean;
  readonly sentUs: number;
  cause: number;
  /** The frame behind it on the line. */
  next: Frame | undefined;
}

export class Line {
  private bitErrorRate = 0;
  /** Whatever was sent before this is lost. */
  private wholeSinceUs = 0;

  constructor(
    readonly spec: LineSpec,
    private readonly kernel: Kernel,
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
