/**
 * A scenario, a seed and the faults made by hand. That is all that a run depends on, so the dashboard can forget old
 * events and run it again, and a fault made in the past is simply another take.
 */
import type { TraceEvent } from '../../sim/trace.js';
import { headerOf, type RecordedAct, type RecordingHeader, recordedResult } from '../recording/format.js';
import type { Recording, RecordingEnding } from '../recording/reader.js';
import { ScenarioRun } from '../scenario/run.js';
import { parseScenario, type Scenario } from '../scenario/scenario.js';

export type Act = Pick<RecordedAct, 'timeUs' | 'fault'>;

const EVENTS_PER_TURN = 200;

export class Take implements Recording {
  readonly header: RecordingHeader;
  ending?: RecordingEnding;
  /** The acts that the latest run has come to. */
  made: RecordedAct[] = [];

  constructor(
    readonly scenario: Scenario,
    seed?: number,
    readonly acts: Act[] = [],
  ) {
    this.header = headerOf(scenario, { seed });
  }

  newRun(): ScenarioRun {
    return new ScenarioRun(this.scenario, { seed: this.header.seed });
  }

  /** Drives a new run a turn at a time. An act comes after all else that is due at its time. */
  *turns(run: ScenarioRun, beforeAct: (act: RecordedAct) => void): Generator<void, void> {
    const { kernel, trace } = run.network;
    for (const { timeUs, fault } of this.acts) {
      while (run.advance(EVENTS_PER_TURN, timeUs) && kernel.nextUs <= timeUs) yield;
      if (!run.advance(1, timeUs)) break;
      beforeAct({ timeUs, afterEvent: trace.count, fault });
      run.network.apply(fault);
    }
    while (run.advance(EVENTS_PER_TURN)) yield;
  }

  *events(): Generator<TraceEvent, void> {
    const run = this.newRun();
    const gathered: TraceEvent[] = [];
    this.made = [];
    run.network.events().subscribe((event) => gathered.push(event));
    for (const _ of this.turns(run, (act) => this.made.push(act))) yield* gathered.splice(0);
    yield* gathered;
    this.ending = { state: 'whole', result: recordedResult(this.header, run.end()), acts: this.made };
  }
}

/** The take that a repeatable recording holds. Its acts are known only once it has been read through. */
export function* takeOf(recording: Recording): Generator<void, Take> {
  const { source, seed } = recording.header;
  const scenario = parseScenario(source);
  if (!recording.ending) for (const { id } of recording.events()) if (id % EVENTS_PER_TURN === 0) yield;
  const made = recording.ending?.acts ?? [];
  return Object.assign(new Take(scenario, seed, made), { made });
}
