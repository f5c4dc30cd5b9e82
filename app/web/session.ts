/** The run on the stage: opening it, steering it, keeping its picture fresh, and finding out how it ends. */
import { sameBytes } from '../../protocols/bits.js';
import type { ScenarioSource } from '../scenario/scenario.js';
import { Engine, Stopped } from './engine.js';
import { complain, messageOf, notices, tell } from './notices.js';
import { reusing } from './steady.js';
import { Store } from './store.js';
import type { Frame, Look } from './worker/frame.js';
import type { Verdict } from './worker/jobs.js';
import type { Opening } from './worker/opening.js';
import type { Commands, Opened, Place } from './worker/stage.js';

interface Session {
  opening?: Opening;
  opened?: Opened;
  verdict?: Verdict;
  /** In place of a verdict: how far the run has come, or why it has none. */
  status?: string;
  judging?: boolean;
  /** The verdict of a tour or a terminal would only puzzle, unless it has been asked for. */
  quiet?: boolean;
  /** The stage has not answered for a while. */
  stuck?: boolean;
  /** What the editor holds, and `Run` runs. */
  draft?: ScenarioSource;
  seed?: number;
  panel?: 'editor' | 'lesson' | 'sweep';
}

export interface OpenOptions {
  place?: Place;
  playing?: boolean;
  quiet?: boolean;
  /** False leaves a run of servers without a person at a TIP. */
  maySit?: boolean;
}

export const session = new Store<Session>({});
/** Apart from the session, because it changes many times a second. */
export const picture = new Store<{ frame?: Frame }>({});
export const look = new Store<Look>({ subjects: {}, room: { width: 80, height: 12 } });

/** A machine that stalls, or a tab that was hidden, does not leap ahead afterwards. */
const MAX_ELAPSED_MS = 250;
const STUCK_AFTER_MS = 2000;
/** With reduced motion the picture changes this seldom, so that nothing glides. */
const STILL_FRAME_MS = 650;
/** While a ladder of so many columns plays, its rows come faster than anyone reads, so text is renewed only this often. */
const [BUSY_COLUMNS, BUSY_TEXT_MS] = [16, 100];

export const prefersStillness = (): boolean => matchMedia('(prefers-reduced-motion: reduce)').matches;

export const stage = new Engine();
const judge = new Engine((status) => session.set({ status }));
/** Edits that have not been run, by the text that they began as. They come back with their scenario. */
const drafts = new Map<string, ScenarioSource>();
let [drawing, stale, playable, judgings] = [false, false, false, 0];

async function patiently<T>(work: Promise<T>): Promise<T> {
  const timer = setTimeout(() => session.set({ stuck: true }), STUCK_AFTER_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    if (session.value.stuck) session.set({ stuck: false });
  }
}

/** Asks for frames for as long as anything is changing. */
async function draw(): Promise<void> {
  stale = true;
  if (drawing || !playable) return;
  drawing = true;
  try {
    let [shownMs, textMs] = [0, 0];
    for (let lastMs = performance.now(), moving = false; stale || moving; ) {
      const [asked, nowMs] = [stale, performance.now()];
      stale = false;
      const elapsedMs = moving ? Math.min(MAX_ELAPSED_MS, nowMs - lastMs) : 0;
      const frame: Frame = await patiently(stage.call('frame', elapsedMs, look.value));
      lastMs = nowMs;
      moving = frame.playing || frame.state === 'seeking';
      if (frame.notice) tell(frame.notice);
      const before = picture.value.frame;
      const isDue = asked || !moving || !prefersStillness() || nowMs - shownMs > STILL_FRAME_MS;
      const isBusy = !asked && frame.state === 'playing' && frame.ladder.columns.length > BUSY_COLUMNS;
      if (isDue && isBusy && before?.state === 'playing' && nowMs - textMs < BUSY_TEXT_MS) {
        picture.set({ frame: { ...before, nowUs: frame.nowUs, map: reusing(before.map, frame.map) } });
      } else if (isDue) {
        picture.set({ frame: reusing(before, frame) });
        shownMs = textMs = nowMs;
        if (before && JSON.stringify(before.faults) !== JSON.stringify(frame.faults)) void rejudge();
      }
      if (moving && frame.state !== 'seeking') await new Promise(requestAnimationFrame);
    }
  } catch (error) {
    complain(error);
  }
  drawing = false;
}
look.watch(() => void draw());

function stopJudging(): number {
  if (judge.busy) judge.stop();
  return ++judgings;
}

async function findVerdict(opening: Opening): Promise<void> {
  const turn = stopJudging();
  session.set({ verdict: undefined, status: 'Running…', judging: true });
  // A run with a person in it never ends, so the verdict is that of the scenario alone.
  const alone = 'plan' in opening && opening.plan.tip !== undefined;
  try {
    // The first picture comes before a second worker is started. The stage answers in order, so this waits for it.
    await stage.call('replayed');
    if (turn !== judgings) return;
    const verdict = await judge.call(
      'judge',
      alone ? { plan: { ...opening.plan, acts: [], tip: undefined } } : opening,
    );
    session.set({ verdict, status: undefined, judging: false });
  } catch (error) {
    if (!(error instanceof Stopped)) session.set({ status: messageOf(error), judging: false });
  }
}

/** What is on the stage now, with all that has been done to it. */
export async function current(): Promise<Opening> {
  const plan = await stage.call('replayed');
  return plan ? { plan } : (session.value.opening as Opening);
}

async function rejudge(): Promise<void> {
  if (session.value.opened?.tip !== undefined) return;
  session.set({ quiet: false });
  await current().then(findVerdict, complain);
}

/** Says whether it could. What was on the stage stays there if it cannot. */
export async function open(opening: Opening, options: OpenOptions = {}): Promise<boolean> {
  const { place = {}, playing = false, maySit = true } = options;
  if (session.value.stuck) stop();
  try {
    const opened = await patiently(stage.call('open', opening, place, playing && !prefersStillness(), maySit));
    const { source } = opened.header;
    const quiet = options.quiet ?? opened.tip !== undefined;
    const seed = opened.hasOwnSeed ? undefined : opened.header.seed;
    session.set({ opening, opened, quiet, seed, draft: drafts.get(source.text) ?? source });
    picture.set({ frame: undefined });
    notices.set({ notice: undefined });
    document.title = `${opened.header.title} · ARPANET`;
    playable = true;
    look.set({ tab: undefined, subjects: {} });
    void findVerdict(opening);
    return true;
  } catch (error) {
    if (error instanceof Stopped) return false;
    stopJudging();
    complain(error);
    session.set({
      verdict: undefined,
      judging: false,
      quiet: false,
      status: `Not run. ${messageOf(error).split('\n')[0]}`,
    });
    return false;
  }
}

export const isSameSource = (one: ScenarioSource, other: ScenarioSource): boolean =>
  one.text === other.text &&
  String(one.set ?? '') === String(other.set ?? '') &&
  one.files.length === other.files.length &&
  one.files.every(({ name, bytes }) => {
    const twin = other.files.find((file) => file.name === name);
    return twin !== undefined && sameBytes(bytes, twin.bytes);
  });

export function keepDraft(draft: ScenarioSource): void {
  const ran = session.value.opened?.header.source;
  if (ran && isSameSource(draft, ran)) drafts.delete(ran.text);
  else drafts.set(ran?.text ?? '', draft);
  session.set({ draft });
}

/** Whether the editor holds something other than what is on the stage. */
export const isEdited = (): boolean => drafts.has(session.value.opened?.header.source.text ?? '');

/** Runs what the editor holds, with no faults made by hand. */
export async function runDraft(): Promise<boolean> {
  const { draft, seed, opened } = session.value;
  if (!draft) return false;
  const key = opened?.header.source.text ?? '';
  const edited = drafts.delete(key);
  const ran = await open({ plan: { source: draft, seed, acts: [] } }, { playing: true, quiet: false });
  if (!ran && edited) drafts.set(key, draft);
  return ran;
}

export const hasUnrunEdits = (): boolean => drafts.size > 0;

export function command<C extends keyof Commands>(name: C, ...[argument]: Parameters<Commands[C]>): void {
  if (!playable) return;
  stage.call('command', name, argument).catch(complain);
  void draw();
}

/** Stops everything that the run is doing. A stage that does not answer is ended, and must be run again. */
export function stop(): void {
  const { judging, stuck } = session.value;
  stopJudging();
  if (judging || stuck) session.set({ judging: false, quiet: false, status: 'Stopped before the end of the run.' });
  if (stuck) {
    playable = false;
    stage.stop();
  } else command('pause');
}
