import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (folder: string): string =>
  fileURLToPath(new URL(`${folder}/src/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      '@netverdict/proto': source('packages/proto'),
      '@netverdict/detectors': source('packages/detectors'),
      '@netverdict/agent': source('packages/agent'),
      '@netverdict/manager': source('packages/manager'),
      '@netverdict/lab': source('test/lab'),
    },
  },
  test: {
    include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // These only end a hang. No test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
