// Runs one case: the errands and the faults, the repairs, some quiet minutes, and then the first calls.
import { Network } from '../../hosts/network.js';
import { drsServer } from '../../hosts/programs/drs/index.js';
import { Script } from '../../hosts/programs/script/script.js';
import { echoServer } from '../../hosts/programs/servers/echo.js';
import { trafficSource } from '../../hosts/programs/traffic/index.js';
import { DEFAULT_IMP_OPTIONS } from '../../sim/imp/options.js';
import { MINUTE, SECOND } from '../../sim/kernel.js';
import type { TraceEvent } from '../../sim/trace.js';
import { Judge } from './judge.js';
import type { Outage, Plan, PlannedActor } from './plan.js';

const QUIET_US = 5 * MINUTE;
/** A lockup lasts until a time-out of 20 s or more, so looking this often misses none. */
const LOOK_US = 10 * SECOND;
/** Each lockup costs a message one of its few tries, and the errands are short, so the lockups must end. */
const LAST_LOCKUP_US = 120 * MINUTE;
/** No fault is aimed at a command that is sent later than this. */
const AIMING_US = 4 * MINUTE;
/** Far more than any case needs, so that a loop which takes no time is a violation and not a hang. */
const MOST_EVENTS = 20_000_000;

export interface Outcome {
  violations: Record<string, string>;
  counts: Record<string, number>;
  /** The same case, with each aim replaced by the outages that came of it. */
  played: Plan;
  firstCallsUs: number;
}

class Game {
  readonly judge: Judge;
  readonly outages: Outage[] = [];
  quietFromUs = 0;
  private readonly network: Network;
  private readonly scripts = new Map<string, Script>();
  private readonly sent: Record<string, number> = {};
  /** What each errand has read, in bits, and the DRS's last words to it. */
  private readonly heard = new Map<string, { bits: number; text: string }>();
  /** Whether `arpanet run` would have ended as stuck, had no more faults been planned. */
  private wasStill = false;
  private events = 0;

  constructor(private readonly plan: Plan) {
    const { map, imp, seed } = plan;
    this.network = new Network({ map, imp, seed });
    this.judge = new Judge(this.network);
    this.network.events(['narration', 'dialogue', 'ncp']).subscribe((event) => {
      try {
        this.see(event);
      } catch (error) {
        this.judge.fail('judge failed', String((error as Error).stack));
      }
    });
  }

  play(): void {
    const { network, plan, judge } = this;
    const { kernel } = network;
    for (const { address, options } of plan.hosts) Object.assign(network.host(address).options, options);
    for (const actor of plan.actors) this.spawn(actor);
    for (const outage of plan.outages) this.schedule(outage);
    this.waitForQuiet();

    this.wasStill = false;
    for (const actor of plan.firstCalls) this.spawn(actor);
    const limitUs = kernel.nowUs + 30 * MINUTE;
    while (!network.isStill() && this.step(limitUs));
    if (!network.isStill()) judge.fail('endless run', 'it goes on for half an hour after the first calls');
    for (const { name } of plan.firstCalls) {
      const script = this.scripts.get(name) as Script;
      const failure = script.finishedUs === undefined ? script.unfinished('all was still') : script.failure;
      if (failure) judge.fail('first call failed', `the ${name} ${failure.message}`);
    }
    for (const [name, { finishedUs, awaited }] of this.scripts) {
      if (finishedUs === undefined && awaited.includes('ERP')) judge.fail('ping unanswered', name);
    }
    judge.finish();
    this.checkDrs();
    this.checkBuffers();
  }

  private spawn(actor: PlannedActor): void {
    const { name, host } = actor;
    if ('steps' in actor) {
      const script = new Script(actor.steps, () => {
        if (this.wasStill) this.judge.fail('stuck too soon', `a timer freed ${name} after all was still`);
      });
      const [first] = actor.steps;
      if (first?.verb === 'wait') this.quietFromUs = Math.max(this.quietFromUs, first.durationUs);
      this.scripts.set(name, script);
      this.network.spawn(name, host, script.program);
    } else if (actor.program === 'traffic') this.network.spawn(name, host, trafficSource(actor));
    else this.network.spawn(name, host, actor.program === 'echo' ? echoServer() : drsServer());
  }

  /** In the background, so that each outage is judged as if it were for good. */
  private schedule(outage: Outage): void {
    const { atUs, lastsUs, fault, repair } = outage;
    const { kernel } = this.network;
    this.outages.push(outage);
    this.judge.count('outages');
    this.quietFromUs = Math.max(this.quietFromUs, atUs + lastsUs);
    for (const [whenUs, what] of [[atUs, fault] as const, [atUs + lastsUs, repair] as const]) {
      kernel.background(whenUs - kernel.nowUs, () => {
        this.wasStill = false;
        this.network.apply(what);
      });
    }
  }

  private see(event: TraceEvent): void {
    this.judge.see(event);
    if (event.type === 'dialogue.received' && event.actor.startsWith('errand')) {
      const { bits = 0, text = '' } = this.heard.get(event.actor) ?? {};
      const more = event.telnet ? String.fromCharCode(...event.data) : '';
      this.heard.set(event.actor, { bits: bits + event.bits, text: text + more });
    }
    if (event.type !== 'command.sent' || event.timeUs > AIMING_US) return;
    for (const op of ['any', event.command.op]) {
      this.sent[op] = (this.sent[op] ?? 0) + 1;
      for (const aim of this.plan.aims) {
        if (aim.op !== op || aim.nth !== this.sent[op]) continue;
        for (const outage of aim.outages(event.timeUs + aim.delayUs, event.host, event.peer)) this.schedule(outage);
      }
    }
  }

  private step(limitUs: number): boolean {
    if (++this.events > MOST_EVENTS) throw new Error(`more than ${MOST_EVENTS} events`);
    return this.network.kernel.step(limitUs);
  }

  /** IMPs without reservation lock up with no fault at all, so the quiet minutes start after the last lockup too. */
  private waitForQuiet(): void {
    const { kernel, subnet, map } = this.network;
    const { reservation, reassemblyBuffers } = { ...DEFAULT_IMP_OPTIONS, ...this.plan.imp };
    const isFull = ({ number }: { number: number }) => subnet.usage(number).reassembly === reassemblyBuffers;
    while (kernel.nowUs < this.quietFromUs + QUIET_US) {
      this.runUntil(Math.min(kernel.nowUs + LOOK_US, this.quietFromUs + QUIET_US));
      if (reservation || !map.imps.some(isFull)) continue;
      if (kernel.nowUs > LAST_LOCKUP_US) this.judge.fail('endless lockup', 'an IMP is still full after two hours');
      else this.quietFromUs = Math.max(this.quietFromUs, kernel.nowUs);
    }
  }

  private runUntil(limitUs: number): void {
    while (this.step(limitUs)) this.wasStill ||= this.network.isStill();
    this.network.kernel.runUntil(limitUs);
  }

  /** A return code of 0 says that the sink's NCP has all that the source sent. The sink reads it unless it crashes. */
  private checkDrs(): void {
    for (const [name, { text }] of this.heard) {
      if (!/^TERMINATE, \w+, \w+, 0\r/m.test(text)) continue;
      const [source, sink] = ['a', 'b'].map((part) =>
        this.plan.actors.find((each) => each.name === name.replace(/c$/, part)),
      );
      const send = source && 'steps' in source ? source.steps.find(({ verb }) => verb === 'send') : undefined;
      if (!source || !sink || send?.verb !== 'send') continue;
      this.judge.count('DRS transfers');
      if (this.heard.get(sink.name)?.bits !== 8 * send.data.length)
        this.judge.fail('data vanished', `at the DRS, for ${name}`);
    }
  }

  /** An NCP's probe may hold a buffer for a moment. */
  private checkBuffers(): void {
    const { network } = this;
    const isHolding = ({ number }: { number: number }) => Object.values(network.subnet.usage(number)).some(Boolean);
    let holders = network.map.imps.filter(isHolding);
    for (let tries = 0; tries < 600 && holders.length > 0; tries++) {
      network.run(SECOND / 4);
      holders = holders.filter(isHolding);
    }
    for (const { number } of holders) this.judge.fail('buffers leaked', `at IMP ${number}`);
  }
}

export function play(plan: Plan): Outcome {
  const game = new Game(plan);
  try {
    game.play();
  } catch (error) {
    const { cause = error } = error as Error;
    game.judge.fail('exception', String((cause as Error).stack ?? cause));
  }
  const { violations, counts } = game.judge;
  const played = { ...plan, outages: game.outages, aims: [] };
  return { violations, counts, played, firstCallsUs: game.quietFromUs + QUIET_US };
}
