/** The commands that wait for link 0 to one foreign host, and their packing into messages. */
import { type Bits, bitsOf, concatBytes } from '../../../protocols/bits.js';
import { type Command, emitCommand, type Opcode } from '../../../protocols/commands.js';
import { MAX_CONTROL_OCTETS } from '../../../protocols/host-host.js';
import type { NcpContext } from './context.js';

/** Bounds what a host that floods us with mistakes or echoes, and reads nothing, can make us hold. */
const MAX_QUEUED_ANSWERS = 8192;

const isAnswer = ({ op }: Command): boolean => op === 'ERR' || op === 'ERP';

interface Queued {
  command: Command;
  connection?: number;
  cause: number;
}

export class ControlLink {
  /** An RRP goes ahead of everything, because a host that waits for one discards all else. */
  private rrp?: Queued;
  private rst?: Queued;
  private others: Queued[] = [];
  private answers = 0;

  constructor(
    private readonly context: NcpContext,
    private readonly peer: number,
  ) {}

  /** What waits, apart from RST and RRP. */
  get opcodes(): Opcode[] {
    return this.others.map(({ command }) => command.op);
  }

  push(command: Command, connection?: number): void {
    const queued = { command, connection, cause: this.context.kernel.cause };
    if (command.op === 'RRP') this.rrp ??= queued;
    else if (command.op === 'RST') this.rst = queued;
    else if (!isAnswer(command)) this.others.push(queued);
    else if (this.answers < MAX_QUEUED_ANSWERS) {
      this.answers++;
      this.others.push(queued);
    }
  }

  /** An RRP is still owed after a purge, unless the host's memory has gone in a crash. */
  clear(crashed: boolean): void {
    this.others = [];
    this.answers = 0;
    if (crashed) this.rrp = undefined;
  }

  /** As many commands as fit in a message, of those that may be sent in this state of recovery. */
  take(state: 'agreed' | 'doubting' | 'resetting'): { text: Bits; opcodes: Opcode[] } | undefined {
    const { trace, kernel, options, address: host } = this.context;
    const { peer } = this;
    const most = options.oneCommandTo?.includes(peer) ? 1 : MAX_CONTROL_OCTETS;
    const parts: Uint8Array[] = [];
    const opcodes: Opcode[] = [];
    let [octets, first] = [0, 0];
    const pack = (queued?: Queued): boolean => {
      if (!queued || parts.length === most) return false;
      const { command, connection, cause } = queued;
      const bytes = emitCommand(command);
      octets += bytes.length;
      if (octets > MAX_CONTROL_OCTETS) return false;
      parts.push(bytes);
      opcodes.push(command.op);
      if (isAnswer(command)) this.answers--;
      const id = trace.emit('ncp', () => ({ type: 'command.sent', host, peer, command, connection }), cause);
      first ||= id;
      return true;
    };
    if (pack(this.rrp)) this.rrp = undefined;
    if (state !== 'resetting' || pack(this.rst)) this.rst = undefined;
    while (state === 'agreed' && pack(this.others[0])) this.others.shift();
    if (parts.length === 0) return undefined;
    kernel.cause = first;
    return { text: bitsOf(concatBytes(parts)), opcodes };
  }
}
