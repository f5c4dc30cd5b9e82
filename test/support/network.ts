// Small networks for tests of hosts, and a host that speaks in literal bytes.
import { Network } from '../../hosts/network.js';
import { bitsOf, bytesOfHex, concatBytes, hexOf } from '../../protocols/bits.js';
import { showCommand } from '../../protocols/commands.js';
import { SECOND } from '../../sim/kernel.js';

/** Starts a process on a host and returns it, so that a test can act as its program. */
export function processOn(network, host, name = `process ${network.actors.size}`) {
  let started = null;
  network.spawn(name, host, (process) => {
    started = process;
  });
  network.run(0);
  return started;
}

/** The four IMPs of 1969, with a process on host 1 and one on host 2. */
export function twoHosts() {
  const network = new Network({ map: 'arpanet-1969' });
  return { network, a: processOn(network, 1, 'a'), b: processOn(network, 2, 'b') };
}

export function collect(network, type) {
  const events = [];
  network.events().subscribe((event) => event.type === type && events.push(event));
  return events;
}

/** The commands that one host sends, in words. */
export function commandsFrom(network, host) {
  const shown = [];
  network.events(['ncp']).subscribe((event) => {
    if (event.type === 'command.sent' && event.host === host) shown.push(showCommand(event.command));
  });
  return shown;
}

/** What a channel or a TELNET emits. */
export function watch(source) {
  const chunks = [];
  const seen = {
    events: [],
    get bytes() {
      return concatBytes(chunks);
    },
    get text() {
      return Buffer.concat(chunks).toString('latin1');
    },
  };
  source.on('data', (bytes) => chunks.push(bytes));
  for (const name of ['open', 'end', 'stop', 'close', 'interrupt', 'break']) {
    source.on(name, (detail) => seen.events.push(detail ? `${name} ${detail}` : name));
  }
  return seen;
}

const hexByte = (value, octets = 1) => value.toString(16).padStart(2 * octets, '0');

/** A host with no NCP at address 3, which talks to host 1. Each call returns the texts that came back, in hex. */
export function rawHost(network) {
  const arrived = [];
  const port = network.subnet.attach(3, {
    impReady: () => {},
    receive: ({ bytes }) => {
      if ((bytes[0] & 15) !== 0) return;
      const octets = Math.ceil((bytes[5] * (bytes[6] * 256 + bytes[7])) / 8);
      const text = hexOf(bytes.subarray(9, 9 + octets));
      arrived.push(bytes[2] === 0 ? text : `link ${bytes[2]}: ${text}`);
    },
  });
  port.setReady(true);
  const wait = () => {
    network.run(2 * SECOND);
    return arrived.splice(0);
  };
  const message = (hex) => {
    port.send(bitsOf(bytesOfHex(hex)));
    return wait();
  };
  const text = (link, hex, byteSize = 8) =>
    message(
      `00 01 ${hexByte(link)} 00  00 ${hexByte(byteSize)} ${hexByte((bytesOfHex(hex).length * 8) / byteSize, 2)} 00 ${hex}`,
    );
  return { wait, message, text, control: (hex) => text(0, hex) };
}

/** Hex as `rawHost` returns it. */
export const packed = (...texts) => texts.map((text) => text.replace(/(?<!link|:) /g, ''));
