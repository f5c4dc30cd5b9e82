/** The verbs of a user's program, and the check of their arguments. */
import * as z from 'zod';
import type { ChannelEvents } from '../../../hosts/system/channel.js';
import { CLOSE_REASONS, type CloseReason } from '../../../hosts/system/close-reason.js';
import { octetsFor, sliceBits } from '../../../protocols/bits.js';
import { byteSize, icpVariant, socket } from '../fields.js';
import { complaintsOf, explainIssue, mustBeOneOf } from '../schema-issues.js';
import { CHANNEL_FIELDS } from './wire.js';

const EVENTS = [
  ...(['open', 'data', 'bits', 'hangup', 'end', 'drain', 'sent'] as const),
  ...(['flushed', 'stop', 'interrupt', 'close'] as const),
] satisfies (keyof ChannelEvents)[];

/** The arguments of each verb, by name and in order. */
function shapes() {
  const id = z.int();
  const host = z.int("must be a host's address, from 0 to 255").min(0).max(255);
  const delayUs = z.int('must be a whole number of microseconds; Math.round makes one').min(0).max(1e14);
  const name = z.string().max(64);
  const flag = z.boolean().optional();
  const bytes = z.instanceof(Uint8Array);
  const bits = z
    .object(
      {
        bytes: z.instanceof(Uint8Array, { error: 'is missing: give {bytes, length}, which bitsOf makes' }),
        length: z.int().min(0),
      },
      'must be {bytes, length}, which bitsOf(bytes) makes',
    )
    .refine((value) => octetsFor(value.length) <= value.bytes.length, 'has a length of more bits than its bytes hold')
    .transform((value) => sliceBits(value, 0));
  const opening = {
    socket,
    byteSize: byteSize.optional(),
    label: name.optional(),
    allocation: z.strictObject({ messages: z.int(), bits: z.int() }).optional(),
  };
  const calling = { ...opening, host, from: socket.optional() };
  const serving = z.strictObject({ ...opening, variant: icpVariant.optional(), eager: flag });

  return {
    nowUs: {},
    map: {},
    queuedMessages: {},
    reserveSockets: { count: z.int().optional() },
    fraction: {},
    integer: { least: z.int(), most: z.int() },
    exponential: { mean: z.number() },
    after: { delayUs, id },
    background: { delayUs, id },
    cancel: { id },
    report: { kind: name, text: z.string(), detail: z.record(z.string(), z.unknown()).optional() },
    measure: { figures: z.record(name, z.number().nullable()) },
    listen: { options: z.strictObject({ ...opening, pair: flag, host: host.optional() }) },
    connect: { options: z.strictObject({ ...calling, pair: flag }) },
    call: { options: z.strictObject({ ...calling, variant: icpVariant.optional() }) },
    answer: { options: serving },
    serve: { options: serving, id },
    ping: { host, id, data: z.int().optional() },
    reset: { host },
    sendMessage: {
      message: bits.refine(({ length }) => length <= 16_000, 'is far longer than the 8095 bits that an IMP takes'),
      background: flag,
    },
    onMessage: { id },
    onCrash: { id },
    onRunEnd: { id },
    hear: { channel: id, event: z.enum(EVENTS), id },
    read: { channel: id, field: z.enum([...CHANNEL_FIELDS, 'input', 'output']) },
    set: { channel: id, fields: z.strictObject({ label: name.optional(), telnet: flag }) },
    write: { channel: id, data: z.union([z.string(), bytes, bits], 'must be text, a Uint8Array or {bytes, length}') },
    act: { channel: id, method: z.enum(['pause', 'resume', 'end', 'close']) },
    abort: { channel: id, reason: z.enum(Object.keys(CLOSE_REASONS) as CloseReason[]).optional() },
    interrupt: { channel: id, command: z.enum(['INS', 'INR']) },
  };
}

type Shapes = ReturnType<typeof shapes>;
export type Actions = { [V in keyof Shapes]: (values: z.output<z.ZodObject<Shapes[V]>>) => unknown };

/** Made on first use, as most runs have no program of a user's and should not wait for them. */
let schemas: Map<string, z.ZodObject> | undefined;

/** Checks a request and carries it out. It throws what the program is to be told. */
export function perform(actions: Actions, [verb, ...values]: unknown[]): unknown {
  schemas ??= new Map(Object.entries(shapes()).map(([verb, shape]) => [verb, z.object(shape)]));
  const schema = schemas.get(verb as string);
  if (!schema) throw new TypeError(`a request ${mustBeOneOf(verb, [...schemas.keys()])}`);
  const named = Object.fromEntries(Object.keys(schema.shape).map((key, index) => [key, values[index]]));
  const { data, error } = schema.safeParse(named, { error: explainIssue, jitless: true });
  if (error) throw new TypeError(`${verb === 'hear' ? 'on' : verb}: ${complaintsOf(error)[0]?.cause}`);
  return actions[verb as keyof Shapes](data as never);
}
