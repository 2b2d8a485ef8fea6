import { defineConfig } from 'vitest/config';

const slow = {
  testTimeout: 180_000,
  hookTimeout: 300_000,
  fileParallelism: false,
  expect: { poll: { timeout: 45_000, interval: 200 } },
};

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], testTimeout: 60_000 } },
      { test: { name: 'built', include: ['test/built/**/*.test.ts'], ...slow } },
      { test: { name: 'ui', include: ['test/ui/**/*.test.ts'], ...slow } },
      { test: { name: 'install', include: ['test/install/**/*.test.ts'], ...slow, testTimeout: 900_000 } },
    ],
  },
});
