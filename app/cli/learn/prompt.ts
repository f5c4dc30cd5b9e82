/** Asks at the terminal. The terminal is held only while it waits, so that an editor or the dashboard can have it. */
import { createInterface } from 'node:readline';

const history: string[] = [];

/** Lines that arrive together, as pasted ones do, are one reply. Nothing on Ctrl-C or Ctrl-D. */
export function prompt(text: string): Promise<string | undefined> {
  const reader = createInterface({ input: process.stdin, output: process.stdout, prompt: text, history });
  const lines: string[] = [];
  reader.on('line', (line) => {
    if (lines.push(line) > 1) return;
    setImmediate(() => {
      if (reader.line) {
        lines.push(reader.line);
        console.log();
      }
      reader.close();
    });
  });
  reader.prompt();
  return new Promise((resolve) => {
    reader.on('close', () => {
      if (lines.length === 0) console.log();
      resolve(lines.length > 0 ? lines.join('\n').trim() : undefined);
    });
  });
}
