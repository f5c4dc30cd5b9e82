/** The simulated clock and its queue of events: integer microseconds, ties in insertion order. */
import { Heap } from './heap.js';

export const MS = 1000;
export const SECOND = 1000 * MS;
export const MINUTE = 60 * SECOND;

export interface Timer {
  /** Does nothing if the timer has already fired. */
  cancel(): void;
}

class Entry implements Timer {
  constructor(
    private readonly kernel: Kernel,
    readonly cause: number,
    private readonly holds: boolean,
    public action: (() => void) | undefined,
  ) {}

  cancel(): void {
    if (this.action && this.holds) this.kernel.release();
    this.action = undefined;
  }
}

/** Background work for a hot path: it can be set any number of times at no cost in memory. It has no cause. */
export class Alarm {
  constructor(
    private readonly kernel: Kernel,
    private readonly heap: Heap<Entry | Alarm>,
    readonly action: () => void,
  ) {}

  /** `delayUs` must be whole and not negative. */
  set(delayUs: number): void {
    this.heap.push(this.kernel.nowUs + delayUs, this);
  }
}

export class Kernel {
  nowUs = 0;
  /** The trace event that led to what is running now, or 0. A timer carries it from where it was set. */
  cause = 0;
  private readonly heap = new Heap<Entry | Alarm>();
  private holds = 0;

  /** Schedules work that keeps the run alive. */
  after(delayUs: number, action: () => void): Timer {
    const timer = this.schedule(delayUs, action, true);
    this.hold();
    return timer;
  }

  /** Schedules work, such as a routing tick, that does not keep the run alive. */
  background(delayUs: number, action: () => void): Timer {
    return this.schedule(delayUs, action, false);
  }

  /** @internal */
  alarm(action: () => void): Alarm {
    return new Alarm(this, this.heap, action);
  }

  /** Keeps the run alive until the matching `release`, as a message in the subnet does. */
  hold(): void {
    this.holds++;
  }

  release(): void {
    this.holds--;
  }

  /** True when only background work is left, so that no program can make progress. */
  get idle(): boolean {
    return this.holds === 0;
  }

  /** When the next event is due; Infinity if there is none. */
  get nextUs(): number {
    const { heap } = this;
    for (let entry = heap.first; entry && !entry.action; entry = heap.first) heap.removeFirst();
    return heap.firstTime;
  }

  /** Runs the next event if it is due by `limitUs`, and says whether it did. */
  step(limitUs = Number.MAX_SAFE_INTEGER): boolean {
    const { heap } = this;
    for (let entry = heap.first; entry && heap.firstTime <= limitUs; entry = heap.first) {
      const { action } = entry;
      if (action) this.nowUs = heap.firstTime;
      heap.removeFirst();
      if (!action) continue;
      if (entry instanceof Alarm) this.cause = 0;
      else {
        this.cause = entry.cause;
        entry.cancel();
      }
      action();
      return true;
    }
    return false;
  }

  /** Runs everything due by `timeUs` and leaves the clock there. */
  runUntil(timeUs: number): void {
    while (this.step(timeUs));
    this.nowUs = Math.max(this.nowUs, timeUs);
    this.cause = 0;
  }

  runUntilIdle(limitUs = Number.MAX_SAFE_INTEGER): void {
    while (!this.idle && this.step(limitUs));
  }

  private schedule(delayUs: number, action: () => void, holds: boolean): Timer {
    if (!Number.isInteger(delayUs) || delayUs < 0) throw new RangeError(`a delay of ${delayUs} microseconds`);
    const entry = new Entry(this, this.cause, holds, action);
    this.heap.push(this.nowUs + delayUs, entry);
    return entry;
  }
}
