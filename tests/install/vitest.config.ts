import { defineConfig } from 'vitest/config';

// Installs the committed project as a user would. It needs the package registry.
export default defineConfig({
  test: { include: ['tests/install/*.test.ts'], testTimeout: 900_000, hookTimeout: 900_000 },
});
