import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { findViolations } from './rules.ts';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

function sourceFiles(folder: string) {
  return readdirSync(`${ROOT}${folder}`, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.tsx?$|(^|\/)testing\//.test(file))
    .map((file) => `${folder}/${file}`);
}

test('the source keeps the import rules', () => {
  const packages = readdirSync(`${ROOT}packages`).map((name) => `packages/${name}`);
  const files = [...packages, 'test/lab']
    .filter((folder) => readdirSync(`${ROOT}${folder}`).includes('src'))
    .flatMap((folder) => sourceFiles(`${folder}/src`));
  expect(files).toContain('packages/cli/src/main.ts');
  const read = (file: string) => readFileSync(`${ROOT}${file}`, 'utf8');
  expect(files.flatMap((file) => findViolations(file, read(file)))).toEqual([]);
});

test.each([
  ['agent', "import { x } from '@netverdict/manager';", 'may not depend'],
  ['proto', "export * from '@netverdict/agent';", 'may not depend'],
  ['manager', "await import('@netverdict/agent');", 'may not depend'],
  ['manager', "import 'netverdict';", 'command line'],
  ['manager', "import type { Msg } from 'nats';", 'only packages/proto/src/bus/'],
  ['agent', "createRequire(import.meta.url)('nats');", 'only packages/proto/src/bus/'],
  ['cli', "import { x } from '../../agent/src/x.ts';", 'may not leave'],
  ['dashboard', "import { SEVERITIES } from '@netverdict/proto';", 'only types'],
  ['detectors', "import { readFileSync } from 'node:fs';", 'no I/O'],
  ['detectors', 'console.log(1);', 'no I/O'],
])('%s may not have: %s', (name, source, reason) => {
  const violations = findViolations(`packages/${name}/src/file.ts`, source);
  expect(violations).toEqual([expect.stringContaining(reason)]);
});

test.each([
  ['packages/proto/src/bus/connect.ts', "import { connect } from 'nats';"],
  ['packages/dashboard/src/page.tsx', "import type { Incident } from '@netverdict/proto'; <p />;"],
  ['packages/agent/src/a.ts', "// import { connect } from 'nats';"],
])('%s may have: %s', (path, source) => {
  expect(findViolations(path, source)).toEqual([]);
});
