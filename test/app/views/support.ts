// Small scenarios, and their events as the views see them.
import { ScenarioRun } from '../../../app/scenario/run.js';
import { parseScenario } from '../../../app/scenario/scenario.js';
import { TraceAnnotator } from '../../../app/views/annotator.js';

/** Utah (4) calls an echo server at UCSB (3) from socket 1000, by way of SRI (2). */
export const ECHO = `title: Echo
network: arpanet-1969
actors:
  user:
    host: 4
    script:
      - note: The user calls.
      - icp: {host: 3, socket: 7, from: 1000}
      - send: LO
      - expect: LO
      - note: It came back.
      - send: {ebcdic: "GOOD BYE"}
      - expect: {ebcdic: "GOOD BYE"}
      - close
  echo: {host: 3, program: echo}
`;

/** What each format might mistake for its own syntax. */
export const NASTY = '</script><img src=x onerror=alert(1)> &amp; ]]> a;b #35; %% {c,d}';

export const NASTY_SCENARIO = JSON.stringify({
  title: `${NASTY}\x1b[2J\u202e\uffff`,
  description: NASTY,
  network: { imps: [1, 2].map((number) => ({ number, name: `<b>${number};` })), lines: [{ between: [1, 2] }] },
  actors: {
    '<i>;': { host: 2, program: 'echo' },
    user: {
      host: 1,
      script: [
        { note: `${NASTY}\x1b[2J` },
        { icp: { host: 2, socket: 7 } },
        { send: '</script>;\x1b[2J\r\nend' },
        { expect: 'end' },
        'close',
      ],
    },
  },
});

export function annotate(scenarioOrYaml) {
  const scenario = typeof scenarioOrYaml === 'string' ? parseScenario(scenarioOrYaml) : scenarioOrYaml;
  const run = new ScenarioRun(scenario);
  const annotator = new TraceAnnotator();
  const all = [];
  run.network.events().subscribe((event) => all.push(annotator.annotate(event)));
  run.finish();
  const ofType = (...types) => all.filter(({ event }) => types.includes(event.type));
  return { map: scenario.map, all, ofType };
}
