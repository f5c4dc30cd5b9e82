import { defineConfig } from 'vitest/config';

// The time-outs only catch a hang: no test asserts on speed.
export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/peers/**'], testTimeout: 120_000 } },
      { test: { name: 'peers', include: ['test/peers/**/*.test.ts'], testTimeout: 240_000, hookTimeout: 240_000 } },
    ],
  },
});
