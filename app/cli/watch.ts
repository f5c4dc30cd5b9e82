/** `arpanet watch`. */
import { showText } from '../../protocols/charsets.js';
import { Dashboard } from '../dashboard/dashboard.js';
import { needTerminal, show } from '../dashboard/show.js';
import { Take } from '../dashboard/take.js';
import { UserError } from '../errors.js';
import { openPlayback } from '../recording/open.js';
import { RecordingWriter } from '../recording/writer.js';
import { showCount, showTime } from '../views/words.js';
import { breathe } from './drive.js';

const TURNS_PER_BREATH = 250;

/** Runs the take once more, into the file. It stops after `untilUs`, for someone who cannot wait for the end. */
async function record(take: Take, writer: RecordingWriter, untilUs: number): Promise<number> {
  const run = take.newRun();
  const { kernel } = run.network;
  let [turns, acts] = [0, 0];
  run.network.events().subscribe((event) => writer.event(event));
  for (const _ of take.turns(run, (act) => {
    acts++;
    writer.act(act);
  })) {
    if (kernel.nowUs > untilUs) break;
    if (++turns % TURNS_PER_BREATH > 0) continue;
    writer.flush();
    if (untilUs === Number.POSITIVE_INFINITY) process.stderr.write(`recording: ${showTime(kernel.nowUs)} s\x1b[K\r`);
    await breathe();
  }
  writer.end(run.result);
  return acts;
}

export async function watchCommand(name: string, options: { seed?: number; record?: string }): Promise<void> {
  const playback = openPlayback(name, options);
  const { scenario, header } = playback;
  const command = scenario ? `run ${name}` : `export ${name} --format text`;
  needTerminal(
    `"arpanet ${command}" prints ${scenario ? 'the same run' : 'it, as "arpanet run" does a scenario,'} as text.`,
  );
  if (options.record !== undefined && !scenario) {
    throw new UserError(`${name}: this is a recording already; --record takes a scenario`);
  }
  // The file is opened first, so that a bad name does not lose a lecture's faults.
  const writer = options.record === undefined ? undefined : new RecordingWriter(options.record, header);
  const dashboard = new Dashboard(scenario ? new Take(scenario, options.seed) : playback);
  const signal = await show(dashboard);
  const { source, nowUs } = dashboard.cursor;
  if (playback.ending?.problem) console.error(`arpanet: ${showText(playback.ending.problem)}`);
  if (writer && source instanceof Take) {
    const watchedUs = Math.max(nowUs, source.acts.at(-1)?.timeUs ?? 0);
    const acts = await record(source, writer, signal ? watchedUs : Number.POSITIVE_INFINITY);
    if (!signal)
      console.error(`Recorded in ${showText(options.record ?? '')}, with ${showCount(acts, 'fault')} of yours.`);
  }
  if (signal) process.kill(process.pid, signal);
}
