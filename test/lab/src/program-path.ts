import { fileURLToPath } from 'node:url';

/** The command line of a program that runs inside nodes. Tests, too, run the built one. */
export function labProgram(name: 'relay' | 'traffic'): string[] {
  return [process.execPath, fileURLToPath(new URL(`../dist/programs/${name}.js`, import.meta.url))];
}
