import { defineConfig } from 'vitest/config';

// tests/peers and tests/install need ../shared, Python or the package registry. Each has a config of its own.
const OWN_CONFIG = ['tests/peers/**', 'tests/install/**'];
const SLOW = 'tests/**/*.slow.test.ts';

export default defineConfig({
  test: {
    globalSetup: 'tests/support/global-setup.ts',
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
    projects: [
      {
        extends: true,
        // Files share their modules, which spares a third of the time. One that changes a module or the environment puts it back.
        test: { name: 'quick', include: ['tests/**/*.test.ts'], exclude: [...OWN_CONFIG, SLOW], isolate: false },
      },
      { extends: true, test: { name: 'slow', include: [SLOW], globalSetup: 'tests/support/browser-setup.ts' } },
    ],
  },
});
