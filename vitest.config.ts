import { defineConfig } from 'vitest/config';

// The time-outs only catch a hang: no test asserts on speed.
export default defineConfig({
  // Tests get the builds of libraries that users get. The development build of xstate warns, wrongly, whenever one
  // chart's action starts another chart.
  ssr: { resolve: { conditions: ['node'], externalConditions: ['node'] } },
  test: {
    globalSetup: 'test/support/build.ts',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{peers,package}/**'],
          testTimeout: 120_000,
        },
      },
      { test: { name: 'peers', include: ['test/peers/**/*.test.ts'], testTimeout: 240_000, hookTimeout: 240_000 } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
