import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arpanet, scratch } from '../../support/cli.js';

test('with no terminal, watch points to run and records nothing', () => {
  const path = join(scratch(), 'run.arpa');
  const { status, stdout, stderr } = arpanet(['watch', 'fig3', '--record', path]);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/needs a terminal.*"arpanet run fig3"/);
  expect(existsSync(path)).toBe(false);
});

test('a wrong name is reported before the want of a terminal', () => {
  const { status, stderr } = arpanet(['watch', 'fig9']);
  expect(status).toBe(2);
  expect(stderr).toContain('fig9');
  expect(stderr).not.toContain('terminal');
});
