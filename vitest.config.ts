import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const source = (folder: string, file: string = 'index.ts'): string =>
  fileURLToPath(new URL(`${folder}/src/${file}`, import.meta.url));

/** Signs of a file that takes long, the longest first: it installs, or waits for a lab or a daemon. */
const SLOW_SIGNS = [/\bpack\(ROOT\)/, /\bwatchLab\b/, /\b(openLab|startNats|startCli)\b/];

function slownessRank({ moduleId }: TestSpecification): number {
  const text = readFileSync(moduleId, 'utf8');
  const rank = SLOW_SIGNS.findIndex((sign) => sign.test(text));
  return rank < 0 ? SLOW_SIGNS.length : rank;
}

/** Long files start first, so that no worker is left waiting alone at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).toSorted((a, b) => slownessRank(a) - slownessRank(b));
  }
}

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: {
      '@netverdict/proto': source('packages/proto'),
      '@netverdict/detectors': source('packages/detectors'),
      '@netverdict/agent/flows': source('packages/agent', 'flows/index.ts'),
      '@netverdict/agent': source('packages/agent'),
      '@netverdict/manager': source('packages/manager'),
      '@netverdict/lab': source('test/lab'),
    },
  },
  test: {
    include:
      mode === 'record'
        ? ['test/compat/record.ts']
        : ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
    // These only end a hang. No test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Lab tests mostly wait, so two cores carry four. More would delay the labs' own packets.
    maxWorkers: 4,
    sequence: { sequencer: SlowFirst },
  },
}));
