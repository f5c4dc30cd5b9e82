/** `arpanet watch`. */
import { statSync } from 'node:fs';
import { showText } from '../../protocols/charsets.js';
import { Dashboard } from '../dashboard/dashboard.js';
import { needTerminal, show } from '../dashboard/show.js';
import { Take, takeOf } from '../dashboard/take.js';
import { UserError } from '../errors.js';
import { openPlayback } from '../recording/open.js';
import type { Recording } from '../recording/reader.js';
import { RecordingWriter } from '../recording/writer.js';
import { showCount, showTime } from '../views/words.js';
import { breathe } from './drive.js';

const TURNS_PER_BREATH = 250;

/** Runs the take once more, into the file: to its end, or in haste only to `untilUs`. Returns how many acts it had. */
async function record(take: Take, writer: RecordingWriter, untilUs?: number): Promise<number> {
  const run = take.newRun();
  const { kernel } = run.network;
  let [turns, acts] = [0, 0];
  run.network.events().subscribe((event) => writer.event(event));
  const steps = take.turns(run, (act) => {
    acts++;
    writer.act(act);
  });
  while (!steps.next().done && kernel.nowUs <= (untilUs ?? kernel.nowUs)) {
    if (++turns % TURNS_PER_BREATH > 0 || untilUs !== undefined) continue;
    writer.flush();
    if (process.stderr.isTTY) process.stderr.write(`recording: ${showTime(kernel.nowUs)} s\r`);
    await breathe();
  }
  writer.end(run.result);
  return acts;
}

function isSameFile(one: string, other: string): boolean {
  try {
    const [a, b] = [statSync(one), statSync(other)];
    return a.dev === b.dev && a.ino === b.ino;
  } catch {
    return false;
  }
}

/** A recording is recorded again by running the scenario inside it. */
function retake(recording: Recording, path: string, newPath: string): Take {
  if (!recording.header.repeatable) {
    throw new UserError(`${path}: this recording depends on outside input, so it cannot be run and recorded again`);
  }
  if (isSameFile(path, newPath)) throw new UserError(`${newPath}: this is the file being watched; record to another`);
  const reading = takeOf(recording);
  for (;;) {
    const { done, value } = reading.next();
    if (done) return value;
  }
}

export async function watchCommand(name: string, options: { seed?: number; record?: string }): Promise<void> {
  const { seed, record: path } = options;
  const playback = openPlayback(name, { seed });
  const { scenario } = playback;
  needTerminal(
    scenario
      ? `"arpanet run ${name}" prints the same run as text.`
      : `"arpanet run" prints a scenario as text, and "arpanet export ${name} --format text" this recording.`,
  );
  const opened = scenario ? new Take(scenario, seed) : path === undefined ? playback : retake(playback, name, path);
  // The file is opened first, so that a bad name does not lose a lecture's faults.
  const writer = path === undefined ? undefined : new RecordingWriter(path, opened.header);
  const dashboard = new Dashboard(opened);
  const signal = await show(dashboard);
  const { source, nowUs } = dashboard.cursor;
  if (writer && source instanceof Take) {
    const acts = await record(source, writer, signal && Math.max(nowUs, source.acts.at(-1)?.timeUs ?? 0));
    if (!signal) console.error(`Recorded in ${showText(path ?? '')}, with ${showCount(acts, 'fault')} made by hand.`);
  }
  if (signal) process.kill(process.pid, signal);
  else if (playback.ending?.problem) console.error(`arpanet: ${showText(playback.ending.problem)}`);
}
