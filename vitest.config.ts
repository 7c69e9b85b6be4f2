import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These need ../shared, Python or the package registry. Each has a config of its own, and `.ci/run` runs them.
    exclude: ['tests/peers/**', 'tests/install/**'],
    globalSetup: 'tests/support/global-setup.ts',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
});
