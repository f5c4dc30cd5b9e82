/** The `arpanet` command. Each file of `commands/` declares its options and loads its code only when it is run. */
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { showText } from '../../protocols/charsets.js';
import { UserError } from '../errors.js';
import { shippedPath } from '../files.js';
import { register as exportCommand } from './commands/export.js';
import { register as form } from './commands/form.js';
import { register as learn } from './commands/learn.js';
import { register as list } from './commands/list.js';
import { register as newCommand } from './commands/new.js';
import { register as run } from './commands/run.js';
import { register as serve } from './commands/serve.js';
import { register as telnet } from './commands/telnet.js';
import { register as watch } from './commands/watch.js';

const { version } = JSON.parse(readFileSync(shippedPath('package.json'), 'utf8')) as { version: string };

const cli = new Command('arpanet')
  .description('A simulator of the 1971-73 ARPANET. Try "arpanet run fig1" or "arpanet learn".')
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .exitOverride();
for (const register of [list, run, watch, exportCommand, telnet, form, serve, learn, newCommand]) register(cli);

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A command that hears a hang-up for itself, as `serve` does, has things to finish and outlives its output.
    if (process.listenerCount('SIGHUP') > 0) return;
    // A closed pipe means that the reader has seen enough.
    if (error.code === 'EPIPE') process.exit();
    if (stream === process.stdout) console.error(`arpanet: cannot write the output: ${error.message}`);
    process.exit(2);
  });
}

cli.parseAsync().catch((error: unknown) => {
  if (error instanceof UserError) console.error(`arpanet: ${showText(error.message)}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
});
