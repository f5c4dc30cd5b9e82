/**
 * What a reader insists on, so that no view meets a value that it cannot draw. Fields and types of event that it does
 * not know are let through, and so are new words where a field is one of several.
 */
import * as z from 'zod';
import { COMMAND_FIELDS, OPCODES } from '../../protocols/commands.js';
import { ICP_PAIR_OFFSET } from '../../protocols/icp-charts.js';
import { type EventType, LAYERS, type TraceEvent } from '../../sim/trace.js';

const whole = (most: number) => z.number().int().min(0).max(most);
const [text, flag, bytes] = [z.string(), z.boolean(), z.instanceof(Uint8Array)];
const count = whole(Number.MAX_SAFE_INTEGER);
const [host, imp, socket] = [whole(255), whole(63), whole(2 ** 32 - 1)];
/** As far as a date can go. */
const timeUs = whole(8e15);
const pair = z.tuple([imp, imp]);
const machine = z.union([z.strictObject({ imp }), z.strictObject({ host })]);
const spoiling = z.object({ host, link: count.optional(), count: count.optional(), rate: z.number().optional() });

const fault = z.union([
  z.strictObject({ cut: pair }),
  z.strictObject({ mend: pair }),
  z.strictObject({ noise: z.object({ line: pair, bitErrorRate: z.number() }) }),
  z.strictObject({ crash: machine }),
  z.strictObject({ restart: machine }),
  z.strictObject({ corrupt: z.strictObject({ imp }) }),
  z.strictObject({ repair: z.strictObject({ imp }) }),
  z.strictObject({ lose: spoiling }),
  z.strictObject({ damage: spoiling }),
]);

const command = z.union(
  OPCODES.map((op) => {
    const fields = Object.entries(COMMAND_FIELDS[op]).map(([name, octets]) => [
      name,
      octets > 4 ? bytes.refine(({ length }) => length === octets) : whole(256 ** octets - 1),
    ]);
    return z.strictObject({ op: z.literal(op), ...Object.fromEntries(fields) });
  }),
);

const maybe = (shape: z.ZodRawShape) => z.object(shape).partial().shape;

const actor = { host, actor: text };
const end = { connection: count, socket, ...maybe({ peer: host, peerSocket: socket, link: count, byteSize: count }) };
const commands = { host, peer: host, command, connection: count.optional() };
const data = { host, peer: host, connection: count, link: count, byteSize: count, bits: count, data: bytes };
const dialogue = { ...actor, channel: count, label: text.optional(), telnet: flag, bits: count, data: bytes };
const packet = { kind: text, source: imp, destination: imp, serial: count, part: count, parts: count };
const transmission = { from: imp, to: imp, bits: count, arrivesUs: timeUs, acks: whole(255).optional() };
const wordsUpTo = (most: number) => bytes.refine(({ length }) => length <= 2 * most);
const route = z.object({
  destination: imp,
  via: imp,
  hops: count,
  ...maybe({ heldDown: flag, ignored: z.object({ from: imp, hops: count }), wait: text }),
});
const form = { ...actor, channel: count, name: text };
const term = { rule: count, label: count.optional(), term: count, side: text, text, span: z.record(text, count) };
const value = z.object({ bits: count, value: text });

const EVENTS: Partial<Record<EventType, z.ZodRawShape>> = {
  fault: { fault },
  mishap: { host, peer: host, link: count, bytes, bits: count, flippedBit: count.optional() },
  note: { ...actor, text },
  'script.end': { ...actor, failure: text.optional() },
  channel: {
    ...actor,
    channel: count,
    change: text,
    caller: flag,
    ...maybe({ label: text, input: z.object(end), output: z.object(end), reason: text }),
  },
  'dialogue.sent': dialogue,
  'dialogue.received': dialogue,
  outside: { host, via: text, change: text, ...maybe({ client: count, data: bytes }) },
  program: { ...actor, kind: text, text, detail: z.record(text, z.unknown()).optional() },
  'form.start': {
    ...form,
    outputChannel: count,
    from: text,
    to: text,
    userId: text,
    source: text,
    dialect: text,
    ebcdic: text,
  },
  'form.step': {
    ...form,
    step: z.object({
      ...term,
      inputPointerBit: count,
      inputBit: count,
      outputBit: count,
      matched: flag,
      ...maybe({
        reason: text,
        taken: value,
        emitted: value.extend({ hex: text }),
        bound: z.object({ name: text, value: text }),
        advancedToBit: count,
        goesTo: z.number(),
        returns: z.number(),
      }),
    }),
  },
  'form.end': {
    ...form,
    result: z
      .union([
        z.object({ failed: z.literal(false), code: z.number(), inputBit: count }),
        z.object({ failed: z.literal(true), ...term, reason: text, hint: text.optional(), inputBit: count }),
      ])
      .optional(),
  },
  icp: {
    ...actor,
    side: text,
    variant: z.enum(Object.keys(ICP_PAIR_OFFSET)),
    state: text,
    contactSocket: socket,
    ...maybe({ userSocket: socket, serverSocket: socket }),
  },
  connection: { ...end, host, contact: flag, state: text, reason: text.optional() },
  allocation: { host, connection: count, messages: z.number(), bits: z.number() },
  'command.sent': commands,
  'command.received': commands,
  'data.sent': data,
  'data.received': data,
  'ncp.trouble': { host, peer: host, link: count, action: text, text },
  message: {
    host,
    direction: z.enum(['toImp', 'toHost']),
    bytes,
    bits: count,
    serial: count,
    roundTripUs: timeUs.optional(),
  },
  readyLine: { host, side: text, up: flag },
  packet: {
    ...packet,
    ...transmission,
    channel: count,
    repeat: flag,
    queued: count,
    allocation: count,
    ...maybe({ oddEven: whole(1), header: z.array(whole(0xffff)).max(5), words: wordsUpTo(63) }),
  },
  packetDropped: { ...packet, imp, from: imp, reason: text },
  buffers: { imp, storeAndForward: count, storeAndForwardLimit: count, reassembly: count, reassemblyLimit: count },
  routingMessage: { ...transmission, zeroed: flag, ...maybe({ tableNumber: whole(255), entries: wordsUpTo(64) }) },
  nullPacket: { ...transmission, heardYou: flag.optional() },
  routingRejected: { imp, from: imp },
  lineState: { imp, neighbour: imp, state: text, killedBy: text.optional() },
  routesChanged: { imp, routes: z.array(route) },
};

const anyEvent = z.object({
  id: count,
  cause: count,
  timeUs,
  layer: z.enum(LAYERS),
  type: text,
  ...maybe({ host, peer: host, imp, actor: text }),
});
const events = new Map<unknown, z.ZodType>(
  Object.entries(EVENTS).map(([type, shape]) => [type, anyEvent.extend(shape)]),
);

export function isEvent(record: Record<string, unknown>): record is Record<string, unknown> & TraceEvent {
  if (!(events.get(record.type) ?? anyEvent).safeParse(record).success) return false;
  const carried = record.bytes ?? record.data;
  return !(carried instanceof Uint8Array && typeof record.bits === 'number' && record.bits > 8 * carried.length);
}

const map = z
  .object({
    name: text,
    date: z.iso.date(),
    credit: text.optional(),
    imps: z
      .array(z.object({ number: imp, name: text, lat: z.number().optional(), lon: z.number().optional() }))
      .min(1)
      .max(63),
    lines: z
      .array(
        z.object({ between: pair, bitsPerSecond: z.number().positive(), delayUs: timeUs, satellite: flag.optional() }),
      )
      .max(63 * 31),
    hosts: z.array(z.object({ address: host, name: text, machine: text.optional(), system: text.optional() })).max(256),
  })
  .refine(({ imps, lines }) =>
    lines.every(({ between }) => between.every((end) => imps.some(({ number }) => number === end))),
  );

export const headerSchema = z.object({
  title: text,
  description: text.optional(),
  map,
  cast: z.array(z.object({ name: text, host, program: text, summary: text, showsDialogue: flag })),
  seed: z.number(),
  source: z.object({
    name: text,
    text,
    files: z.array(z.object({ name: text, bytes })),
    set: z.array(text).optional(),
  }),
  repeatable: flag,
});

export const actSchema = z.object({ timeUs, afterEvent: count, fault });

export const endSchema = z.object({
  events: count,
  result: z
    .object({
      title: text,
      passed: flag,
      simulatedMs: z.number().min(0).max(8e12),
      failures: z.array(text),
      stats: z.object({ messages: count, packetHops: count, retransmissions: count, meanRoundTripMs: z.number() }),
      actors: z.record(
        text,
        z.object({ receivedBytes: count, finishedMs: z.number().nullable() }).catchall(z.number().nullable()),
      ),
      connections: z
        .record(text, z.object({ bytes: count, durationMs: z.number(), bitsPerSecond: z.number() }))
        .optional(),
      lines: z
        .record(text, z.object({ packets: count, utilisation: z.number(), meanQueue: z.number(), maxQueue: count }))
        .optional(),
    })
    .optional(),
});
