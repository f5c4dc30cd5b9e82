// The pages of the manual.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

const inDocs = readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);

export const PAGES = [...readdirSync(ROOT), ...inDocs]
  .filter((name) => name.endsWith('.md'))
  .map((name) => ({ name, text: readFileSync(join(ROOT, name), 'utf8') }));
