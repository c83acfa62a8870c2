import type { KeyPath, Problem } from '@netverdict/manager';

/** `${NAME}` or `${file:PATH}`. With a second `$` in front it stands for itself. */
const REFERENCE = /\$(\$?)\{(?:file:([^}]+)|([A-Za-z_]\w*))\}/g;

export interface Resolved {
  value: unknown;
  problems: Problem[];
}

/**
 * Copies parsed YAML with its references replaced. This happens after parsing, so the text that a
 * reference brings in can never change the structure.
 */
export function resolveReferences(root: unknown, readFile: (path: string) => string): Resolved {
  const problems: Problem[] = [];

  function lookUp(file: string | undefined, variable: string): string {
    if (file !== undefined) return readFile(file).replace(/\n$/, '');
    const text = process.env[variable];
    if (text === undefined) throw new Error(`the environment variable ${variable} is not set`);
    return text;
  }

  function resolveText(text: string, path: KeyPath): string {
    try {
      return text.replace(REFERENCE, (reference, escaped, file, variable) =>
        escaped ? reference.slice(1) : lookUp(file, variable),
      );
    } catch (error) {
      problems.push({ path, message: (error as Error).message });
      return text;
    }
  }

  function resolve(value: unknown, path: KeyPath): unknown {
    if (typeof value === 'string') return resolveText(value, path);
    if (Array.isArray(value)) return value.map((item, index) => resolve(item, [...path, index]));
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value).map(([key, item]) => [
      key,
      resolve(item, [...path, key]),
    ]);
    return Object.fromEntries(entries);
  }

  return { value: resolve(root, []), problems };
}
