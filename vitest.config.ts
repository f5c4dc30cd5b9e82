import { createRequire } from 'node:module';
import { defineConfig } from 'vitest/config';

// Tests get the build of xstate that users get. The development build warns, wrongly, whenever one chart's action
// starts another chart.
const xstate = createRequire(import.meta.url)
  .resolve('xstate')
  .replace(/\.js$/, '.mjs');

// The time-outs only catch a hang: no test asserts on speed.
const project = (name: string, include: string, timeoutMs: number, exclude: string[] = []) => ({
  resolve: { alias: [{ find: /^xstate$/, replacement: xstate }] },
  test: { name, include: [include], exclude, testTimeout: timeoutMs, hookTimeout: timeoutMs },
});

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    projects: [
      project('unit', 'test/**/*.test.ts', 120_000, ['test/{peers,package}/**']),
      project('peers', 'test/peers/**/*.test.ts', 240_000),
      project('package', 'test/package/*.test.ts', 900_000),
    ],
  },
});
