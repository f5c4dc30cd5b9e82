/** The 1822 interface as a host sees it: all that a host knows of the subnet. */
import type { Bits } from '../protocols/bits.js';

/** What the IMP calls. It does so from events of its own, never from inside a call to the port. */
export interface HostSide {
  /** A whole message, leader first. A regular message ends with the hardware's padding: a 1, then 0s. */
  receive(message: Bits): void;
  /** The IMP's ready line has changed. While it is down, messages and the replies owed to them are lost. */
  impReady(up: boolean): void;
}

export interface HostPort {
  /**
   * Queues a whole message, leader first and unpadded. A regular message gets exactly one reply unless a ready line
   * drops first. "Incomplete transmission" means that it is safe to send again: the destination host has not had the
   * message, or has since seen its IMP's ready line drop. A `background` message does not keep the run alive.
   */
  send(message: Bits, background?: boolean): void;
  /** Raises or drops the host's ready line, which starts down. Dropping it discards what is queued both ways. */
  setReady(up: boolean): void;
  /** A host that stops taking messages becomes tardy after 30 s (RFC 270). */
  setTaking(taking: boolean): void;
  /** Messages that have not yet crossed the interface. */
  readonly queued: number;
}
