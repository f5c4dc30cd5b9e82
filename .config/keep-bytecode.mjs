// Runs the built command with the arguments given, and keeps the bytecode of all that it ran for app/cli/launch.ts.
import { writeFileSync } from 'node:fs';
import { bytecodePath, script } from '../dist/arpanet.js';

process.on('exit', () => writeFileSync(bytecodePath, script.createCachedData()));
