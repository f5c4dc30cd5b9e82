// What a scenario's own program can use. It tells an editor the names and types, and is not needed to run the program.
declare module 'arpanet-sim' {
  /** `length` bits, from the top of `bytes`. */
  export interface Bits {
    readonly bytes: Uint8Array;
    readonly length: number;
  }

  export interface Timer {
    cancel(): void;
  }

  export type CloseReason = string;
  export type Figures = Record<string, number | null>;

  export interface ChannelOptions {
    /** Even sockets receive and odd ones send. ICP calls and serves an odd one. */
    socket: number;
    /** Bits in a byte of what this side sends: 8 by default. */
    byteSize?: number;
    /** A name for the views. */
    label?: string;
    /** What the other side may send ahead of this side's reading. */
    allocation?: { messages: number; bits: number };
  }

  export interface ServeOptions extends ChannelOptions {
    variant?: 'rfc165' | 'rfc80';
    eager?: boolean;
  }

  /** What a running program has of its host. */
  export interface Process {
    /** The actor's name. */
    readonly name: string;
    /** This host's address. */
    readonly address: number;
    /** Simulated microseconds since the run began. */
    readonly nowUs: number;
    /** The simulated date and time. */
    readonly date: Date;
    /** False once the host has crashed. */
    readonly alive: boolean;
    readonly map: {
      name: string;
      imps: { number: number; name: string }[];
      lines: { between: [number, number]; bitsPerSecond: number; delayUs: number }[];
      hosts: { address: number; name: string }[];
    };
    /** The same seed gives the same numbers. */
    readonly random: {
      /** From 0 up to, but not including, 1. */
      fraction(): number;
      /** Both bounds included. */
      integer(least: number, most: number): number;
      exponential(mean: number): number;
    };
    /** How many of this host's messages have not yet crossed to the IMP. */
    readonly queuedMessages: number;

    /** Serves ICP calls. `onCall` gets each channel as it opens. */
    serve(options: ServeOptions, onCall: (channel: Channel) => void): { close(): void };
    /** Serves one ICP call. */
    answer(options: ServeOptions): Channel;
    /** Calls a server by ICP. There is no time-out until it answers: `abort` the channel to give up. */
    call(options: ChannelOptions & { host: number; from?: number; variant?: 'rfc165' | 'rfc80' }): Channel;
    /** Waits for an STR or RTS. `pair` takes `socket + 1` too. */
    listen(options: ChannelOptions & { pair?: boolean; host?: number }): Channel;
    /** Sends an STR or RTS, or with `pair` both. */
    connect(options: ChannelOptions & { host: number; from?: number; pair?: boolean }): Channel;
    /** The first, even, of so many free sockets: four by default. */
    reserveSockets(count?: number): number;
    /** Sends ECO. `done` gets nothing when the ERP comes, and otherwise the reason why it will not. */
    ping(host: number, done: (failure?: CloseReason) => void, data?: number): void;
    /** Sends RST, which ends every connection with that host. */
    reset(host: number): void;

    /** Hands the IMP a bare message: a leader, then any bits. Use a link from 191 to 255, which NCPs leave alone. */
    sendMessage(message: Bits, background?: boolean): void;
    /** Hears each message and IMP reply on those links. A message arrives padded with a 1 and then 0s. */
    onMessage(handler: (message: Bits) => void): void;

    /** Calls `action` after a whole number of simulated microseconds. */
    after(delayUs: number, action: () => void): Timer;
    /** Like `after`, but it does not keep the run going. */
    background(delayUs: number, action: () => void): Timer;
    /** Adds a line to the trace. `detail` must be plain data. */
    report(kind: string, text: string, detail?: Record<string, unknown>): void;
    /** Adds figures to this actor's results, which a sweep can plot. A function is asked when the run ends. */
    measure(figures: Figures | (() => Figures)): void;
    onCrash(handler: () => void): void;
    onRunEnd(handler: () => void): void;
  }

  export interface ChannelEvents {
    /** Every connection is established. If that never happens, only `close` comes. */
    open: [];
    /** Some input. Where one piece ends and the next begins means nothing. */
    data: [bytes: Uint8Array];
    /** The same input, to the bit. */
    bits: [bits: Bits];
    /** The input has closed, though some of it may be unread. */
    hangup: [];
    /** The input has closed and all of it has been read. */
    end: [reason: CloseReason];
    /** There is room to write again. */
    drain: [];
    /** All that was written has left for the IMP. */
    sent: [];
    /** All that was written has its RFNM. */
    flushed: [];
    /** The output has closed. */
    stop: [reason: CloseReason];
    interrupt: [by: 'INS' | 'INR'];
    /** Everything has closed. */
    close: [reason: CloseReason];
  }

  interface Emitter<Events extends Record<keyof Events, unknown[]>> {
    on<Name extends keyof Events>(event: Name, handler: (...values: Events[Name]) => void): this;
    once<Name extends keyof Events>(event: Name, handler: (...values: Events[Name]) => void): this;
    off<Name extends keyof Events>(event: Name, handler?: (...values: Events[Name]) => void): this;
  }

  export interface Connection {
    readonly socket: number;
    readonly peerSocket?: number;
    readonly link?: number;
    readonly byteSize?: number;
    readonly state: string;
    readonly allocation: { messages: number; bits: number };
    readonly unsentBits: number;
  }

  /** One connection, or a pair of them, as a stream. */
  export interface Channel extends Emitter<ChannelEvents> {
    label: string | undefined;
    /** The other host's address, once it is known. */
    readonly peer: number | undefined;
    readonly isOpen: boolean;
    readonly isClosed: boolean;
    readonly isWritable: boolean;
    readonly reason: CloseReason;
    readonly input?: Connection;
    readonly output?: Connection;
    /** Queues bytes or ASCII text. False asks you to wait for `drain`. */
    write(data: Uint8Array | Bits | string): boolean;
    /** Stops reading, so that the sender soon stops too. */
    pause(): void;
    resume(): void;
    /** Delivers what was written, then closes the output. */
    end(): void;
    /** Delivers what was written, then closes both directions. */
    close(): void;
    /** Closes at once. */
    abort(): void;
    interrupt(command: 'INS' | 'INR'): void;
  }

  export interface Telnet extends Emitter<{ data: [bytes: Uint8Array]; end: [reason: CloseReason] }> {
    write(data: string | Uint8Array): boolean;
    /** Adds CR LF. */
    writeLine(line?: string): boolean;
    pause(): void;
    resume(): void;
  }

  /** The serving and the calling side of TELNET, on top of a channel. */
  export const TelnetServer: new (channel: Channel) => Telnet;
  export const TelnetUser: new (channel: Channel) => Telnet;

  /** Cuts TELNET's text into lines of at most `maxLength` characters. */
  export class LineReader {
    constructor(
      telnet: Telnet,
      maxLength: number,
      handlers: { line(line: { text: string; tooLong: boolean }): void; end(): void },
    );
    pause(): void;
    resume(): void;
  }

  /** The first 32 bits of every message. */
  export interface Leader {
    flags: number;
    /** 0 for a regular message, 5 for a RFNM, 7 for "destination dead", 9 for "incomplete transmission". */
    type: number;
    /** The destination when it is sent, and the source when it arrives. */
    host: number;
    link: number;
    id: number;
    subtype: number;
  }

  export function emitLeader(leader: Partial<Leader>): Bits;
  export function parseLeader(bytes: Uint8Array): Leader;
  export function bitsOf(bytes: Uint8Array): Bits;
  export function asciiBytes(text: string): Uint8Array;
  export function asciiText(bytes: Uint8Array): string;
  export function ebcdicBytes(text: string): Uint8Array;
  export function ebcdicText(bytes: Uint8Array): string;
  export function bytesOfHex(hex: string): Uint8Array;
  export function hexOf(bytes: Uint8Array, separator?: string): string;
  /** Each reason for a close, in words. */
  export const CLOSE_REASONS: Record<CloseReason, string>;
}
