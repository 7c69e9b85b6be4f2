import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These read ../shared or run Python; `.ci/run` runs them with tests/peers/vitest.config.ts.
    exclude: ['tests/peers/**'],
    globalSetup: 'tests/support/global-setup.ts',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
