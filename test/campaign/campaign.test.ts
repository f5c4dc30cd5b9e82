// A quick slice of the campaign, and proof that it can fail.
import { afterEach, expect, test, vi } from 'vitest';
import { ScenarioRun } from '../../app/scenario/run.js';
import { parseScenario } from '../../app/scenario/scenario.js';
import { Network } from '../../hosts/network.js';
import { Connection } from '../../hosts/system/ncp/connection.js';
import { Echoes } from '../../hosts/system/ncp/echoes.js';
import { Recovery } from '../../hosts/system/ncp/recovery.js';
import { ReassemblySpace } from '../../sim/imp/reassembly-space.js';
import { drawPlan } from './draw.js';
import { play } from './play.js';
import { scenarioFile } from './scenario-file.js';
import { shrink } from './shrink.js';

afterEach(() => vi.restoreAllMocks());

function firstFailure(kind, seeds = 300) {
  for (let seed = 1; seed <= seeds; seed++) {
    const outcome = play(drawPlan(seed, 'default'));
    if (kind in outcome.violations) return outcome;
  }
  throw new Error(`no seed shows "${kind}"`);
}

test('the first hundred seeds break no promise', () => {
  for (let seed = 1; seed <= 100; seed++) expect(play(drawPlan(seed)).violations, `seed ${seed}`).toEqual({});
});

test.each([107623, 109969, 124413, 133960, 152924, 170612])(
  'the first calls of seed %i wait until its users have got their data through the lockups',
  (seed) => {
    const { violations, played, firstCallsUs } = play(drawPlan(seed));
    const repairedUs = Math.max(...played.outages.map(({ atUs, lastsUs }) => atUs + lastsUs), 0);
    expect([played.imp.reservation, violations]).toEqual([false, {}]);
    expect(firstCallsUs - repairedUs).toBeGreaterThan(9 * 60e6);
  },
);

test('the status reports of version 3050, which crowd each other for ever, do not put the first calls off', () => {
  const { violations, played, firstCallsUs } = play(drawPlan(1427));
  expect([played.imp, violations]).toEqual([{ version: 3050, reservation: false }, {}]);
  expect(firstCallsUs).toBeLessThan(8 * 60e6);
});

test('it does not wait for ever on an IMP that never frees its reassembly buffers', () => {
  vi.spyOn(ReassemblySpace.prototype, 'release').mockImplementation(() => {});
  expect(play(drawPlan(109969)).violations).toHaveProperty(['endless lockup']);
});

test.each([
  ['tables disagree', Recovery.prototype, 'doubt', () => {}],
  ['ping unanswered', Echoes.prototype, 'purge', () => {}],
  ['data vanished', Connection.prototype, 'write', () => {}],
  [
    'falsely closed',
    Connection.prototype,
    'purge',
    function () {
      this.fire('PURGE');
    },
  ],
])('it finds "%s" in an NCP that has been broken', (kind, prototype, method, broken) => {
  vi.spyOn(prototype, method).mockImplementation(broken);
  expect(firstFailure(kind).violations).toHaveProperty([kind]);
});

test('it excuses a sender only for data that had left when the receiver closed', () => {
  const { onCls } = Connection.prototype;
  vi.spyOn(Connection.prototype, 'onCls').mockImplementation(function () {
    this.unsent.clear();
    onCls.call(this);
  });
  expect(firstFailure('data vanished').violations['data vanished']).toContain('was told "closed"');
  vi.restoreAllMocks();
  // Here the last message crosses the receiver's CLS, and the receiver's host resets before it arrives.
  expect(play(drawPlan(4873)).violations).toEqual({});
});

test('a failure is shrunk to a scenario that fails in the same way, and passes with a sound NCP', () => {
  vi.spyOn(Recovery.prototype, 'doubt').mockImplementation(function () {
    this.state = 'doubting';
  });
  const failure = firstFailure('first call failed');
  const small = shrink(failure, 'first call failed');
  expect(small.played.actors.length).toBeLessThan(failure.played.actors.length);
  const failures = () => {
    const run = new ScenarioRun(parseScenario(scenarioFile(small)), { endless: true });
    run.advance(Number.POSITIVE_INFINITY, small.firstCallsUs + 60e6);
    return run.end('time was up').failures.filter(({ actor }) => actor.startsWith('first call'));
  };
  expect(failures()).toHaveLength(1);
  vi.restoreAllMocks();
  expect(failures()).toEqual([]);
});

test('a case written as a scenario sends the same commands at the same times', () => {
  const events = Network.prototype.events;
  const logs = new Map();
  vi.spyOn(Network.prototype, 'events').mockImplementation(function (layers) {
    if (!logs.has(this)) {
      logs.set(this, []);
      this.trace.events(['ncp']).subscribe(({ type, timeUs, host, command }) => {
        if (type === 'command.sent') logs.get(this).push(`${timeUs} ${host} ${command.op}`);
      });
    }
    return events.call(this, layers);
  });
  for (let seed = 1; seed <= 5; seed++) {
    logs.clear();
    const outcome = play(drawPlan(seed));
    new ScenarioRun(parseScenario(scenarioFile(outcome)), { endless: true }).advance(
      Infinity,
      outcome.firstCallsUs - 1,
    );
    const [played, replayed] = logs.values();
    expect(replayed).toEqual(played.filter((line) => Number.parseInt(line, 10) < outcome.firstCallsUs));
  }
});
