/** Runs an xstate machine on the simulated clock, and lets an exception in one of its actions reach the caller at once. */
import {
  type AnyStateMachine,
  createActor,
  type EventFromLogic,
  type InputFrom,
  type SnapshotFrom,
  type StateValue,
} from 'xstate';
import { MS, type Timer } from './kernel.js';

export interface ChartOptions<M extends AnyStateMachine> {
  /** Runs the machine's `after` delays: a kernel's `after` or `background`. */
  schedule: (delayUs: number, action: () => void) => Timer;
  input?: InputFrom<M>;
  /** Called with the first state and then with each different one, after the transition's actions. */
  onState?: (state: string) => void;
}

export interface Chart<M extends AnyStateMachine> {
  /** An event sent from inside an action waits until the present transition is over. */
  send(event: EventFromLogic<M>): void;
  /** The present state; nested ones are joined by dots. */
  readonly state: string;
  readonly snapshot: SnapshotFrom<M>;
  stop(): void;
}

const nameOf = (value: StateValue): string =>
  typeof value === 'string'
    ? value
    : Object.entries(value)
        .map(([key, inner]) => `${key}.${nameOf(inner ?? '')}`)
        .join(' ');

export function startChart<M extends AnyStateMachine>(machine: M, options: ChartOptions<M>): Chart<M> {
  let failure: { error: unknown } | undefined;
  let state = '';
  // xstate would report an exception on a later tick, by when the run might have passed.
  const checked = (work: () => void): void => {
    work();
    if (failure) throw failure.error;
  };
  const actor = createActor<AnyStateMachine>(machine, {
    input: options.input,
    clock: {
      setTimeout: (action: () => void, ms: number) => options.schedule(Math.round(ms * MS), () => checked(action)),
      clearTimeout: (timer: Timer) => timer.cancel(),
    },
  });
  actor.subscribe({
    next: (snapshot) => {
      const next = nameOf(snapshot.value);
      if (next === state) return;
      state = next;
      try {
        options.onState?.(state);
      } catch (error) {
        failure ??= { error };
      }
    },
    error: (error) => {
      failure ??= { error };
    },
  });
  checked(() => actor.start());
  return {
    send: (event) => {
      if (actor.getSnapshot().status === 'active') checked(() => actor.send(event));
    },
    get state() {
      return state;
    },
    get snapshot() {
      return actor.getSnapshot() as SnapshotFrom<M>;
    },
    stop: () => actor.stop(),
  };
}
