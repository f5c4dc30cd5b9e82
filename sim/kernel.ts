/** The simulated clock and its queue of events: integer microseconds, ties in insertion order. */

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
    readonly atUs: number,
    readonly order: number,
    readonly cause: number,
    private readonly holds: boolean,
    public action: (() => void) | undefined,
  ) {}

  cancel(): void {
    if (this.action && this.holds) this.kernel.release();
    this.action = undefined;
  }
}

const precedes = (a: Entry, b: Entry): boolean => a.atUs < b.atUs || (a.atUs === b.atUs && a.order < b.order);

export class Kernel {
  nowUs = 0;
  /** The trace event that led to what is running now, or 0. A timer carries it from where it was set. */
  cause = 0;
  private readonly heap: Entry[] = [];
  private scheduled = 0;
  private holds = 0;

  /** Schedules work that keeps the run alive. */
  after(delayUs: number, action: () => void): Timer {
    this.hold();
    return this.schedule(delayUs, action, true);
  }

  /** Schedules work, such as a routing tick, that does not keep the run alive. */
  background(delayUs: number, action: () => void): Timer {
    return this.schedule(delayUs, action, false);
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
    while (this.heap[0] && !this.heap[0].action) this.pop();
    return this.heap[0]?.atUs ?? Number.POSITIVE_INFINITY;
  }

  /** Runs the next event if it is due by `limitUs`, and says whether it did. */
  step(limitUs = Number.MAX_SAFE_INTEGER): boolean {
    if (this.nextUs > limitUs) return false;
    const entry = this.pop();
    const action = entry.action;
    entry.cancel();
    this.nowUs = entry.atUs;
    this.cause = entry.cause;
    action?.();
    return true;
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
    const entry = new Entry(this, this.nowUs + delayUs, this.scheduled++, this.cause, holds, action);
    const heap = this.heap;
    let at = heap.length;
    while (at > 0) {
      const parent = heap[(at - 1) >> 1] as Entry;
      if (!precedes(entry, parent)) break;
      heap[at] = parent;
      at = (at - 1) >> 1;
    }
    heap[at] = entry;
    return entry;
  }

  private pop(): Entry {
    const heap = this.heap;
    const first = heap[0] as Entry;
    const last = heap.pop() as Entry;
    if (last === first) return first;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1] as Entry, heap[child] as Entry)) child++;
      if (!precedes(heap[child] as Entry, last)) break;
      heap[at] = heap[child] as Entry;
      at = child;
    }
    heap[at] = last;
    return first;
  }
}
