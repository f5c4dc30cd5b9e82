// Installs the last commit outside the checkout, in both ways that people do, and uses it as they would.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

// The variables that `npm run` sets would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name)),
);

function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function freshClone() {
  const folder = scratch();
  run(folder, 'git', 'clone', '--quiet', ROOT, '.');
  return folder;
}

const PROGRAM = `
import { Network, loadScenario, runScenario, type Program, type TraceEvent } from 'arpanet-sim';
const greet: Program = (process) => void process.serve({ socket: 21 }, (channel) => channel.write('HI'));
const network = new Network();
network.spawn('greeter', 'UCSB', greet);
network.spawn('caller', 'UTAH', (process) => void process.call({ host: 3, socket: 21 }));
const read: TraceEvent<'dialogue.received'>[] = [];
network.events().subscribe((event) => void (event.type === 'dialogue.received' && read.push(event)));
network.run();
// @ts-expect-error: the types are real, so a misspelt map is caught
export const misspelt = () => new Network({ map: 'arpanet-1972' });
console.log(read[0]?.bits, runScenario(loadScenario('fig2')).passed);
`;

function installAndUse(spec) {
  const folder = scratch({ 'package.json': '{"type": "module", "private": true}' });
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', spec);
  const arpanet = (...args) => run(folder, join(folder, 'node_modules/.bin/arpanet'), ...args);

  const results = arpanet('run', '--json', '--state', 'state', 'fig1', 'fig2', 'fig3', 'fig4').trim().split('\n');
  expect(results.map((line) => JSON.parse(line).passed)).toEqual([true, true, true, true]);
  const lessons = readdirSync(join(ROOT, 'scenarios/lessons')).filter((name) => name.endsWith('.yaml'));
  for (const [index] of lessons.entries()) expect(arpanet('learn', String(index + 1), '--seed', '1')).toContain('RFC');
  arpanet('run', 'fig3', '--record', 'fig3.rec');
  for (const format of ['html', 'pcapng']) arpanet('export', 'fig3.rec', '--format', format, '-o', `fig3.${format}`);
  expect(readFileSync(join(folder, 'fig3.html'), 'utf8')).toContain('<script');

  writeFileSync(join(folder, 'use.ts'), PROGRAM);
  run(folder, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'use.ts');
  expect(run(folder, process.execPath, 'use.js')).toBe('16 true\n');
}

test('npm start alone runs the figures on a fresh clone, and its tarball installs', () => {
  const clone = freshClone();
  expect(run(clone, 'npm', 'start').match(/^PASSED/gm)).toHaveLength(4);
  run(clone, 'npm', 'pack');
  installAndUse(
    join(
      clone,
      readdirSync(clone).find((name) => name.endsWith('.tgz')),
    ),
  );
});

test('it installs from a git URL', () => {
  installAndUse(`git+${pathToFileURL(freshClone())}`);
});
