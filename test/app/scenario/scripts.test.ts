// What each step does, and how a run ends.
import { describe, expect, test } from 'vitest';
import { runScenario, ScenarioRun } from '../../../app/scenario/run.js';
import { parseScenario } from '../../../app/scenario/scenario.js';
import { showFailure } from '../../../app/views/failure.js';

/** Scripts by their host's address. They are called h1, h2 and so on, and an echo process runs at host 3. */
function scenarioOf(scripts, rest = '', files = []) {
  const actors = Object.entries(scripts).flatMap(([host, steps]) => [
    `  h${host}:\n    host: ${host}\n    script:`,
    ...steps.map((step) => `      - ${step}`),
  ]);
  return parseScenario({
    name: 's.yaml',
    text: ['actors:', ...actors, '  echo: {host: 3, program: echo}', rest].join('\n'),
    files,
  });
}

function run(...parts) {
  const scenario = scenarioOf(...parts);
  const result = runScenario(scenario);
  return { ...result, report: result.failures.map((failure) => showFailure(scenario, failure)).join('\n') };
}

const ECHO = 'icp: {host: 3, socket: 7}';
const BIG = [{ name: 'big', bytes: Uint8Array.from({ length: 100_000 }, (_, index) => index % 253) }];

describe('expect', () => {
  test('matches across messages, and each match uses up what came before it', () => {
    const steps = [ECHO, 'send: AB', 'wait: 1s', 'send: CD', 'expect: BC', 'expect: D'];
    expect(run({ 1: steps }).report).toBe('');
    expect(run({ 1: [...steps, 'expect: A'] }).report).toContain('s.yaml:11: "h1" was still waiting');
  });

  test('says what was wanted, what arrived and what went before, when the connection closes first', () => {
    const { passed, report, actors } = run({
      1: ['listen: {socket: 2}', 'expect: {ebcdic: HELLO THERE}'],
      2: ['connect: {host: 1, socket: 2}', 'send: {ebcdic: HELLO WORLD}', 'close'],
    });
    expect([passed, actors.h1]).toEqual([false, { receivedBytes: 11, finishedMs: null }]);
    expect(report).toContain('s.yaml:6: "h1" did not get what it expected: the connection was closed first');
    expect(report).toContain('wanted:  EBCDIC "HELLO THERE"');
    expect(report).toContain('arrived: EBCDIC "HELLO WORLD"');
    expect(report).toContain('6 bytes agree, then comes EBCDIC "WORLD" for EBCDIC "THERE"');
    expect(report).toContain('NCP gets CLS(61441, 2)');
  });

  test('finds a large file that comes back while it is still being sent', () => {
    const { report, actors } = run({ 1: [ECHO, 'send: {file: big}', 'expect: {file: big}'] }, '', BIG);
    expect([report, actors.echo.receivedBytes]).toEqual(['', 100_000]);
  });

  test('can ask for the reason of a close', () => {
    expect(run({ 1: ['icp: {host: 4}', 'expect: {closed: host-dead}'] }).report).toBe('');
    expect(run({ 1: ['icp: {host: 4}', 'expect: {closed: refused}'] }).report).toContain(
      'expected "refused", but the host is dead',
    );
    expect(run({ 1: ['icp: {host: 4}'] }).report).toContain('but the host is dead');
  });
});

test('named connections are picked by use, in either spelling', () => {
  const steps = [
    'icp: {host: 3, socket: 7, as: one}',
    `{${ECHO}, as: two}`,
    'send: "2"',
    'use: one',
    'send: "1"',
    'expect: "1"',
  ];
  expect(run({ 1: [...steps, '{use: two, expect: "2"}'] }).report).toBe('');
  expect(run({ 1: [...steps, '{use: two, expect: "1"}'] }).passed).toBe(false);
});

test('answer serves TELNET without holding up the script', () => {
  const { report } = run({
    1: [
      'answer: {socket: 1, telnet: true, wait: false}',
      'ping: 2',
      'expect: "AB\\r\\n\\r\\nC\\r\\n"',
      'type: BYE',
      'close',
    ],
    2: [
      'telnet: {host: 1, dataType: ascii}',
      'signal: echo',
      'type: "AB\\n\\nC"',
      'expect: BYE',
      'expect: {closed: true}',
    ],
  });
  expect(report).toBe('');
});

test('a typist reads the greeting and each answer before going on', () => {
  const running = new ScenarioRun(
    scenarioOf({
      1: ['answer: {socket: 1}', 'type: HI', 'expect: A', 'type: OK', 'expect: B'],
      2: ['telnet: {host: 1}', 'type: "A\\nB"'],
    }),
  );
  const seen = [];
  running.network
    .events(['dialogue'])
    .subscribe(({ actor, data }) => actor === 'h2' && data && seen.push(Buffer.from(data).toString().trim()));
  running.finish();
  expect(seen).toEqual(['HI', 'A', 'OK', 'B']);
});

test('end closes one direction, and the other still brings the answer', () => {
  expect(run({ 1: [ECHO, 'send: LAST', 'end', 'expect: LAST', 'expect: {closed: closed}'] }).report).toBe('');
});

test('a reader that waits holds back the sender', () => {
  const { report, actors } = run(
    {
      1: ['listen: {socket: 3}', 'send: {file: big}', 'close'],
      2: ['connect: {host: 1, socket: 3}', 'wait: 5min', 'expect: {file: big}'],
    },
    '',
    BIG,
  );
  expect(report).toBe('');
  expect(actors.h1.finishedMs).toBeGreaterThan(300_000);
});

test('sending to a connection that has closed fails', () => {
  const scripts = { 1: ['answer: {socket: 1}', 'close'], 2: ['icp: {host: 1}', 'wait: 1s', 'send: LATE'] };
  expect(run(scripts).report).toContain('"h2" could not send');
});

test('a receiver that has had enough is no failure of the sender, who can learn of it', () => {
  const sender = ['listen: {socket: 3}', 'send: {file: big}', 'close'];
  const receiver = ['connect: {host: 1, socket: 3}', 'wait: 1s', 'close'];
  expect(run({ 1: sender, 2: receiver }, '', BIG).report).toBe('');
  expect(run({ 1: [...sender, 'expect: {closed: cut-short}'], 2: receiver }, '', BIG).report).toBe('');
  expect(run({ 1: [...sender, 'expect: {closed: closed}'], 2: receiver }, '', BIG).report).toContain('"cut-short"');
});

describe('data lost to a fault', () => {
  const CRASH = 'faults: [{at: 1s, crash: {host: 3}}]';
  const endings = [['send: X'], ['send: X', 'close'], ['send: X', 'wait: 5s', 'end'], ['send: {file: big}']];

  test.each(endings.map((steps) => [steps]))('fails the script: %j', (steps) => {
    const { report } = run({ 1: [ECHO, 'wait: 2s', ...steps] }, CRASH, BIG);
    expect(report).toContain('"h1" could not deliver all that it sent: the host is dead');
  });

  test('unless it goes on to expect the end', () => {
    const steps = [ECHO, 'wait: 2s', 'send: {file: big}', 'type: MORE', 'close', 'expect: {closed: host-dead}'];
    expect(run({ 1: steps }, CRASH, BIG).report).toBe('');
  });

  test('is not data that had arrived before it', () => {
    expect(run({ 1: [ECHO, 'send: X', 'wait: 2min', 'close'] }, CRASH).report).toBe('');
  });
});

describe('closing', () => {
  test.each([
    'listen: {socket: 2, pair: true, wait: false}',
    'answer: {socket: 1, wait: false}',
    'icp: {host: 3, socket: 99, wait: false}',
  ])('what never opened frees its sockets: %s', (opening) => {
    const once = [opening, 'wait: 1s', 'close', 'expect: {closed: closed}'];
    expect(run({ 1: [...once, ...once] }).report).toBe('');
  });

  test('what could not be opened keeps the reason', () => {
    expect(run({ 1: ['icp: {host: 4}', 'type: HELLO', 'close', 'expect: {closed: host-dead}'] }).report).toBe('');
  });

  test('one half leaves the other to send on, and closing twice does no harm', () => {
    const { report } = run({
      1: ['answer: {socket: 1}', 'expect: {closed: closed}', 'send: LATE', 'close', 'close'],
      2: ['icp: {host: 1}', 'end', 'expect: LATE', 'expect: {closed: closed}', 'close'],
    });
    expect(report).toBe('');
  });
});

test('a reset ends the connections with that host', () => {
  expect(run({ 1: [ECHO, 'signal: GVB', 'signal: INS', 'reset: 3', 'expect: {closed: reset}', ECHO] }).report).toBe('');
});

describe('a run ends', () => {
  test('when nothing more can happen, and says who waits for what', () => {
    const { report, simulatedMs } = run({ 1: ['listen: {socket: 2}'], 2: ['icp: {host: 3, socket: 99}'] });
    expect(report).toContain('"h1" was still waiting for a request for its socket 2 when nothing more could happen');
    expect(report).toContain('"h2" was still waiting for host 3 to accept an ICP call on socket 99');
    expect(simulatedMs).toBeLessThan(1000);
  });

  test('with a true count of what a sender has left', () => {
    const reader = ['connect: {host: 1, socket: 3, allocation: {messages: 1, bits: 8000}}', 'wait: 1h'];
    const { report } = run({ 1: ['listen: {socket: 3}', 'send: {file: big}'], 2: reader }, 'until: 1min', BIG);
    // The reader takes five messages of 1,000 bytes to pass its 4 KiB, and a sixth fills its allocation.
    expect(report).toContain(`to take the last ${8 * (100_000 - 6000)} bits`);
  });

  test('at until', () => {
    const { report, simulatedMs } = run({ 1: ['wait: 1h'] }, 'until: 2s');
    expect([simulatedMs, report]).toEqual([2000, expect.stringContaining('"until"')]);
  });

  test('with its scripts, though faults are still to come', () => {
    expect(run({ 1: ['wait: 2s'] }, 'faults: [{at: 1h, cut: [1, 2]}]')).toMatchObject({
      passed: true,
      simulatedMs: 2000,
    });
  });

  test('in failure when an actor throws', () => {
    const running = new ScenarioRun(scenarioOf({ 1: ['wait: 2s'] }));
    running.network.spawn('buggy', 2, (process) => process.after(1000, () => null.field));
    expect(running.finish().failures).toMatchObject([
      { actor: 'buggy', message: expect.stringContaining('TypeError') },
    ]);
  });
});

describe("a crash of a script's host", () => {
  const FAULTS = 'faults: [{at: 1s, crash: {host: 1}}, {at: 2s, restart: {host: 1}}]';

  test('ends it, in failure only if it had expectations left', () => {
    expect(run({ 1: [ECHO, 'send: {file: big}', 'close'] }, FAULTS, BIG).report).toBe('');
    expect(run({ 1: [ECHO, 'expect: X'] }, FAULTS).report).toContain('because its host crashed');
  });

  test('leaves it free to call a host that found it dead meanwhile', () => {
    const { report } = run(
      {
        1: ['wait: 3s', ECHO, 'send: X', 'expect: X'],
        3: ['wait: 1500ms', 'icp: {host: 1}', 'expect: {closed: host-dead}'],
      },
      FAULTS,
    );
    expect(report).toBe('');
  });

  test('is slept through in a wait', () => {
    const { report, actors } = run(
      { 1: [ECHO, 'wait: 5s', 'expect: {closed: crashed}', ECHO, 'send: X', 'expect: X'] },
      FAULTS,
    );
    expect([report, actors.h1.receivedBytes]).toEqual(['', 1]);
  });
});

test('the trace is the same however the run is cut and whoever listens', () => {
  const scenario = scenarioOf(
    { 1: [ECHO, 'send: {file: big}', 'expect: {file: big}'] },
    'faults: [{noise: {line: [1, 3], bitErrorRate: 1e-4}}]',
    BIG,
  );
  const traced = (layers, eventsPerTurn, seed = 1) => {
    const running = new ScenarioRun(scenario, { seed });
    const lines = [];
    running.network
      .events(layers)
      .subscribe(({ layer, id, cause, timeUs }) => layer === 'ncp' && lines.push(`${id} ${cause} ${timeUs}`));
    while (running.advance(eventsPerTurn, running.network.kernel.nowUs + 77_777));
    return lines.join();
  };
  expect(traced(['ncp'], 7)).toBe(traced(undefined, 100_000));
  expect(traced(['ncp'], 7, 2)).not.toBe(traced(['ncp'], 7));
});
