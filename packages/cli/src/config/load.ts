import { createHash } from 'node:crypto';
import { dirname, isAbsolute, join } from 'node:path';
import type { Credentials } from '@netverdict/agent';
import {
  completeSettings,
  type DeclaredSettings,
  type ManagerSettings,
  type ReadFile,
  RuleSettingsError,
  YamlSource,
} from '@netverdict/manager';
import { readText } from '../files/read-text.ts';
import { buildInventory, inventoryProblems, topologyProblems } from './inventory.ts';
import { resolveReferences } from './references.ts';
import { configSchema } from './schema.ts';

export const DEFAULT_CONFIG_FILE = 'netverdict.yaml';
const MAX_CONFIG_BYTES = 16 * 1024 * 1024;

/** A role reads only the sections it uses, so a machine needs no secrets but its own. */
export type Role = 'all' | 'manager' | 'agent';

const UNUSED_SECTIONS: Record<Role, string[]> = {
  all: [],
  manager: ['credentials'],
  agent: Object.keys(configSchema.shape).filter((key) => key !== 'credentials' && key !== 'agents'),
};

export interface Config {
  settings: ManagerSettings;
  credentials: Credentials;
  /** Changes when the credentials do. */
  credentialsDigest: string;
  /** Every file that was read. */
  files: string[];
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function sectionsFor(role: Role, value: unknown): unknown {
  if (!isMapping(value)) return value;
  const unused = UNUSED_SECTIONS[role];
  return Object.fromEntries(Object.entries(value).filter(([key]) => !unused.includes(key)));
}

function withRules(
  source: YamlSource,
  declared: DeclaredSettings,
  readFile: ReadFile,
): ManagerSettings {
  try {
    return completeSettings(declared, readFile);
  } catch (error) {
    if (!(error instanceof RuleSettingsError)) throw error;
    return source.fail(
      error.problems.map(({ path, message }) => ({ path: ['rules', ...path], message })),
    );
  }
}

/** Reads configuration text. Paths in it are relative to `fileName`. */
export function parseConfig(text: string, fileName: string, role: Role = 'all'): Config {
  const files: string[] = [];
  function readFile(path: string): { name: string; text: string } {
    const name = isAbsolute(path) ? path : join(dirname(fileName), path);
    files.push(name);
    return { name, text: readText(name, MAX_CONFIG_BYTES) };
  }

  const source = new YamlSource(text, fileName);
  const written = sectionsFor(role, source.toValue());
  const { value, problems } = resolveReferences(written, (path) => readFile(path).text);
  const parsed = source.validate(configSchema, value, problems);
  const { agents, devices, sites, intervals, credentials, collectors, ...parts } = parsed;

  const declared = { agents, devices, sites, intervals };
  const inventory = buildInventory(declared);
  const conflicts = inventoryProblems(
    declared,
    role === 'all' ? Object.keys(credentials) : undefined,
  );
  conflicts.push(...topologyProblems(parts.topology, inventory));
  if (conflicts.length > 0) source.fail(conflicts);

  const settings = withRules(source, { ...parts, collectors, inventory }, readFile);
  const credentialsText = JSON.stringify([isMapping(value) && value.credentials]);
  const credentialsDigest = createHash('sha256').update(credentialsText).digest('hex');
  return { settings, credentials, credentialsDigest, files };
}

/** Throws an `InputError` that names file, line and key. */
export function loadConfig(file: string, role: Role = 'all'): Config {
  const config = parseConfig(readText(file, MAX_CONFIG_BYTES), file, role);
  return { ...config, files: [file, ...config.files] };
}
