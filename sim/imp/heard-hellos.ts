/** The default IMP's way with a line: a routing message each period, and any frame that is heard keeps the line up. */
import { type Chart, startChart } from '../statechart.js';
import type { Hellos, LineEnd, LineKiller } from './hellos.js';
import type { Frame, Line } from './line.js';
import { type LineEvent, lineChart, QUIET_PERIODS } from './line-chart.js';
import { ROUTING_BITS, ROUTING_PERIOD_US } from './routing.js';

export class HeardHellos implements Hellos {
  /** Made when the line first has trouble: while it is up, the statechart has nothing to decide. */
  private chart: Chart<typeof lineChart> | undefined = undefined;
  private quietPeriods = 0;
  /** Of the slow clock, in this period. */
  private ticks = 0;
  private readonly ticksPerPeriod: number;

  constructor(
    private readonly end: LineEnd,
    line: Line,
  ) {
    // An assumption: slow and long lines have fewer hellos.
    const periodUs = Math.max(4 * line.sendingUs(ROUTING_BITS), 2 * line.spec.delayUs);
    this.ticksPerPeriod = Math.ceil(periodUs / ROUTING_PERIOD_US);
  }

  check(): void {
    if (++this.ticks < this.ticksPerPeriod) return;
    const { state } = this.end;
    this.ticks = 0;
    this.quietPeriods++;
    if (state === 'down') this.tell('period');
    else if (state === 'comingUp' && this.quietPeriods === 2) this.tell('helloMissed');
    else if (state === 'up' && this.quietPeriods > QUIET_PERIODS) this.tell('quiet');
  }

  announce(): void {
    if (this.ticks === 0 && this.end.state !== 'down') this.end.sendTable();
  }

  hear({ up }: Frame): void {
    if (this.end.state === 'comingUp') {
      this.quietPeriods = 0;
      this.tell(up ? 'neighbourUp' : 'hello');
    } else if (up) this.quietPeriods = 0;
  }

  kill(why: LineKiller): void {
    this.tell(why === 'crash' ? why : 'quiet', why);
  }

  private tell(type: LineEvent['type'], killedBy?: LineKiller): void {
    const { end } = this;
    const { kernel } = end.imp.context;
    this.chart ??= startChart(lineChart, { schedule: kernel.background.bind(kernel) });
    this.chart.send({ type });
    const state = this.chart.snapshot.value;
    if (state === end.state) return;
    this.quietPeriods = 0;
    end.become(state, killedBy);
    if (state === 'down') end.reroute();
  }
}
