/** What a running program has of its host: time, a disk, and sockets. It reaches other programs in no other way. */

import type { AnyStateMachine } from 'xstate';
import type { Bits } from '../../protocols/bits.js';
import { FTP_SOCKET, FTP_USER_SOCKETS } from '../../protocols/ftp.js';
import { isSendSocket } from '../../protocols/host-host.js';
import type { Kernel, Timer } from '../../sim/kernel.js';
import type { NetworkMap } from '../../sim/map.js';
import type { Random } from '../../sim/random.js';
import { type Chart, type ChartOptions, startChart } from '../../sim/statechart.js';
import type { Trace } from '../../sim/trace.js';
import { ActorError } from './actor-error.js';
import type { ConnectOptions, ListenOptions } from './channel.js';
import { Channel, type ChannelOptions } from './channel.js';
import type { CloseReason } from './close-reason.js';
import { answerIcp, type ServeOptions, type Service, serveIcp } from './icp/server.js';
import { type CallOptions, callByIcp } from './icp/user.js';
import type { Ncp } from './ncp/ncp.js';
import type { Store } from './storage/store.js';
import type { World } from './world.js';

/** What a process needs of the host that it runs on. */
interface ProcessHost {
  readonly address: number;
  readonly world: World;
  readonly ncp: Ncp;
  readonly queuedMessages: number;
  readonly privateLinkHandlers: ((message: Bits) => void)[];
  readonly runEndHandlers: (() => void)[];
  channelCount: number;
  transmit(message: Bits, background: boolean): void;
}

/** Numbers by name. One that cannot be had yet is null. */
export type Figures = Record<string, number | null>;

function check(name: string, value: number | undefined, least: number, most: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export class Process {
  readonly name: string;
  readonly address: number;
  readonly map: NetworkMap;
  readonly trace: Trace;
  /** @internal */
  readonly kernel: Kernel;
  /** @internal */
  readonly ncp: Ncp;
  /** False once the host has crashed. Nothing of a dead process runs again. */
  alive = true;
  private readonly crashHandlers: (() => void)[] = [];

  constructor(
    private readonly host: ProcessHost,
    private readonly actor: {
      readonly name: string;
      readonly random: Random;
      receivedBits: number;
      measures?: () => Figures;
    },
  ) {
    this.name = actor.name;
    this.address = host.address;
    this.ncp = host.ncp;
    ({ map: this.map, trace: this.trace, kernel: this.kernel } = host.world);
  }

  /** @internal For instruments, which see more than any real program could. */
  get world(): World {
    return this.host.world;
  }

  get nowUs(): number {
    return this.kernel.nowUs;
  }

  /** The simulated date and time: a run begins at noon on its map's date. Read it with the UTC methods. */
  get date(): Date {
    return new Date(Date.parse(`${this.map.date}T12:00:00Z`) + Math.floor(this.nowUs / 1000));
  }

  get random(): Random {
    return this.actor.random;
  }

  /** This host's store for a service. It outlives a crash, and with `--state` the run. */
  store(service: string): Store {
    return this.host.world.storage.open(`${service}@${this.address}`);
  }

  after(delayUs: number, action: () => void): Timer {
    return this.kernel.after(delayUs, () => this.run(action));
  }

  /** Like `after`, but it does not keep a run alive. */
  background(delayUs: number, action: () => void): Timer {
    return this.kernel.background(delayUs, () => this.run(action));
  }

  /** Starts a statechart whose delays run on this process's clock. */
  chart<M extends AnyStateMachine>(machine: M, options: Omit<ChartOptions<M>, 'schedule'> = {}): Chart<M> {
    return startChart(machine, { ...options, schedule: (delayUs, action) => this.after(delayUs, action) });
  }

  /** Tells the trace what the program did. `run` prints the text; `detail` must be plain data. */
  report(kind: string, text: string, detail?: Record<string, unknown>): void {
    this.trace.emit('program', () => ({ type: 'program', host: this.address, actor: this.name, kind, text, detail }));
  }

  /** Adds figures to this actor's part of the run's result, or replaces them. A function is asked when the run ends. */
  measure(figures: Figures | (() => Figures)): void {
    const earlier = this.actor.measures?.();
    this.actor.measures = () => ({ ...earlier, ...(typeof figures === 'function' ? figures() : figures) });
  }

  /** For what must be let go outside the simulation, or in a program's closure. Channels emit nothing in a crash. */
  onCrash(handler: () => void): void {
    this.crashHandlers.push(handler);
  }

  /** For a last `report`, such as a table of measurements, when a scenario ends. */
  onRunEnd(handler: () => void): void {
    this.host.runEndHandlers.push(() => this.run(handler));
  }

  /** The first, even, of so many free sockets. */
  reserveSockets(count = 4): number {
    check('a count of sockets', count, 1, 256);
    return this.ncp.sockets.reserve(count);
  }

  /** Waits for an STR or RTS, or takes one that is queued. */
  listen(options: ListenOptions & { contact?: boolean }): Channel {
    const { socket, pair, byteSize, host } = options;
    check('a socket', socket, 0, 2 ** 32 - (pair ? 2 : 1));
    check('a byte size', byteSize, 1, 255);
    const channel = this.channel(false, options);
    for (const each of pair ? [socket, socket + 1] : [socket]) {
      const request = {
        socket: each,
        owner: channel.owner,
        byteSize: pair && !isSendSocket(each) ? undefined : byteSize,
      };
      channel.adopt(this.ncp.sockets.listen(request, host ?? channel.peer));
    }
    return channel;
  }

  /** Sends an STR or RTS, or both. There is no time-out: `abort` the channel to give up. */
  connect(options: ConnectOptions): Channel {
    const channel = this.channel(true, options);
    this.join(channel, options);
    return channel;
  }

  /** Calls a server by ICP. There is no time-out until it answers: `abort` the channel to give up. */
  call(options: CallOptions): Channel {
    // An FTP server will ask for U+4 and U+5 as well, whatever program is calling it.
    const from = options.from ?? (options.socket === FTP_SOCKET ? this.reserveSockets(FTP_USER_SOCKETS) : undefined);
    return callByIcp(this, { ...options, from });
  }

  /** Serves ICP calls until closed. `onCall` gets each channel as it opens. */
  serve(options: ServeOptions, onCall: (channel: Channel) => void): Service {
    return serveIcp(this, options, onCall);
  }

  /** Serves one ICP call. */
  answer(options: ServeOptions): Channel {
    return answerIcp(this, options).channel;
  }

  /** Sends ECO. `done` gets nothing when the ERP comes, and otherwise the reason why it will not. */
  ping(host: number, done: (failure?: CloseReason) => void, data = 0): void {
    check('a host', host, 0, 255);
    check('echo data', data, 0, 255);
    this.ncp.echo(host, data, (failure) => this.after(0, () => done(failure)));
  }

  /** Sends RST, which ends every connection between this host and that one. */
  reset(host: number): void {
    check('a host', host, 0, 255);
    this.ncp.reset(host);
  }

  /** Hands the IMP a bare 1822 message. Links 191 to 255 are the ones that NCPs leave alone. */
  sendMessage(message: Bits, background = false): void {
    this.host.transmit(message, background);
  }

  /** How many of this host's messages have not yet crossed to the IMP. */
  get queuedMessages(): number {
    return this.host.queuedMessages;
  }

  /** Calls `handler` with every message and IMP reply that reaches this host on links 191 to 255. */
  onMessage(handler: (message: Bits) => void): void {
    this.host.privateLinkHandlers.push((message) => this.run(() => handler(message)));
  }

  /** @internal */
  channel(caller: boolean, options: ChannelOptions & { contact?: boolean }): Channel {
    check('an allocation of messages', options.allocation?.messages, 1, 2 ** 16 - 1);
    check('an allocation of bits', options.allocation?.bits, 1, 2 ** 32 - 1);
    return new Channel(this, ++this.host.channelCount, caller, options);
  }

  /** @internal Requests the connections of a channel that exists already. */
  join(channel: Channel, { host, socket, pair, byteSize, ...rest }: ConnectOptions): void {
    const from = rest.from ?? this.reserveSockets() + (pair || isSendSocket(socket) ? 0 : 1);
    check('a host', host, 0, 255);
    check('a byte size', byteSize, 1, 255);
    for (const each of [from, socket]) check('a socket', each, 0, 2 ** 32 - 1);
    if (pair ? isSendSocket(from) || isSendSocket(socket) : isSendSocket(from) === isSendSocket(socket)) {
      throw new RangeError(`sockets ${from} and ${socket} must be ${pair ? 'both even' : 'one odd and one even'}`);
    }
    const request = (local: number, foreign: number, size?: number) =>
      channel.adopt(this.ncp.connect({ socket: local, owner: channel.owner, byteSize: size }, host, foreign));
    if (!pair) {
      request(from, socket, byteSize);
      return;
    }
    // Both sides begin with the connection from the caller, as RFC 165 lists them and RFC 202 advises.
    if (channel.caller) request(from + 1, socket, byteSize);
    request(from, socket + 1);
    if (!channel.caller) request(from + 1, socket, byteSize);
  }

  /** @internal */
  countReceived(bits: number): void {
    this.actor.receivedBits += bits;
  }

  /** @internal Runs some of the program's code, and puts its name on an exception. */
  run(action: () => void): void {
    if (!this.alive) return;
    try {
      action();
    } catch (error) {
      throw error instanceof ActorError ? error : new ActorError(this.name, error);
    }
  }

  /** @internal */
  kill(): void {
    this.alive = false;
    for (const handler of this.crashHandlers) handler();
  }
}
