/** The fragment of the page's address: `#NAME`, `#lesson/NAME` or a shared link. */
import { didYouMean, UserError } from '../scenario/errors.js';
import { openLesson } from './course/progress.js';
import { data } from './data.js';
import { complain, notices, tell } from './notices.js';
import { isEdited, isSameSource, open, runDraft, session, stage } from './session.js';

const TOUR = 'tour';
/** The tour opens at its first note, when a packet is on a line already. */
const TOUR_OPENING = { place: { timeUs: 3000 }, quiet: true };
const LESSON = 'lesson/';

export const lessonAddress = (name: string): string => `#${LESSON}${encodeURIComponent(name)}`;

function openFirst(): Promise<boolean> {
  const { handout, scenarios } = data;
  if (handout) {
    const { filter, ...opening } = handout;
    return open(opening, { place: { filter }, maySit: false });
  }
  const { source } = scenarios.find(({ name }) => name === TOUR) ?? (scenarios[0] as (typeof scenarios)[number]);
  return open({ plan: { source, acts: [] } }, { playing: true, ...TOUR_OPENING });
}

function missing(kind: string, name: string, all: { name: string }[]): never {
  const names = all.map((each) => each.name);
  throw new UserError(`${name.slice(0, 100)}: this page has no ${kind} of that name.${didYouMean(name, names)}`);
}

const isLink = (fragment: string): boolean =>
  /^v\d+\./.test(fragment) && !data.scenarios.some(({ name }) => name === fragment);

async function openNamed(fragment: string, playing: boolean): Promise<boolean> {
  if (isLink(fragment)) {
    const { plan, place } = await stage.call('readLink', fragment);
    return open({ plan }, { place, maySit: false });
  }
  const name = fragment.toLowerCase();
  if (name.startsWith(LESSON)) {
    const wanted = name.slice(LESSON.length);
    const lesson = data.lessons.find((each) => each.name === wanted) ?? data.lessons[Number(wanted) - 1];
    return openLesson(lesson ?? missing('lesson', wanted, data.lessons));
  }
  const { source } = data.scenarios.find((each) => each.name === name) ?? missing('scenario', fragment, data.scenarios);
  if (session.value.panel === 'lesson') session.set({ panel: undefined });
  return open({ plan: { source, acts: [] } }, { playing, ...(name === TOUR && TOUR_OPENING) });
}

function fragmentOf(hash: string): string {
  try {
    return decodeURIComponent(hash.slice(1));
  } catch {
    return hash.slice(1);
  }
}

/** Opens what the address names. If it cannot, and the stage is empty, the page opens as usual behind the message. */
export async function follow(playing: boolean): Promise<void> {
  const fragment = fragmentOf(location.hash);
  scrollTo(0, 0);
  let failure: unknown;
  if (!fragment) await openFirst();
  else await openNamed(fragment, playing).catch((error) => (failure = error));
  if (fragment && !session.value.opened) {
    const { notice } = notices.value;
    await openFirst();
    notices.set({ notice });
  }
  if (failure) complain(failure);
}

const pageAddress = (): string => location.href.replace(/#.*/s, '');

/** With no fragment, the address names nothing. A frame that is sandboxed may not change its address. */
export function setAddress(fragment?: string): void {
  const hash = fragment === undefined ? '' : `#${fragment}`;
  try {
    if (location.hash !== hash) history.pushState(null, '', hash || pageAddress());
  } catch {}
}

/** The address follows an edited scenario, so that neither reloading nor going elsewhere loses it. */
export async function run(): Promise<void> {
  if (!(await runDraft())) return;
  const { opening } = session.value;
  if (!opening || !('plan' in opening) || location.hash.startsWith(lessonAddress(''))) return;
  const { plan } = opening;
  const shelved = plan.seed === undefined && data.scenarios.find(({ source }) => isSameSource(source, plan.source));
  if (shelved) {
    // A link that was followed here may hold faults, which this run has not.
    if (isLink(location.hash.slice(1))) setAddress(encodeURIComponent(shelved.name));
  } else await stage.call('writeLink', { plan, place: {} }).then(setAddress, () => {});
}

export async function share(): Promise<void> {
  const written = stage.call('whereabouts').then((shared) => stage.call('writeLink', shared));
  const fragment = await written.catch(complain);
  if (!fragment) return;
  setAddress(fragment);
  const link = `${pageAddress()}#${fragment}`;
  const unrun = isEdited() ? ' Your latest edits are not in it: press Run, and share again.' : '';
  const holds = `It holds the scenario, the seed, all that you did by hand, and this moment.${unrun}`;
  try {
    await navigator.clipboard.writeText(link);
    tell(`The link is copied. ${holds}`);
  } catch {
    tell(`The page's address is now the link. ${holds}`);
  }
}
