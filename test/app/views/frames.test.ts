import { expect, test } from 'vitest';
import { eventFields } from '../../../app/views/fields.js';
import { frameBytes } from '../../../app/views/frames.js';
import { eventLabel } from '../../../app/views/label.js';
import { explainEvent } from '../../../app/views/why/explain.js';
import { concatBytes } from '../../../protocols/bits.js';
import { checksumHolds, FRAMING_BITS, parseFrame } from '../../../protocols/packet.js';
import { annotate, ECHO } from './support.js';

const LONG = ECHO.replace('- close', `- send: ${'X'.repeat(300)}\n      - wait: 2s\n      - close`);
const run = annotate(`${LONG}imp: {version: 3050}\n`);
const field = (annotated, name) => eventFields(annotated, run.map).find((each) => each.name === name);

test('under version 3050 each frame has just the bits that it takes on the line, and a right checksum', () => {
  const frames = run.ofType('packet', 'nullPacket', 'routingMessage').map(({ event }) => event);
  expect(new Set(frames.map(({ kind, type }) => kind ?? type))).toEqual(
    new Set(['data', 'rfnm', 'request', 'allocate', 'giveBack', 'nullPacket', 'routingMessage']),
  );
  const isWrong = (event) =>
    8 * frameBytes(event).length + FRAMING_BITS !== event.bits || !checksumHolds(frameBytes(event));
  expect(frames.filter(isWrong)).toEqual([]);
});

test("the texts of a message's packets are the message that the far host gets", () => {
  const packets = run.ofType('packet').map(({ event }) => event);
  const { serial } = packets.find(({ parts }) => parts === 3);
  const frames = packets
    .filter((event) => event.serial === serial && event.kind === 'data' && event.from === 4)
    .map((event) => parseFrame(frameBytes(event)));
  expect(frames.map(({ header }) => [header.packetNumber ?? 0, header.last ?? 0])).toEqual([
    [0, 0],
    [1, 0],
    [2, 1],
  ]);
  const got = run.ofType('message').find(({ event }) => event.serial === serial && event.host === 3).event;
  expect(concatBytes(frames.map(({ body }) => body))).toEqual(got.bytes.slice(4));
});

test('fields stand beside their bits', () => {
  const [data] = run.ofType('packet');
  expect(field(data, 'destination')).toMatchObject({ range: '43-48', raw: '000011' });
  expect(field(data, 'checksum').value).toBe('right');
  expect(
    field(
      run.ofType('packet').find(({ event }) => event.kind === 'rfnm'),
      'RFNM',
    ),
  ).toMatchObject({ range: '26', raw: '1' });
  const routing = run.ofType('routingMessage').find(({ event }) => event.from === 4);
  expect(field(routing, 'IMP 3')).toEqual({
    name: 'IMP 3',
    value: '2 hops, delay 8',
    range: '97-112',
    raw: '00010000 00001000',
  });
});

test('bad memory fails the checksum, and a frame of the oldest recordings has no bits', () => {
  const [routing] = run.ofType('routingMessage');
  const zeroed = { ...routing.event, zeroed: true, entries: new Uint8Array(128) };
  expect(field({ ...routing, event: zeroed }, 'checksum').value).toBe('WRONG');
  const { acks, entries, tableNumber, ...old } = routing.event;
  expect(eventFields({ ...routing, event: old }, run.map).map(({ name, raw }) => raw ?? name)).toEqual([
    'from',
    'to',
    'bits',
    'arrives',
    'zeroed',
  ]);
});

test('an ignored offer is explained', () => {
  const routes = [{ destination: 4, via: 3, hops: 31, heldDown: true, ignored: { from: 2, hops: 3 } }];
  const event = { type: 'routesChanged', layer: 'routing', id: 1, cause: 0, timeUs: 0, imp: 1, routes };
  expect(explainEvent({ event, hosts: [], connections: [] }, run.map).text).toMatch(
    /SRI.* offers 3 hops to .*UTAH.* ignores the offer/i,
  );
});

test("a status report is from an IMP's fake host, not from the real host with that address", () => {
  const bytes = Uint8Array.of(0x40, 3 * 64 + 2, 255, 0);
  const event = { type: 'message', layer: 'message', host: 1, direction: 'toHost', bytes, bits: 32, serial: 9 };
  expect(eventLabel({ event, hosts: [], connections: [] }, run.map)).toContain('from fake host 3 of IMP 2');
});

test.each(['default', 3050])('a line is said to be down for its true reason (%s)', (version) => {
  const { map, ofType } = annotate(`
network: arpanet-1969
imp: {version: ${version}}
until: 10s
actors: {echo: {host: 3, program: echo}}
faults: [{at: 1s, crash: {imp: 4}}]`);
  const why = (imp) =>
    explainEvent(
      ofType('lineState').find(({ event }) => event.imp === imp),
      map,
    ).text;
  expect(why(4)).toMatch(/^UTAH \(IMP 4\) has crashed/);
  expect(why(2)).toMatch(/^SRI \(IMP 2\) has had no good sign from UTAH/);
  const event = { ...ofType('lineState')[0].event, killedBy: 'repeats' };
  expect(explainEvent({ event, hosts: [], connections: [] }, map).text).toContain('200 times');
});
