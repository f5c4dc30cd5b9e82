/** Runs a user's module as a program, within a budget of work and a cap on memory. */
import { ActorError } from '../../../hosts/system/actor-error.js';
import type { Process } from '../../../hosts/system/process.js';
import type { Program } from '../../../hosts/system/program.js';
import { SECOND } from '../../../sim/kernel.js';
import { lineAt, MIB } from '../text-file.js';
import { Halted, MEMORY_BYTES, QuickJs, Thrown } from './quickjs.js';
import { requestsTo } from './requests.js';
import { decode, encode, NO_PROMISES, type Reply, START } from './wire.js';

/** A program starts with this much work, about a second's on a real machine, and never has more in hand. */
const BUDGET = 100_000_000;
/** Simulated time refills it, so a server can run for ever but a timer that sets itself at once cannot. */
const REFILL_US = 25 * SECOND;
/** What the work outside the engine is reckoned at, for each call in either direction and each character in it. */
const [CALL_COST, CHARACTER_COST] = [3000, 20];

/** With less left, a program is stopped at its next call, where it has a line, and not later between two handlers. */
const LAST_FUEL = BUDGET / 100;

const LIMITS: Record<Halted['limit'], string> = {
  work: 'used up its budget of work, at or after this line. Is there a loop that never ends?',
  memory: `needed more than its ${MEMORY_BYTES / MIB} MiB of memory`,
  depth: 'nested calls or values too deeply',
};

/** Said instead when most of the budget had gone before the last handler was called. */
const WORN_OUT = 'used up its budget of work a little at a time. Does a timer ring too often, or never let time pass?';

const HINTS: [RegExp, string][] = [
  [/'(setTimeout|setInterval|setImmediate)' is not defined/, 'Use process.after(delayUs, action).'],
  [/'(TextEncoder|TextDecoder|Buffer)' is not defined/, "Import asciiBytes or asciiText from 'arpanet-sim'."],
  [/could not load module|'require' is not defined/, "A program is one file, and can import only 'arpanet-sim'."],
  [/'module' is not defined/, 'Write "export default function (process, options)".'],
  [/'(fetch|XMLHttpRequest|WebSocket)' is not defined/, 'A program reaches only the simulated network.'],
  [/not a function/, 'Check the spelling of what is called.'],
  [/stack overflow/, 'Does a function call itself for ever?'],
];

/** Why a user's program failed. `message` follows the actor's name. */
export class ProgramError extends Error {
  override name = 'ProgramError';

  constructor(
    message: string,
    readonly file: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export interface UserModule {
  /** The name of its file. */
  file: string;
  source: string;
  /** The second argument of its function. */
  options: unknown;
}

/** The innermost line of the user's own file in a stack trace. */
function lineIn(file: string, trace: string): number | undefined {
  const frame = trace.split('\n').find((line) => line.includes(`${file}:`));
  return Number(frame && /:(\d+)(:\d+)?\)?$/.exec(frame)?.[1]) || undefined;
}

const lineIfFound = (source: string, at: number) => (at < 0 ? undefined : lineAt(source, at));

/**
 * An async function hides its exceptions in a promise, so none may be made. With its first letter escaped, the word means
 * the same in a string, a pattern or a name, but as a keyword it is a syntax error, which has a line.
 */
const withoutAsync = (source: string) => source.replace(/(?<!\\)\basync\b/g, '\\u0061sync');
const ASYNC_FUNCTION = /\basync\s*(function\b|[(*]|[\w$]+\s*(\(|=>))/;
/** What is left that can make a promise. */
const AWAITING = /^(?!\s*\/?\*)(?:(?!\/\/).)*?\b(await\b|import\s*\()/m;

/** An import that fails has no stack, but its message quotes what was asked for. */
function importLine(source: string, message: string): number | undefined {
  const name = /(?:load module|find export) '([^']+)'/.exec(message)?.[1];
  return lineIfFound(source, name === undefined ? -1 : source.indexOf(name, source.search(/^\s*(import|export)\b/m)));
}

function explained(error: unknown, { file, source }: UserModule, fuelBefore: number): ProgramError {
  if (error instanceof ProgramError) return error;
  if (error instanceof Halted) {
    const why = error.limit === 'work' && fuelBefore < BUDGET / 20 ? WORN_OUT : LIMITS[error.limit];
    return new ProgramError(why, file, lineIn(file, error.where));
  }
  if (!(error instanceof Thrown)) return new ProgramError(`broke its sandbox: ${error}`, file);
  const message = error.message.slice(0, 500);
  const line = lineIn(file, error.where) ?? importLine(source, message);
  if (line && message.startsWith('SyntaxError') && ASYNC_FUNCTION.test(source.split('\n')[line - 1] ?? '')) {
    return new ProgramError(`is refused: ${NO_PROMISES}`, file, line);
  }
  const bare = /^\w*Error\b/.test(message) || line ? undefined : 'Throw a new Error(...), and you are told its line.';
  const hint = HINTS.find(([pattern]) => pattern.test(message))?.[1] ?? bare;
  return new ProgramError(`threw ${message}${hint ? `. ${hint}` : ''}`, file, line);
}

/** One engine serves an actor for a whole run, so the module's own variables outlive a crash, as in the library. */
class Sandbox {
  private engine?: QuickJs;
  private current!: { process: Process; request: (request: unknown[]) => unknown };
  private refilledUs = 0;
  private failed = false;

  constructor(private readonly module: UserModule) {}

  readonly program: Program = (process) => {
    const { file, source, options } = this.module;
    const tell = (...message: unknown[]) => this.enter(process, (engine) => engine.send(this.paid(encode(message))));
    this.current = { process, request: requestsTo(process, tell) };
    if (!this.engine) {
      const dateMs = () => this.current.process.date.getTime();
      this.engine = new QuickJs(BUDGET, { answer: (request) => this.answer(request), dateMs });
      this.enter(process, (engine) => engine.load(withoutAsync(source), file));
    }
    tell(START, process.name, process.address, options);
  };

  private enter(process: Process, work: (engine: QuickJs) => void): void {
    const { engine } = this;
    if (!engine || this.failed) return;
    const earned = Math.floor(((process.nowUs - this.refilledUs) * BUDGET) / REFILL_US);
    engine.fuel = Math.min(BUDGET, engine.fuel + earned);
    this.refilledUs = process.nowUs;
    const { file, source } = this.module;
    const { fuel } = engine;
    try {
      work(engine);
      if (!engine.hasJobs) return;
      throw new ProgramError(`is refused: ${NO_PROMISES}`, file, lineIfFound(source, source.search(AWAITING)));
    } catch (error) {
      this.failed = true;
      const failure = explained(error, this.module, fuel);
      if (process.alive) throw failure;
      // A handler of a crash may have been called by a fault made by hand, where nothing would catch this.
      process.kernel.after(0, () => {
        throw new ActorError(process.name, failure);
      });
    }
  }

  private answer(request: string): string {
    if (this.engine && this.engine.fuel < LAST_FUEL) throw new Halted('work');
    let reply: Reply;
    try {
      reply = { value: this.current.request(decode(this.paid(request)) as unknown[]) };
    } catch (error) {
      const { name, message } = error as Error;
      reply = { error: { name, message } };
    }
    return this.paid(encode(reply));
  }

  private paid(text: string): string {
    if (this.engine) this.engine.fuel = Math.max(0, this.engine.fuel - CALL_COST - CHARACTER_COST * text.length);
    return text;
  }
}

export const sandboxed = (module: UserModule): Program => new Sandbox(module).program;
