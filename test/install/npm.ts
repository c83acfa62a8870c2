import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ProcessOptions, run, tempDir } from '../kit/index.ts';

/** Resolves with standard output. Rejects, with all the output, unless it succeeds. */
export async function mustRun(argv: string[], options?: ProcessOptions): Promise<string> {
  const { code, stdout, stderr } = await run(argv, options);
  if (code !== 0) throw new Error(`${argv.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** Resolves with the tarball's path. */
export async function pack(folder: string): Promise<string> {
  const destination = tempDir();
  await mustRun(['npm', 'pack', '--pack-destination', destination], { cwd: folder });
  return join(destination, readdirSync(destination)[0] as string);
}

/** Installs into a new project outside the checkout, which any user may read. */
export async function install(specs: string[], env?: ProcessOptions['env']): Promise<string> {
  const project = tempDir();
  chmodSync(project, 0o755);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  const quietly = ['--prefer-offline', '--no-audit', '--no-fund'];
  await mustRun(['npm', 'install', ...quietly, ...specs], { cwd: project, env });
  return project;
}
