/** What a way of judging lines offers to one end of a line, and needs of it. */
import type { Context } from './context.js';
import type { Frame, Wire } from './line.js';

export type LineState = 'up' | 'down' | 'comingUp';
/** The IMP itself has crashed, or one packet has been repeated too often. */
export type LineKiller = 'crash' | 'repeats';

export interface Hellos {
  /** Every 640 ms, before the IMP works out its routes, and after. */
  check(): void;
  announce?(): void;
  /** A frame has arrived whole, and this end is not silent. */
  hear(frame: Frame): void;
  /** The line is to go down at once. */
  kill(why: LineKiller): void;
}

export interface LineEnd {
  readonly imp: { readonly context: Context; readonly running: boolean };
  readonly state: LineState;
  readonly wire: Wire;
  /** Whether the next null packet says I-heard-you. */
  saysHeardYou: boolean;
  sendTable(): void;
  /** Going down catches the packets that the line holds, until `reroute`. */
  become(state: LineState, killedBy?: LineKiller): void;
  reroute(): void;
  /** Tells routing that nothing can be reached this way. */
  distrust(): void;
}
