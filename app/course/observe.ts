/** Runs a scenario and keeps every event, within limits that hold whoever wrote it. */
import type { TraceEvent } from '../../sim/trace.js';
import { type RunResult, ScenarioRun } from '../scenario/run.js';
import type { Scenario } from '../scenario/scenario.js';

export const MAX_EVENTS = 200_000;
/** Steps of the kernel, which need not leave an event. */
const STEPS_PER_TURN = 100;
const MAX_TURNS = 20_000;

export interface Observation {
  scenario: Scenario;
  events: TraceEvent[];
  result: RunResult;
}

/** Nothing if the run is too long. It listens to every layer, as the dashboard does, so the numbers are the same. */
export function observe(scenario: Scenario): Observation | undefined {
  const run = new ScenarioRun(scenario);
  const events: TraceEvent[] = [];
  run.network.events().subscribe((event) => events.push(event));
  for (let turns = 0; run.advance(STEPS_PER_TURN); turns++) {
    if (events.length > MAX_EVENTS || turns > MAX_TURNS) return undefined;
  }
  return { scenario, events, result: run.end() };
}
