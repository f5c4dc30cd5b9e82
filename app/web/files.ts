/** Files that the user opens or drops, and files that the page hands over. */
import type { ExportFormat } from '../exports/formats.js';
import { PARTS } from '../exports/page-data.js';
import { UserError } from '../scenario/errors.js';
import type { ScenarioSource } from '../scenario/scenario.js';
import { setAddress } from './address.js';
import { importAnswers, openLesson } from './course/progress.js';
import { data, textOf } from './data.js';
import { complain, jobs, tell, waitFor } from './notices.js';
import { current, isEdited, keepDraft, open, picture, session } from './session.js';

const KEPT_URL_MS = 60_000;

export function save(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_URL_MS);
}

export const stem = (name = session.value.opened?.header.source.name): string => name?.replace(/\.\w+$/, '') || 'run';

/** `asShown` gives the export the ladder's layers and filters. */
export async function download(format: ExportFormat | 'recording', extension: string, asShown: boolean): Promise<void> {
  const opening = await current().catch(complain);
  if (!opening) return;
  const name = `${stem()}.${extension}`;
  if (format === 'recording') {
    const blob = await waitFor('Recording the run.', jobs.call('record', opening));
    return blob && save(name, blob);
  }
  const parts = Object.fromEntries(PARTS.map((part) => [`${part}.txt`, data.parts[part]]));
  const assets = format === 'html' ? { ...parts, 'page.js': textOf('script'), 'page.css': textOf('style') } : {};
  const options = (asShown && picture.value.frame?.filter) || {};
  const made = await waitFor('Exporting the run.', jobs.call('exportAs', opening, format, options, assets));
  if (made) save(name, made.blob);
  if (made?.warnings.length) tell(made.warnings.join('\n'));
}

/** Files that come with a scenario are its data. Without one, they join the scenario that is being edited. */
export async function openFiles(files: File[]): Promise<void> {
  const known = await waitFor('Reading.', Promise.all(files.map((file) => jobs.call('identify', file))));
  if (!known?.length) return;
  const all = known.map((each, index) => ({ ...each, file: files[index] as File }));
  const beside = all.flatMap((each) => (each.kind === 'data' ? [{ name: each.file.name, bytes: each.bytes }] : []));
  const [main, another] = all.filter((each) => each.kind !== 'data');
  if (another) return complain(new UserError('Open one scenario, recording, lesson or answers file at a time.'));
  scrollTo(0, 0);
  if (!main) {
    const { draft } = session.value;
    if (!draft || !data.parts.editor)
      return complain(new UserError(`${files[0]?.name}: this is not a scenario or a recording`));
    keepDraft(withFiles(draft, beside));
    session.set({ panel: 'editor' });
    return tell(`Added to the files of this scenario: ${beside.map(({ name }) => name).join(', ')}.`);
  }
  const { name } = main.file;
  // The address would name something that is no longer on the stage.
  if (main.kind !== 'answers') setAddress();
  if (main.kind === 'recording') await open({ recording: main.file }, { playing: true });
  else if (main.kind === 'answers')
    await importAnswers(
      name,
      main.text,
      files.filter((file) => file !== main.file),
    );
  else if (main.kind === 'lesson') {
    const lesson = await waitFor('Reading.', jobs.call('lessonIn', name, main.text));
    if (lesson) await openLesson(lesson);
  } else {
    const source = withFiles({ name, text: main.text, files: [] }, beside);
    if (await open({ plan: { source, acts: [] } }, { playing: true })) return;
    // The mistake can be mended in place, unless that would wipe out edits.
    if (isEdited()) return;
    keepDraft(source);
    session.set({ seed: undefined, panel: data.parts.editor ? 'editor' : undefined });
  }
}

/** A browser gives a file's name without its folder, so the file takes the longer name by which the scenario wants it. */
function withFiles(source: ScenarioSource, added: ScenarioSource['files']): ScenarioSource {
  const paths = source.text.match(/[^\s"'{},:[\]]+/g) ?? [];
  const named = added.map((file) => ({
    ...file,
    name: paths.find((path) => path.endsWith(`/${file.name}`)) ?? file.name,
  }));
  return {
    ...source,
    files: [...source.files.filter(({ name }) => named.every((file) => file.name !== name)), ...named],
  };
}
