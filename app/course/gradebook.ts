/** A class's marks: a row for each answers file, the files that deserve a second look, and the questions most often missed. */
import { sha256 } from '@noble/hashes/sha2';
import { stringify } from 'csv-stringify/browser/esm/sync';
import { hexOf } from '../../protocols/bits.js';
import { showLine } from '../../protocols/charsets.js';
import type { Answers } from './answers.js';
import type { Lesson } from './lesson.js';
import { type Mark, markLesson } from './marking.js';
import type { Student } from './student.js';

interface QuestionGrade {
  id: string;
  verdict: Mark['verdict'];
  trouble?: string;
  fixed: boolean;
  events: number[];
  /** For an exercise that was attempted: equal for equal texts. */
  fingerprint?: string;
  /** Whether that text is short enough for many to arrive at it by themselves. */
  short?: boolean;
}

export interface LessonGrade {
  lesson: string;
  right: number;
  total: number;
  questions: QuestionGrade[];
}

export interface MarkedRow {
  file: string;
  student: Student;
  right: number;
  total: number;
  lessons: LessonGrade[];
  /** Lessons that the file answers and that were not marked. */
  ignored: string[];
}

/** Plain data, so that it can be made in one thread and read in another. */
export type Row = MarkedRow | { file: string; student?: Student; error: string };

export const isMarked = (row: Row): row is MarkedRow => !('error' in row);

/** A short text that more students than this share is the usual solution, and flags no one. */
const [SHORT_CHARACTERS, FEW_STUDENTS] = [500, 4];

/** Spacing is left out, since editors and mail change it. */
function fingerprintOf(work: string): Pick<QuestionGrade, 'fingerprint' | 'short'> {
  const text = work.trim().replace(/\s+/g, ' ');
  return { fingerprint: hexOf(sha256(text)), short: text.length < SHORT_CHARACTERS };
}

function gradeLesson(lesson: Lesson, seed: number, answers: Answers): LessonGrade {
  const { marks, right, total } = markLesson(lesson, seed, answers);
  const questions = marks.map(({ task: { id, fixed, exercise }, verdict, trouble, events }) => {
    const work = exercise && verdict !== 'unanswered' ? answers.get(lesson.name, id) : undefined;
    return {
      id,
      verdict,
      trouble,
      fixed,
      events: events.map(({ id }) => id),
      ...(work && fingerprintOf(work)),
    };
  });
  return { lesson: lesson.name, right, total, questions };
}

export function gradeAnswers(answers: Answers, student: Student, course: readonly Lesson[]): MarkedRow {
  const lessons = course.map((lesson) => gradeLesson(lesson, student.seed, answers));
  const sum = (key: 'right' | 'total') => lessons.reduce((count, lesson) => count + lesson[key], 0);
  const ignored = answers.lessonNames.filter((name) => !course.some((lesson) => lesson.name === name));
  return { file: answers.path, student, right: sum('right'), total: sum('total'), lessons, ignored };
}

/** A row's questions, each under its full name, such as `icp.server`. */
const questionsOf = ({ lessons }: MarkedRow) =>
  lessons.flatMap(({ lesson, questions }) => {
    const begun = questions.some(({ verdict }) => verdict !== 'unanswered');
    return questions.map((question) => ({ ...question, name: `${lesson}.${question.id}`, begun }));
  });

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const groups = new Map<unknown, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Files that have one student, or, with `exercises`, files of several students that have the same text for those. */
export interface Flag {
  rows: Row[];
  exercises?: string[];
}

/** Each text that several students gave for one exercise. */
function sharedWorks(rows: readonly Row[]) {
  const works = rows
    .filter(isMarked)
    .flatMap((row, index) => questionsOf(row).flatMap((work) => (work.fingerprint ? { ...work, row, index } : [])));
  return groupBy(works, ({ name, fingerprint }) => `${name} ${fingerprint}`).flatMap((group) => {
    const students = new Set(group.map(({ row }) => row.student.seed)).size;
    return students > 1 ? { group, usual: group[0].short && students > FEW_STUDENTS } : [];
  });
}

/** The exercises that have a usual solution, for which no one is flagged. */
export const usualSolutions = (rows: readonly Row[]): string[] => [
  ...new Set(sharedWorks(rows).flatMap(({ group, usual }) => (usual ? group[0].name : []))),
];

/** Among the identical exercises, those who share the most come first, and then the smallest groups. */
export function findFlags(rows: readonly Row[]): Flag[] {
  const students = groupBy(
    rows.filter(({ student }) => student),
    ({ student }) => student?.seed,
  );
  const shared = sharedWorks(rows).flatMap(({ group, usual }) => (usual ? [] : [group]));
  const identical = groupBy(shared, (group) => group.map(({ index }) => index).join()).map((groups) => ({
    rows: groups[0].map(({ row }) => row),
    exercises: groups.map(([{ name }]) => name),
  }));
  return [
    ...students.filter((group) => group.length > 1).map((group) => ({ rows: group })),
    ...identical.sort((a, b) => b.exercises.length - a.exercises.length || a.rows.length - b.rows.length),
  ];
}

const FILES_NAMED = 4;

export function showFiles(rows: readonly Row[]): string {
  const named = rows.slice(0, FILES_NAMED).map(({ file }) => file);
  return named.join(', ') + (rows.length > named.length ? ` and ${rows.length - named.length} more` : '');
}

/** What the flags say of one row, in words. */
export const flagsOn = (row: Row, flags: readonly Flag[]): string[] =>
  flags
    .filter(({ rows }) => rows.includes(row))
    .map(({ rows, exercises }) => {
      const isOther = (other: Row) => (exercises ? other.student?.seed !== row.student?.seed : other !== row);
      const others = showFiles(rows.filter(isOther));
      return exercises ? `identical ${exercises.join(', ')} in ${others}` : `same student as ${others}`;
    });

/** The worst first. A blank counts only in a lesson that the student began, so lessons not yet set do not head the list. */
export function mostMissed(rows: readonly Row[]): { name: string; wrong: number; blank: number; of: number }[] {
  const questions = rows.filter(isMarked).flatMap(questionsOf);
  return groupBy(questions, ({ name }) => name)
    .map((all) => {
      const met = all.filter(({ begun }) => begun);
      const count = (wanted: Mark['verdict']) => met.filter(({ verdict }) => verdict === wanted).length;
      return { name: all[0].name, wrong: count('wrong'), blank: count('unanswered'), of: met.length };
    })
    .filter(({ wrong, blank }) => wrong + blank > 0)
    .sort((a, b) => b.wrong + b.blank - (a.wrong + a.blank) || b.wrong - a.wrong);
}

const POINTS = { right: 1, wrong: 0, unanswered: null };

/** A file that could not be marked has empty cells where its marks would be, which no one can take for a mark of 0. */
export function gradebookCsv(rows: readonly Row[], course: readonly Lesson[]): string {
  const flags = findFlags(rows);
  const lessons = course.map(({ name, questions }) => `${name} (of ${questions.length})`);
  const questions = course.flatMap(({ name, questions }) => questions.map(({ id }) => `${name}.${id}`));
  const table = rows.map((row) => {
    const whose = [row.file, row.student?.name];
    const about = [row.student?.seed, flagsOn(row, flags).join('; ')];
    if (!isMarked(row))
      return [...whose, null, null, ...about, row.error.split('\n')[0], ...[...lessons, ...questions].map(() => null)];
    const points = [
      ...row.lessons.map(({ right }) => right),
      ...questionsOf(row).map(({ verdict }) => POINTS[verdict]),
    ];
    return [...whose, row.right, row.total, ...about, null, ...points];
  });
  return stringify(
    [['file', 'student', 'right', 'total', 'seed', 'flags', 'error', ...lessons, ...questions], ...table],
    {
      // Without a byte order mark, Excel does not take the file for UTF-8.
      bom: true,
      record_delimiter: 'windows',
      escape_formulas: true,
      // LibreOffice offers to split at semicolons too, which would let a formula start in the middle of a name.
      quoted_match: ';',
      cast: { string: showLine },
    },
  );
}
