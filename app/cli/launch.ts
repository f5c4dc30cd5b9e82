#!/usr/bin/env node
/**
 * Starts the bundled command. Compiling is a third of a short run, so the build keeps the bytecode that V8 made for one,
 * and this hands it back. Without bytecode for this very Node, the bundle is compiled as usual.
 */
import { createRequire } from 'node:module';

// Importing these would load all of their exports, streams and promises included.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');

const filename = require.resolve('./command.cjs');
export const bytecodePath = `${filename}.${process.version}-${process.platform}-${process.arch}`;
export const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined,
});
script.runInThisContext()(require, import.meta.url);
