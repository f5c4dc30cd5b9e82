// A user's program in the sandbox, as whole processes of `arpanet run --json`, each a median of 7 taken in turn: the
// shipped server `shout` beside the same call to the built-in echo, and a program that loops until it is stopped.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ARPANET, median, report, timeProcess, workFolder } from './measure.js';

const [echo, loop] = ['echo.yaml', 'loop.yaml'].map((name) => join(workFolder, name));
writeFileSync(
  echo,
  `actors:
  echo: {host: UCSB, program: echo}
  user: {host: UTAH, script: [{telnet: {host: UCSB, socket: 7}}, {type: lo}, {expect: lo}, close]}`,
);
writeFileSync(loop, 'actors: {a: {host: 3, program: ./loop.js}}');
writeFileSync(join(workFolder, 'loop.js'), 'export default () => { for (;;); };');

function secondsToFail() {
  const { seconds, stdout } = timeProcess([process.execPath, ARPANET, 'run', '--json', loop], { status: 1 });
  if (!stdout.includes('budget of work')) throw new Error(`the loop was not stopped: ${stdout}`);
  return seconds;
}

const secondsToRun = (name) => timeProcess([process.execPath, ARPANET, 'run', '--json', name]).seconds;
const rounds = Array.from({ length: 7 }, () => [secondsToRun(echo), secondsToRun('shout'), secondsToFail()]);
const [builtIn, own, stopped] = [0, 1, 2].map((column) => median(rounds.map((round) => round[column])));

report("a call to a user's server, against one to the built-in echo", own / builtIn, 'x');
report('until a loop has failed the run', stopped, 's', { atMost: 5 });
