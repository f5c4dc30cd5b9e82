/** What all the parts of one subnet share. None of it lets one IMP see into another. */
import type { Kernel } from '../kernel.js';
import type { Trace } from '../trace.js';
import type { ImpOptions } from './options.js';

export class Counters {
  /** Everything that hosts have sent, NOPs included. */
  serial = 0;
  messages = 0;
  packetHops = 0;
  retransmissions = 0;
  roundTrips = 0;
  roundTripTotalUs = 0;
}

export interface Context {
  readonly kernel: Kernel;
  readonly trace: Trace;
  readonly options: ImpOptions;
  readonly counters: Counters;
}
