import { expect, test } from 'vitest';
import { createMachine } from 'xstate';
import { Kernel } from '../../sim/kernel.js';
import { startChart } from '../../sim/statechart.js';

const explode = () => {
  throw new Error('boom');
};

function start(waiting) {
  const kernel = new Kernel();
  const states = [];
  const chart = startChart(createMachine({ initial: 'waiting', states: { waiting, done: {} } }), {
    schedule: (delayUs, action) => kernel.after(delayUs, action),
    onState: (state) => states.push(`${state} at ${kernel.nowUs}`),
  });
  return { kernel, chart, states };
}

test('a delay runs on the simulated clock', () => {
  const { kernel, states } = start({ after: { 125: 'done' } });
  kernel.runUntilIdle();
  expect(states).toEqual(['waiting at 0', 'done at 125000']);
});

test('leaving a state cancels its delay', () => {
  const { kernel, chart } = start({ after: { 125: 'done' }, on: { GO: 'done' } });
  chart.send({ type: 'GO' });
  expect(kernel.idle).toBe(true);
});

test("an action's exception reaches the caller at once", () => {
  expect(() => start({ entry: explode })).toThrow('boom');
  expect(() => start({ on: { GO: { actions: explode } } }).chart.send({ type: 'GO' })).toThrow('boom');
  expect(() => start({ after: { 1: { actions: explode } } }).kernel.runUntilIdle()).toThrow('boom');
});
