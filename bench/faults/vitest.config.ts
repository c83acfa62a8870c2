import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tests from '../../vitest.config.ts';

export default defineConfig({
  ...tests,
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: { ...tests.test, include: ['bench/faults/long-run.ts'], testTimeout: 3_600_000 },
});
