import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import * as z from 'zod';
import { arpanet, ROOT, scratch } from '../../support/cli.js';

test('a new scenario passes, points at a schema that is there, and is never overwritten', () => {
  const cwd = scratch({ 'mine.yaml': 'mine' });
  expect(arpanet(['new', 'my first'], { cwd }).stdout).toContain('arpanet run "my first.yaml"');
  expect(arpanet(['run', 'my first.yaml'], { cwd }).status).toBe(0);
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(readFileSync(join(cwd, 'my first.yaml'), 'utf8'));
  expect(readFileSync(join(cwd, schema), 'utf8')).toBe(arpanet(['schema']).stdout);
  expect(arpanet(['new', 'mine'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readFileSync(join(cwd, 'mine.yaml'), 'utf8')).toBe('mine');
});

test('a new lesson passes its check', () => {
  const cwd = scratch();
  arpanet(['new', '--lesson'], { cwd });
  expect(arpanet(['learn', 'lesson.yaml', '--check'], { cwd })).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  ['scenario', 'scenarios', [], /\bhost:/, 'hots:'],
  ['lesson', 'scenarios/lessons', ['--lesson'], /\bhint:/, 'hnit:'],
])('the JSON Schema takes every shipped %s, and none with a misspelt key', (kind, folder, flags, key, misspelt) => {
  const schema = z.fromJSONSchema(JSON.parse(arpanet(['schema', ...flags]).stdout));
  const paths = readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => join(folder, name));
  for (const path of [...paths, `scenarios/templates/${kind}.yaml`]) {
    const text = readFileSync(join(ROOT, path), 'utf8');
    const takes = (yaml) => schema.safeParse(parse(yaml, { merge: true })).success;
    expect([takes(text), takes(text.replace(new RegExp(key, 'g'), misspelt))], path).toEqual([true, false]);
  }
});
