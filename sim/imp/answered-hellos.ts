/**
 * Version 3050's way with a line: up to five routing messages a period, which the far end must answer with I-heard-you.
 * An assumption: all lines count their periods from the start of the run. A real IMP counted from its own start (`TOI`).
 */
import { type Alarm, MS } from '../kernel.js';
import { type Chart, startChart } from '../statechart.js';
import { type AnsweredLineEvent, answeredLineChart } from './answered-line-chart.js';
import type { Hellos, LineEnd, LineKiller } from './hellos.js';
import type { Frame, Line } from './line.js';
import { ROUTING_BITS } from './routing.js';

/** `SPDTYP`, `RMCLKS`, `LINDTT`: the lines of 250, 50, 10 and 5 kb/s. Where one class ends is an assumption. */
const CLASSES = [
  { fromBitsPerSecond: 125_000, periodUs: 128 * MS, periodsToComeUp: 300 },
  { fromBitsPerSecond: 25_000, periodUs: 640 * MS, periodsToComeUp: 60 },
  { fromBitsPerSecond: 7000, periodUs: 3200 * MS, periodsToComeUp: 12 },
  { fromBitsPerSecond: 0, periodUs: 6400 * MS, periodsToComeUp: 7 },
] as const;
/** `RMVTAB`: a period has five turns to send, and each 132 ms for which the line was busy in 640 takes one away. */
const TURNS = 5;
const BUSY_STEP_US = 132 * MS;
/** `DED3`, `NOC`: periods in a row without an answer. */
const DISTRUST_AFTER = 2;
const DEAD_AFTER = 5;

export class AnsweredHellos implements Hellos {
  /** Made when the line first has trouble. */
  private chart: Chart<typeof answeredLineChart> | undefined = undefined;
  private readonly alarm: Alarm;
  private readonly turnUs: number;
  private readonly periodsToComeUp: number;
  private turn = 0;
  private rate = TURNS;
  private sendingUs = 0;
  /** In this period. A run starts with its lines up. */
  private heardRouting = true;
  private answered = true;
  private unanswered = 0;

  constructor(
    private readonly end: LineEnd,
    line: Line,
  ) {
    const { bitsPerSecond, delayUs } = line.spec;
    const usual = CLASSES.find(({ fromBitsPerSecond }) => bitsPerSecond >= fromBitsPerSecond) ?? CLASSES[3];
    // An assumption: a line too long or too slow for its class has a longer period, and as long a trial.
    const stretch = Math.ceil(Math.max(4 * line.sendingUs(ROUTING_BITS), 2 * delayUs) / usual.periodUs);
    this.turnUs = (stretch * usual.periodUs) / TURNS;
    this.periodsToComeUp = Math.ceil(usual.periodsToComeUp / stretch);
    this.alarm = line.kernel.alarm(() => this.takeTurn());
    this.alarm.set(this.turnUs);
  }

  check(): void {
    const { sendingUs } = this.end.wire;
    this.rate = Math.max(1, TURNS - Math.floor((sendingUs - this.sendingUs) / BUSY_STEP_US));
    this.sendingUs = sendingUs;
  }

  hear({ packet, table, heardYou }: Frame): void {
    if (table && (table.sound || !this.end.imp.context.options.routingChecksum)) this.heardRouting = true;
    if (heardYou && !packet && !table) this.answered = true;
  }

  kill(why: LineKiller): void {
    this.tell(why === 'crash' ? why : 'dead', why);
    if (why === 'crash') this.end.reroute();
  }

  private takeTurn(): void {
    const { end, turn, rate } = this;
    this.alarm.set(this.turnUs);
    this.turn = (turn + 1) % TURNS;
    if (!end.imp.running) return;
    // This spreads the messages evenly, and always uses the first turn.
    if (end.state !== 'down' && (turn * rate) % TURNS < rate) end.sendTable();
    if (this.turn === 0) this.judge();
  }

  private judge(): void {
    const { end, answered } = this;
    end.saysHeardYou ||= this.heardRouting;
    this.heardRouting = this.answered = false;
    if (end.state !== 'up') this.tell(answered ? 'answered' : 'unanswered');
    else if (answered) this.unanswered = 0;
    else if (++this.unanswered === DISTRUST_AFTER) end.distrust();
    else if (this.unanswered === DEAD_AFTER) this.tell('dead');
  }

  private tell(type: AnsweredLineEvent['type'], killedBy?: LineKiller): void {
    const { end, periodsToComeUp } = this;
    const { kernel } = end.imp.context;
    this.chart ??= startChart(answeredLineChart, {
      schedule: kernel.background.bind(kernel),
      input: { periodsToComeUp },
    });
    this.chart.send({ type });
    const state = this.chart.snapshot.value;
    if (state === end.state) return;
    this.unanswered = 0;
    this.heardRouting = this.answered = false;
    end.become(state, killedBy);
    // Only at the end of the silence are the line's packets sent another way (`JSRT`).
    if (state === 'comingUp') end.reroute();
  }
}
