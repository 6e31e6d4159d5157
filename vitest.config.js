import { defineConfig } from 'vitest/config';

// The limits only catch a hang: no test measures speed.
const limits = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/interop/**'], ...limits } },
      { test: { name: 'interop', include: ['test/interop/**/*.test.ts'], ...limits } },
    ],
  },
});
