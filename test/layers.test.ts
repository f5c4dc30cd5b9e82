// Holds the rules of docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';

const FOLDERS = ['app', 'hosts', 'sim', 'protocols'];

const sources = FOLDERS.flatMap((folder, rank) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => {
      const path = join(folder, name);
      const code = readFileSync(join(ROOT, path), 'utf8').replace(/\/\*\*[\s\S]*?\*\/|^\s*\/\/.*/gm, '');
      const imports = [...code.matchAll(/(?:from|import\(?|declare module) ?'([^']+)'/g)].map(([, target]) => target);
      return { path, rank, code, imports };
    }),
);

test('imports point down', () => {
  const edges = sources.flatMap(({ path, rank, imports }) =>
    imports
      .filter((target) => target.startsWith('.'))
      .map((target) => ({
        path,
        target,
        drop: FOLDERS.indexOf(relative('.', join(dirname(path), target)).split(sep)[0]) - rank,
      })),
  );
  expect(edges.filter(({ drop }) => drop > 0).length).toBeGreaterThan(50);
  expect(edges.filter(({ drop }) => drop < 0)).toEqual([]);
});

test('nothing below app/ knows the wall clock, chance, promises, terminals, real sockets or YAML', () => {
  const code =
    /Date\.now|new Date\(\)|performance\.now|Math\.random|\bPromise\b|\basync |\bawait |\bset(Timeout|Interval|Immediate)\(|console\.|\.stdout/;
  const imports = /^(yaml|blessed|commander|node:(net|dgram|tty|readline|timers))/;
  const offenders = sources.filter(
    (source) => source.rank > 0 && (code.test(source.code) || source.imports.some((target) => imports.test(target))),
  );
  expect(offenders.map(({ path }) => path)).toEqual([]);
});
