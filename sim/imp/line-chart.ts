/**
 * How one end of a line decides whether it is up. The scheme and its counts are those that RFC 547 gives for lines to
 * Very Distant Hosts; that lines between IMPs worked so, with the routing message as the hello, is an assumption.
 */
import { assign, setup } from 'xstate';

/** RFC 547's t: a line is dead after more periods than this with nothing heard. */
export const QUIET_PERIODS = 4;
/** Long enough for the other end to find the line dead too, so that both start their channels afresh. */
const SILENT_PERIODS = 2 * QUIET_PERIODS;
/** RFC 547's k. */
const HELLOS_IN_A_ROW = 4;

export type LineEvent = { type: 'quiet' | 'crash' | 'period' | 'hello' | 'helloMissed' | 'neighbourUp' };

export const lineChart = setup({
  types: { context: {} as { count: number }, events: {} as LineEvent },
  actions: {
    count: assign({ count: ({ context }) => context.count + 1 }),
    startCounting: assign({ count: 0 }),
  },
  guards: {
    silentLongEnough: ({ context }) => context.count + 1 >= SILENT_PERIODS,
    enoughHellos: ({ context }) => context.count + 1 >= HELLOS_IN_A_ROW,
  },
}).createMachine({
  id: 'line',
  context: { count: 0 },
  initial: 'up',
  states: {
    up: { on: { quiet: 'down', crash: 'down' } },
    down: {
      entry: 'startCounting',
      on: {
        period: [{ guard: 'silentLongEnough', target: 'comingUp' }, { actions: 'count' }],
        crash: { actions: 'startCounting' },
      },
    },
    comingUp: {
      entry: 'startCounting',
      on: {
        hello: [{ guard: 'enoughHellos', target: 'up' }, { actions: 'count' }],
        helloMissed: { actions: 'startCounting' },
        neighbourUp: 'up',
        crash: 'down',
      },
    },
  },
});
