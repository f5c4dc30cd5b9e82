// A subnet with bare hosts that note what their IMPs give them.
import { concatBits, hexOf } from '../../protocols/bits.js';
import { emitLeader, parseLeader } from '../../protocols/leader.js';
import { Kernel, LAYERS, Random, Subnet, Trace } from '../../sim/index.js';

/** `lines` are `[a, b]` or `[a, b, overrides]`: 50 kb/s and 1 ms unless they say otherwise. */
export function mapOf(lines, numbers = [...new Set(lines.flatMap((line) => line.slice(0, 2)))]) {
  return {
    name: 'test',
    date: '1973-08-01',
    imps: numbers.map((number) => ({ number, name: `N${number}` })),
    lines: lines.map(([a, b, rest]) => ({ between: [a, b], bitsPerSecond: 50_000, delayUs: 1000, ...rest })),
    hosts: [],
  };
}

/** IMPs 1 to `hops` + 1 in a row. */
export const chain = (hops, rest = {}) => mapOf(Array.from({ length: hops }, (_, i) => [i + 1, i + 2, rest]));

export const ring = (count) => mapOf(Array.from({ length: count }, (_, i) => [i + 1, ((i + 1) % count) + 1]));

/** A message with `bits` ones after its leader. */
export const message = (leader, bits = 0) =>
  concatBits([emitLeader(leader), { bytes: new Uint8Array(Math.ceil(bits / 8)).fill(255), length: bits }]);

export function build(map, { options = {}, seed = 1, layers = LAYERS } = {}) {
  const kernel = new Kernel();
  const trace = new Trace(kernel);
  const subnet = new Subnet({ kernel, trace, random: new Random(seed), map, options });
  const events = [];
  trace.events(layers).subscribe((event) => events.push(event));
  const host = (address, onMessage = (_) => {}) => {
    const got = [];
    const readyChanges = [];
    const port = subnet.attach(address, {
      receive: (bits) => {
        const entry = {
          ...parseLeader(bits.bytes),
          bits,
          hex: hexOf(bits.bytes),
          atUs: kernel.nowUs,
          cause: kernel.cause,
        };
        got.push(entry);
        onMessage(entry);
      },
      impReady: (up) => readyChanges.push({ up, atUs: kernel.nowUs }),
    });
    port.setReady(true);
    return {
      port,
      got,
      readyChanges,
      hex: () => got.map(({ hex }) => hex),
      send: (leader, bits) => port.send(message(leader, bits)),
    };
  };
  const of = (type, fields = {}) =>
    events.filter(
      (event) => event.type === type && Object.entries(fields).every(([key, value]) => event[key] === value),
    );
  return { kernel, trace, subnet, events, host, of, wait: (us) => kernel.runUntil(kernel.nowUs + us) };
}
