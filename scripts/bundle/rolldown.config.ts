// Builds dist/, which both users and tests run. Each command loads only the chunks that it needs.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { defineConfig } from 'rolldown';
import { addAssets } from './assets.ts';
import { findEntries, keepPlaces, OUTPUT, PACKAGES, placeOf, ROOT } from './layout.ts';

const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const sources = PACKAGES.map((folder) => [
  `@netverdict/${basename(folder)}`,
  join(ROOT, folder, 'src/index.ts'),
]);

export default defineConfig({
  input: findEntries(),
  platform: 'node',
  tsconfig: false,
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  resolve: {
    alias: {
      '@netverdict/agent/flows': join(ROOT, 'packages/agent/src/flows/index.ts'),
      ...Object.fromEntries(sources),
    },
  },
  // Our modules do nothing on import, so an index costs only what is used of it.
  treeshake: {
    moduleSideEffects: (file: string): false | undefined => (placeOf(file) ? false : undefined),
  },
  plugins: [keepPlaces(), addAssets()],
  output: {
    dir: OUTPUT,
    cleanDir: true,
    chunkFileNames: 'chunks/[name]-[hash].js',
    keepNames: true,
    comments: false,
  },
});
