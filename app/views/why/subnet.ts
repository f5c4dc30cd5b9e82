/** Why the IMPs do what they do: the host interface, packets and routing. */
import { CONTROL_LINK } from '../../../protocols/host-host.js';
import { LEADER_BITS, LeaderFlag, MessageType, parseLeader } from '../../../protocols/leader.js';
import type { DropReason, PacketKind } from '../../../sim/events.js';
import { hostName, impOf, type NetworkMap } from '../../../sim/map.js';
import type { TraceEvent } from '../../../sim/trace.js';
import { showCount, showImp } from '../format.js';
import { lookUp } from '../label.js';
import { because, type EventExplanation } from './reason.js';

const MESSAGES = 'RFC 33, The Network as Seen by the Hosts';
const REPLIES = 'RFC 381 section 2';
const END_TO_END = 'RFC 442, Source IMP-to-Destination IMP Protocol';
const ACKS = 'RFC 442, ACK Mechanism';
export const BUFFERS = 'RFC 442, Buffer Allocation';
const LISTING = "BBN's IMP program, version 3050";
export const ROUTING = 'RFC 528 section 1';

/** What the subtypes of a reply mean, by its type (RFC 381 section 2; RFC 394 section 2). */
export const SUBTYPES: Record<number, string[]> = {
  [MessageType.errorInLeader]: ['the error flip-flop was set', 'it was shorter than a leader', 'its type is illegal'],
  [MessageType.destinationDead]: ['the far IMP cannot be reached', 'the far host is not up'],
  [MessageType.incomplete]: [
    'the far host did not take it',
    'it was longer than 8095 bits',
    'it took over 15 s to enter the IMP',
    'it was lost in the subnet',
    'the IMP had no resources for it for too long',
  ],
};

export function whyMessage(
  { host, direction, bytes, bits, serial }: TraceEvent<'message'>,
  map: NetworkMap,
): EventExplanation {
  const leader = parseLeader(bytes);
  const [near, far] = [hostName(map, host), hostName(map, leader.host)];
  const link = leader.link === CONTROL_LINK ? 'link 0, which carries commands' : `link ${leader.link}`;
  if (bits < LEADER_BITS) return because(`${near} sends less than a leader, which its IMP will reject.`, REPLIES);
  if (leader.type === MessageType.regular && leader.flags & LeaderFlag.forImp) {
    const imp = showImp(map, impOf(leader.host));
    return because(
      direction === 'toImp'
        ? `${near} hands its IMP a message for a "fake host", which is a part of the program of ${imp}.`
        : `Every 52 s each IMP reports to the control centre, and this message to ${near} is from ${imp} itself.`,
      LISTING,
    );
  }
  if (leader.type === MessageType.regular) {
    return because(
      direction === 'toImp'
        ? `${near} hands its IMP a message whose 32-bit leader addresses it to ${far} on ${link}.`
        : `Every packet of message #${serial} has arrived, so the IMP hands it to ${near}, with the sender, ${far}, now in the leader.`,
      MESSAGES,
    );
  }
  if (leader.type === MessageType.nop) {
    return because(
      'NOPs are sent when an interface starts, to flush out any half-sent message, and are discarded.',
      `RFC 394 section ${direction === 'toImp' ? 2 : 1}`,
    );
  }
  if (direction === 'toImp')
    return because(`${near} sends its IMP a notice of type ${leader.type}, which goes no further.`, REPLIES);
  if (leader.type === MessageType.rfnm) {
    return because(
      `Message #${serial} has reached ${far}, so this RFNM, a request for the next message, lets ${near} send again on link ${leader.link}.`,
      MESSAGES,
    );
  }
  if (leader.type === MessageType.interfaceReset) {
    return because(`A ready line has been down, so the IMP tells ${near} that the interface has been reset.`, REPLIES);
  }
  const cause = SUBTYPES[leader.type]?.[leader.subtype] ?? 'something was wrong with it';
  return because(`Message #${serial} gets this reply instead of a RFNM, because ${cause}.`, REPLIES);
}

export function whyPacket(event: TraceEvent<'packet'>, map: NetworkMap): EventExplanation {
  const { kind, serial, part, parts, repeat, allocation } = event;
  const [from, to, source, destination] = [event.from, event.to, event.source, event.destination].map((imp) =>
    showImp(map, imp),
  );
  if (repeat) return because(`${to} has not acknowledged this packet, so ${from} sends its copy again.`, ACKS);
  const what =
    parts === 1
      ? `message #${serial}, which fits in one packet,`
      : `packet ${part} of the ${parts} of message #${serial}`;
  const next = event.to === event.destination ? `its destination, ${to}` : `${to}, its best way to ${destination}`;
  // Version 3050 answers a give-back, which concerns no message.
  const isErrand = serial === 0;
  const subject = isErrand ? 'its return of buffers' : `message #${serial}`;
  const kinds: Record<PacketKind, string> = {
    data: `${from} passes ${what} to ${next}, and keeps a copy until it is acknowledged.`,
    request: `Message #${serial} needs several packets, so ${source} first asks ${destination} for room to reassemble it.`,
    allocate: `${source} has set aside ${allocation === 1 ? 'a buffer' : `${allocation} buffers`}, and tells ${destination} to send message #${serial}.`,
    giveBack: `${source} has had no use for the buffers set aside for it, so it gives them back to ${destination}.`,
    query: `${source} has had no answer to ${subject} for 30 s or more, so it asks ${destination} what became of it.`,
    rfnm: isErrand
      ? `${source} tells ${destination} that it has taken the buffers back.`
      : `Message #${serial} has been delivered, so its RFNM travels back to ${destination}${allocation ? ', with room for the next long message' : ''}.`,
    dead: `The host that message #${serial} was for is not up, and ${source} reports that to ${destination}.`,
    incomplete: isErrand
      ? `${source} tells ${destination} that its return of buffers never came.`
      : `Message #${serial} could not be delivered, and ${source} reports that to ${destination}.`,
  };
  return because(
    lookUp(kinds, kind) ?? `${from} passes a packet to ${to}.`,
    kind === 'data' ? ACKS : kind === 'dead' ? REPLIES : END_TO_END,
  );
}

export function whyDropped(event: TraceEvent<'packetDropped'>, map: NetworkMap): EventExplanation {
  const imp = showImp(map, event.imp);
  const reasons: Record<DropReason, [string, string]> = {
    cut: [`The line to ${imp} is cut, so the packet is lost, but its sender still has a copy.`, ACKS],
    noise: [
      `A bit was changed on the line, so the checksum fails and ${imp} does not acknowledge the packet.`,
      'RFC 528 section 1',
    ],
    lineDown: [`${imp} is down or holds the line to be down, so it does not acknowledge the packet.`, ACKS],
    noBuffer: [`${imp} has no buffer free, so it does not acknowledge the packet, which will be sent again.`, BUFFERS],
    noReassemblyBuffer: [
      `${imp} has no buffer in which to reassemble the message, so it does not acknowledge the packet.`,
      BUFFERS,
    ],
    noLine: [
      `The only route that ${imp} believes for now is a line that is down, so it does not acknowledge the packet.`,
      LISTING,
    ],
    outOfOrder: [
      `The packet has overtaken an earlier message, so ${imp} takes it only as a request and will ask for it again.`,
      'RFC 632',
    ],
    noAllocation: [`${imp} has no room set aside for the packet, so it throws it away.`, END_TO_END],
    duplicate: [`${imp} has seen this packet already, or has answered its message, so it throws it away.`, ACKS],
    stuck: [
      `The packet has been refused for so long that ${imp} throws it away; its source will ask after it.`,
      END_TO_END,
    ],
    unreachable: [`${imp} has no route to ${showImp(map, event.destination)}, so it throws the packet away.`, ROUTING],
    crash: [`The packet was in the memory of ${imp} when it crashed; its source will ask after it.`, END_TO_END],
  };
  return because(...(lookUp(reasons, event.reason) ?? [`${imp} drops the packet.`, ACKS]));
}

export function whyLineState(event: TraceEvent<'lineState'>, map: NetworkMap): EventExplanation {
  const { imp, neighbour, state, killedBy } = event;
  const [near, far] = [showImp(map, imp), showImp(map, neighbour)];
  const killers = {
    crash: `${near} has crashed, so its end of the line to ${far} falls silent.`,
    repeats: `${near} has repeated one packet 200 times with no acknowledgement from ${far}, so it takes the line to be down.`,
  };
  const states = {
    down: `${near} has had no good sign from ${far} for too long, so it takes the line to be down and routes round it.`,
    comingUp: `${near} starts to say hello to ${far} again, but will not trust the line until it has worked for a while.`,
    up: `${near} has heard from ${far} for long enough to use the line again.`,
  };
  return because(
    (killedBy ? lookUp(killers, killedBy) : lookUp(states, state)) ?? `The line is ${state}.`,
    `RFC 547, whose rule for distant hosts is assumed; ${LISTING}`,
  );
}

export function whyNull({ from, to, heardYou, cause }: TraceEvent<'nullPacket'>, map: NetworkMap): EventExplanation {
  const [near, far] = [showImp(map, from), showImp(map, to)];
  if (heardYou)
    return because(`${near} tells ${far} that its routing messages arrive, which keeps the line up.`, LISTING);
  return because(
    cause
      ? `${near} owes an acknowledgement and has no packet for it to ride on, so it sends an empty one.`
      : `${near} has no packet for its acknowledgements to ride on, so it sends them in an empty one.`,
    ACKS,
  );
}

export function whyRoutes({ imp, routes }: TraceEvent<'routesChanged'>, map: NetworkMap): EventExplanation {
  const name = showImp(map, imp);
  const route = routes.find(({ ignored }) => ignored) ?? routes.find(({ heldDown, wait }) => heldDown || wait);
  if (!route) {
    return because(
      `${name} sends each packet to the neighbour that promises the least delay, and what it knows of its neighbours has changed.`,
      ROUTING,
    );
  }
  const far = showImp(map, route.destination);
  if (route.ignored) {
    const { from, hops } = route.ignored;
    return because(
      `${showImp(map, from)} offers ${showCount(hops, 'hop')} to ${far}, but ${name} is holding that route down and ignores the offer, which may be its own old news coming back.`,
      LISTING,
    );
  }
  const waits = {
    goingDown: `${name} knows no way to ${far}, and will give it up unless one turns up within about 10 s.`,
    comingUp: `${name} has found ${far} again, but lets no host send to it for up to 40 s.`,
  };
  return because(
    route.heldDown
      ? `The route from ${name} to ${far} has got worse, so for up to 2 s it passes the bad news on and believes no other line.`
      : (lookUp(waits, route.wait ?? '') ?? `The route from ${name} to ${far} has changed.`),
    LISTING,
  );
}
