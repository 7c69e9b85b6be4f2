import { defineConfig } from 'vitest/config';

// Tests against what is not ours: Qiskit Aer, IBM's raw files and the original's files in ../shared.
export default defineConfig({
  test: {
    include: ['tests/peers/**/*.test.ts'],
    globalSetup: 'tests/peers/global-setup.ts',
    testTimeout: 900_000,
    hookTimeout: 900_000,
    maxWorkers: 2,
  },
});
