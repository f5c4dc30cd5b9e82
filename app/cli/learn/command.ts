/** `arpanet learn`: finds the lesson and the student, and does what was asked. */
import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { showText } from '../../../protocols/charsets.js';
import { Answers, blankAnswers } from '../../course/answers.js';
import { findLessons, type Lesson, shippedLessons } from '../../course/lesson.js';
import { select } from '../../course/measure.js';
import { Sitting } from '../../course/sitting.js';
import { type Student, showStudent, studentNamed } from '../../course/student.js';
import { UserError } from '../../errors.js';
import { quoted, writeNew } from '../new.js';
import { styleFor } from '../style.js';
import { checkLesson } from './check.js';
import { markFiles, markLesson } from './mark.js';
import { Page } from './page.js';
import { prompt } from './prompt.js';
import { say } from './prose.js';
import { type Desk, Tutor } from './tutor.js';

interface Options {
  student?: string;
  seed?: number;
  answers: string;
  text?: boolean;
  watch?: boolean;
  events?: string | true;
  why?: string;
  scenario?: boolean;
  blank?: boolean;
  mark?: string[] | true;
  check?: boolean;
  fixed?: boolean;
  json?: boolean;
}

function loginName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no name.
    return 'student';
  }
}

function chosenStudent({ student, seed }: Options): Student | undefined {
  if (student?.trim() === '') throw new UserError('--student needs a name');
  return student ? studentNamed(student) : seed === undefined ? undefined : { seed };
}

/** The student is the one on the command line, or in the answers file, or who gives a name, or who is logged in. */
async function findDesk(lessons: Lesson[], options: Options, mayAsk: boolean): Promise<Desk | undefined> {
  const path = options.answers;
  const answers = existsSync(path) ? new Answers(path, lessons) : undefined;
  let student = chosenStudent(options) ?? answers?.student;
  if (!student && mayAsk) {
    say('Every student has runs of their own, which their name picks. Give it as your teacher knows it.');
    const name = await prompt(`Your name [${showText(loginName())}]: `);
    if (name === undefined) return undefined;
    student = studentNamed(name || loginName());
    writeNew(path, blankAnswers(student, []));
    say(`Your name and your answers are kept in ${path}, in this folder.\n`);
    console.log();
  }
  student ??= studentNamed(loginName());
  const saves = (answers?.student ?? student).seed === student.seed;
  return { student, path, saves, answers: saves ? answers : undefined };
}

function printCourse(lessons: Lesson[], { student, answers }: Desk): void {
  const style = styleFor(process.stdout);
  const width = Math.max(...lessons.map(({ name }) => name.length));
  let next: string | undefined;
  for (const [index, lesson] of lessons.entries()) {
    const { sitting, right, total } = markLesson(lesson, student.seed, answers);
    const progress = (right === total ? style.green : style.dim)(`${right}/${total}`.padStart(5));
    const name = style.bold(showText(lesson.name.padEnd(width)));
    console.log(`${String(index + 1).padStart(2)}  ${name} ${progress}  ${showText(sitting.part('title'))}`);
    if (right < total) next ??= lesson.handle === lesson.name ? String(index + 1) : quoted(lesson.handle);
  }
  console.log();
  const whose = answers ? `These are the marks of ${showStudent(student)}. ` : '';
  say(whose + (next ? `Next: arpanet learn ${next}` : 'Every answer is right: the course is done.'));
}

function printLesson(sitting: Sitting, { student }: Desk, fixed: boolean): void {
  const page = new Page(sitting);
  const { lesson, tasks } = sitting;
  page.opening(student);
  if (!fixed) page.story(false);
  for (const task of fixed ? [] : tasks.filter((each) => !each.fixed)) page.printed(task);
  if (lesson.fix) page.story(true);
  for (const task of tasks.filter((each) => each.fixed)) page.printed(task);
  page.closing();
  if (tasks.length === 0) return;
  const who = student.name ? `--student ${quoted(student.name)}` : `--seed ${student.seed}`;
  page.heading('To answer');
  say('Take this lesson at a terminal, or fill in an answers file and have it marked:');
  for (const flags of [`--blank ${who}`, '--mark']) console.log(`  arpanet learn ${quoted(lesson.handle)} ${flags}`);
}

/** With the layers that the lesson prints, but for routing, whose chatter would bury the rest. */
async function watchLesson(sitting: Sitting, fixed: boolean): Promise<void> {
  const { scenario, events } = sitting.run(fixed);
  const shown = sitting.part('show').flatMap((pick) => select(events, pick.events, pick));
  const layers = [...new Set(shown.map(({ layer }) => layer))].filter((layer) => layer !== 'routing');
  const { watchScenario } = await import('../../dashboard/index.js');
  await watchScenario(scenario, { layers });
}

export async function learnCommand(wanted: string | undefined, options: Options): Promise<void> {
  const { mark, json, events, why, fixed = false } = options;
  const found = wanted === undefined ? shippedLessons() : findLessons(wanted);
  const lessons = [found].flat();
  const isCourse = Array.isArray(found);
  if (json && !mark) throw new UserError('--json goes with --mark');
  if (mark)
    return markFiles(mark === true ? [options.answers] : mark, lessons, {
      student: chosenStudent(options),
      json,
      isCourse,
    });
  if (options.check) return lessons.forEach(checkLesson);

  const looksOnly = Boolean(
    options.text || options.watch || options.scenario || events !== undefined || why !== undefined,
  );
  if (isCourse && (looksOnly || fixed)) throw new UserError('which lesson? Name one, as in "arpanet learn 1 --text".');
  const converses = !isCourse && !looksOnly && !options.blank && process.stdin.isTTY && process.stdout.isTTY;
  if (options.blank && existsSync(options.answers))
    throw new UserError(`${options.answers} exists already; name another file with --answers`);
  const desk = await findDesk(lessons, options, converses && !existsSync(options.answers));
  if (!desk) return;
  const { student, path } = desk;
  if (options.blank) {
    const sittings = lessons.map((lesson) => new Sitting(lesson, student.seed));
    writeNew(path, blankAnswers(student, sittings));
    return say(`Wrote ${path} for ${showStudent(student)}.`);
  }
  if (Array.isArray(found)) return printCourse(found, desk);

  const sitting = new Sitting(found, student.seed);
  // A mistake in the lesson is reported before any of it is printed.
  sitting.run(fixed);
  if (options.scenario) console.log(showText(sitting.scenarioText(fixed).trimEnd()));
  else if (options.watch) await watchLesson(sitting, fixed);
  else if (events !== undefined) new Page(sitting).table(fixed).printRange(events === true ? '' : events);
  else if (why !== undefined) new Page(sitting).table(fixed).printWhy(why);
  else if (!converses) printLesson(sitting, desk, fixed);
  else {
    if (!desk.saves)
      say(`${path} is another student's, so nothing will be kept. --answers names a file of your own.\n`);
    await new Tutor(sitting, desk).teach(fixed);
  }
}
