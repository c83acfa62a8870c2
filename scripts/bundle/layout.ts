// The bundle mirrors the workspace: `packages/x/src/a.ts` counts as `dist/x/dist/a.js`. A path that
// a module gives relative to `import.meta.url` therefore holds in both.
import { readdirSync } from 'node:fs';
import { basename, join, posix, resolve } from 'node:path';
import type { Plugin } from 'rolldown';

/** The bundler runs in the root of the checkout. */
export const ROOT: string = resolve('.');
export const OUTPUT: string = join(ROOT, 'dist');
export const PACKAGES: readonly string[] = [
  'packages/proto',
  'packages/detectors',
  'packages/agent',
  'packages/manager',
  'packages/cli',
  'test/lab',
];

/** Files that are started or loaded by their path: programs, and the commands. */
const ENTRY = /\/(main|[^/.]+-main|(programs|commands)\/[^/.]+)\.ts$/;
const DASHBOARD_LOOKUP = /import\.meta\.resolve\(['"]@netverdict\/dashboard\/index\.html['"]\)/g;
const OUTPUT_MARK = '__BUNDLE_OUTPUT__';

/** A source file's place below the output, without extension. Libraries have none. */
export function placeOf(file: string): string | undefined {
  for (const folder of PACKAGES) {
    const source = join(ROOT, folder, 'src');
    if (!file.startsWith(`${source}/`)) continue;
    return `${basename(folder)}/dist${file.slice(source.length).replace(/\.ts$/, '')}`;
  }
  return undefined;
}

export function findEntries(): Record<string, string> {
  const entries: Record<string, string> = {};
  for (const folder of PACKAGES) {
    const source = join(ROOT, folder, 'src');
    for (const name of readdirSync(source, { recursive: true, encoding: 'utf8' }).sort()) {
      const file = join(source, name);
      const isEntry = ENTRY.test(`/${name}`) && !name.includes('testing/');
      if (isEntry) entries[placeOf(file) as string] = file;
    }
  }
  return entries;
}

function urlExpression(pathFromOutput: string): string {
  return `new URL('${OUTPUT_MARK}/${pathFromOutput}', import.meta.url).href`;
}

/** Gives each module the `import.meta.url` of its place, whichever chunk it ends up in. */
export function keepPlaces(): Plugin {
  return {
    name: 'keep-places',
    transform: {
      filter: { code: 'import.meta' },
      handler(code: string, file: string): string | undefined {
        const place = placeOf(file);
        if (place === undefined) return undefined;
        return code
          .replaceAll('import.meta.url', urlExpression(`${place}.js`))
          .replace(DASHBOARD_LOOKUP, urlExpression('../packages/dashboard/dist/index.html'));
      },
    },
    renderChunk: (code, chunk): string =>
      code.replaceAll(OUTPUT_MARK, posix.relative(posix.dirname(chunk.fileName), '.')),
  };
}
