import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../kit/index.ts';

/** Those that ask no more of a work under Apache-2.0 than that their notice goes with it. */
const ALLOWED = [
  '0BSD',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'CC0-1.0',
  'ISC',
  'MIT',
  'MIT-0',
  'OFL-1.1',
  'Unlicense',
];
const PACKAGES = readdirSync(join(ROOT, 'packages')).map((name) => join(ROOT, 'packages', name));

const manifestOf = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function isAllowed(expression = '') {
  const choices = expression.replace(/^\((.*)\)$/, '$1').split(' OR ');
  return choices.some((choice) => choice.split(' AND ').every((name) => ALLOWED.includes(name)));
}

/** Of our own packages, what is built in counts too. */
function shippedWith(folder: string): string[] {
  const { dependencies, optionalDependencies, devDependencies } = manifestOf(folder);
  const builtIn = PACKAGES.includes(folder) ? devDependencies : {};
  const names = Object.keys({ ...dependencies, ...optionalDependencies, ...builtIn });
  return names.filter((name) => name !== 'vite' && !name.startsWith('@types/'));
}

/** An optional package for another platform is not there. */
function locate(name: string, from: string) {
  const places = createRequire(join(from, 'index.js')).resolve.paths(name) ?? [];
  const found = places.map((place) => join(place, name)).find(existsSync);
  return found && realpathSync(found);
}

test.each([
  ['(MIT OR GPL-3.0)', true],
  ['MIT AND GPL-3.0', false],
  ['MPL-2.0', false],
  [undefined, false],
])('the licence %s is allowed: %s', (expression, expected) => {
  expect(isAllowed(expression)).toBe(expected);
});

test('the licence of all that is shipped allows it', () => {
  const folders = new Set([ROOT, ...PACKAGES]);
  for (const folder of folders) {
    for (const name of shippedWith(folder)) folders.add(locate(name, folder) ?? ROOT);
  }
  const manifests = [...folders].map(manifestOf);
  expect(manifests.map(({ name }) => name)).toEqual(expect.arrayContaining(['avvio', 'scheduler']));
  const refused = manifests.filter(({ license }) => !isAllowed(license));
  expect(refused.map(({ name, license }) => `${name}: ${license}`)).toEqual([]);
});

test.each(PACKAGES.map((folder) => [manifestOf(folder).name, folder]))(
  '%s uses all that it depends on',
  (_name, folder) => {
    const source = readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(tsx?|css)$/.test(file))
      .map((file) => readFileSync(join(folder, 'src', file), 'utf8'))
      .join('\n');
    const names = Object.keys(manifestOf(folder).dependencies ?? {});
    expect(names.filter((name) => !source.includes(`'${name}`))).toEqual([]);
  },
);

test('all packages have one version, and the lock file names no registry', () => {
  const versions = [ROOT, ...PACKAGES].map((folder) => manifestOf(folder).version);
  expect(new Set(versions).size).toBe(1);
  expect(readFileSync(join(ROOT, 'pnpm-lock.yaml'), 'utf8')).not.toMatch(/tarball:|https?:\/\//);
});
