import { createHash } from 'node:crypto';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Credentials } from '@netverdict/agent';
import {
  completeSettings,
  type DeclaredSettings,
  type ManagerSettings,
  type ReadFile,
  RuleSettingsError,
  YamlSource,
} from '@netverdict/manager';
import { InputError } from '@netverdict/proto';
import { readText } from '../files/read-text.ts';
import { buildInventory, inventoryProblems, topologyProblems } from './inventory.ts';
import { MAX_DEVICES } from './inventory-schema.ts';
import { readInventoryTable } from './inventory-table.ts';
import { resolveReferences } from './references.ts';
import { configSchema } from './schema.ts';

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
  /** Nothing was configured, so the inventory holds only loopback. */
  isPlaceholder?: boolean;
  /** The names of the devices that were added on the page. */
  addedDevices?: string[];
}

export class ConfigError extends InputError {
  /** The files that the configuration named up to the mistake, which may lie in any of them. */
  readonly files: string[];

  constructor(message: string, files: string[]) {
    super(message);
    this.files = files;
  }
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

/** Adds the name of each file that it tries to read to `files`. */
function buildConfig(text: string, fileName: string, role: Role, files: string[]): Config {
  function locate(path: string): string {
    const name = isAbsolute(path) ? path : join(dirname(fileName), path);
    files.push(name);
    return name;
  }
  const readFile: ReadFile = (path) => {
    const name = locate(path);
    return { name, text: readText(name, MAX_CONFIG_BYTES) };
  };

  const source = new YamlSource(text, fileName);
  const written = sectionsFor(role, source.toValue());
  if (isMapping(written) && Array.isArray(written.rules)) {
    const message = 'rules go in a file of their own, named here as { files: [our-rules.yaml] }';
    source.fail([{ path: ['rules'], message }]);
  }
  const { value, problems } = resolveReferences(written, (path) => readFile(path).text);
  const parsed = source.validate(configSchema, value, problems);
  const { agents, devices, inventory: tables, sites, intervals, ...sections } = parsed;
  const { credentials, ...parts } = sections;

  const declared = { agents, devices, sites, intervals };
  const credentialNames = role === 'all' ? Object.keys(credentials) : undefined;
  source.refuse(inventoryProblems(declared, credentialNames));
  const context = { taken: new Set(devices.map(({ name }) => name)), credentials: credentialNames };
  const imported = tables
    .map((table) => (typeof table === 'string' ? { file: table } : table))
    .flatMap(({ file, ...defaults }) => readInventoryTable(locate(file), defaults, context));
  const inventory = buildInventory({ ...declared, devices: [...devices, ...imported] });
  if (inventory.devices.length > MAX_DEVICES) {
    source.fail([
      { path: ['inventory'], message: `more than the limit of ${MAX_DEVICES} devices` },
    ]);
  }
  source.refuse(topologyProblems(parts.topology, inventory));

  const settings = withRules(source, { ...parts, inventory }, readFile);
  const credentialsText = JSON.stringify([isMapping(value) && value.credentials]);
  const credentialsDigest = createHash('sha256').update(credentialsText).digest('hex');
  return { settings, credentials, credentialsDigest, files };
}

/** Reads configuration text. Paths in it are relative to `fileName`. */
export function parseConfig(text: string, fileName: string, role: Role = 'all'): Config {
  const files: string[] = [];
  try {
    return buildConfig(text, fileName, role, files);
  } catch (error) {
    throw error instanceof InputError ? new ConfigError(error.message, files) : error;
  }
}

/** Takes YAML, or a CSV inventory alone. Throws an `InputError` that names file, line and key. */
export function loadConfig(file: string, role: Role = 'all'): Config {
  if (/\.[ct]sv$/i.test(file)) {
    return parseConfig(JSON.stringify({ inventory: [basename(file)] }), file, role);
  }
  const config = parseConfig(readText(file, MAX_CONFIG_BYTES), file, role);
  return { ...config, files: [file, ...config.files] };
}
