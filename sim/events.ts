/**
 * The trace events of the subnet. Causes chain from what a host was doing, to its `message` into the IMP, through each
 * `packet` hop by hop, to the `message` out to the far host; and from the packet that completed it back to the reply.
 */
import type { Fault } from './fault.js';

/** The end-to-end protocol of RFC 442. */
export type PacketKind =
  /** Up to 1008 bits of a host's message. */
  | 'data'
  /** REQ(8): asks for room to reassemble a multi-packet message. */
  | 'request'
  /** ALL(8), or ALL(1) for a single packet that was turned away. */
  | 'allocate'
  /** GVB(8): returns an allocation that was not used. */
  | 'giveBack'
  /** INC?: asks what became of a message. */
  | 'query'
  /** The three answers to a message. */
  | 'rfnm'
  | 'dead'
  | 'incomplete';

export type DropReason =
  /** Lost on the line; the sender repeats it. */
  | 'cut'
  | 'noise'
  /** The IMP at the far end has crashed, or holds the line to be down. */
  | 'lineDown'
  /** Refused for want of a buffer; the sender repeats it. */
  | 'noBuffer'
  | 'noReassemblyBuffer'
  /** Refused because its route is still a line that is down; the sender repeats it. */
  | 'noLine'
  /** Thrown away at the destination, which will ask for a single packet again with ALL(1). */
  | 'outOfOrder'
  | 'noAllocation'
  /** Already seen, or its message has already been answered. */
  | 'duplicate'
  /** Gone for good: refused for too long, without a route, or inside an IMP that crashed. */
  | 'stuck'
  | 'unreachable'
  | 'crash';

export interface PacketFields {
  kind: PacketKind;
  /** The IMPs at which it starts and ends. */
  source: number;
  destination: number;
  /** The message that it carries or concerns; 0 for a `giveBack`. */
  serial: number;
  /** A data packet is `part` (from 1) of `parts`; both are 0 for the other kinds. */
  part: number;
  parts: number;
}

export interface Transmission {
  /** The IMPs at the ends of the line. */
  from: number;
  to: number;
  /** On the line, overhead included. */
  bits: number;
  /** When the far IMP will have it, unless it is lost. */
  arrivesUs: number;
  /** A bit for each channel. This and the other optional fields of a frame are missing from the oldest recordings. */
  acks?: number;
}

export interface Route {
  destination: number;
  /** The neighbour to which packets go; 0 if the destination is unreachable. */
  via: number;
  /** By the shortest path, which need not be the route; 0 if unreachable. */
  hops: number;
  /** The route has just got worse, and no other line is believed for now. */
  heldDown?: true;
  /** The first better offer that the hold-down has passed over. */
  ignored?: { from: number; hops: number };
  /** Out of reach, and soon to be given up; or back again, but not yet open to hosts. */
  wait?: 'goingDown' | 'comingUp';
}

declare module './trace.js' {
  interface TraceEvents {
    /** Layer `narration`: something was broken or repaired. */
    fault: { fault: Fault };

    /** Layer `message`: a message starts to cross from a host to its IMP, or has crossed from the IMP to the host. */
    message: {
      /** Whose interface it is. The other party is in the leader. */
      host: number;
      direction: 'toImp' | 'toHost';
      /** Leader first. A regular message is unpadded on the way in and padded on the way out. */
      bytes: Uint8Array;
      bits: number;
      /** Counts what hosts send, from 1. A delivery and a reply repeat it; the IMP's own NOPs and resets have 0. */
      serial: number;
      /** On a RFNM: RFC 619's T(6) - T(2). */
      roundTripUs?: number;
    };
    /** Layer `message`. An IMP's ready lines start up and a host's down. */
    readyLine: { host: number; side: 'host' | 'imp'; up: boolean };

    /** Layer `packet`: a packet starts on a line. Between hosts of one IMP there are none. */
    packet: PacketFields &
      Transmission & {
        /** 0 to 7. */
        channel: number;
        /** It was sent on this line before and not acknowledged. */
        repeat: boolean;
        /** Packets waiting behind it for this line. */
        queued: number;
        /** Reassembly buffers that it grants: 8 or 1 on an `allocate`, 8 or 0 on a `rfnm`. */
        allocation: number;
        oddEven?: number;
        /** The five words of its header, with only the fields that are the same on every line. */
        header?: number[];
        /** Its part of the padded message. */
        words?: Uint8Array;
      };
    /** Layer `packet`: at `imp`, or on the line to it from `from`, which is 0 when no line is concerned. */
    packetDropped: PacketFields & { imp: number; from: number; reason: DropReason };
    /** Layer `packet`: buffers in use or reserved, sampled every 640 ms and reported if changed. They start at 0. */
    buffers: {
      imp: number;
      storeAndForward: number;
      storeAndForwardLimit: number;
      reassembly: number;
      reassemblyLimit: number;
    };

    /** Layer `routing`, chatter: a routing message, which is also the hello, starts on a line. */
    routingMessage: Transmission & {
      zeroed: boolean;
      /** Goes up by 1 every 640 ms, to 255. */
      tableNumber?: number;
      /** A word for each IMP number. */
      entries?: Uint8Array;
    };
    /** Layer `routing`, chatter: a packet that only carries acknowledgements, or I-heard-you, starts on a line. */
    nullPacket: Transmission & { heardYou?: boolean };
    /** Layer `routing`: a routing message failed its software checksum (RFC 528). */
    routingRejected: { imp: number; from: number };
    /**
     * Layer `routing`: how one end sees a line. All start `up`; `down` is silent, and `comingUp` counts hellos. A line that
     * goes down for want of hellos has no `killedBy`; nor has any in the oldest recordings.
     */
    lineState: { imp: number; neighbour: number; state: 'up' | 'down' | 'comingUp'; killedBy?: 'crash' | 'repeats' };
    /** Layer `routing`: the entries of an IMP's table that have changed. `initialRoutes` gives those of time 0. */
    routesChanged: { imp: number; routes: Route[] };
  }
}
