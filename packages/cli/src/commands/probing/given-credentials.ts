import { dirname, resolve } from 'node:path';
import { type Credentials, credentialsSchema } from '@netverdict/agent';
import { YamlSource } from '@netverdict/manager';
import { InputError, Secret } from '@netverdict/proto';
import { loadConfig } from '../../config/index.ts';
import { readText } from '../../files/read-text.ts';

/** A credential as a configuration may show it: with references in place of its secrets. */
export interface WritableCredential {
  fields: unknown;
  /** Variables that the operator has yet to set, and to what. */
  variables: { name: string; meaning: string }[];
}

export interface GivenCredentials {
  credentials: Credentials;
  writable: Map<string, WritableCredential>;
}

const WHOLE_REFERENCE = /^\$\{(?:file:([^}]+)|[A-Za-z_]\w*)\}$/;

function child(value: unknown, key: string): unknown {
  return (value as Record<string, unknown> | null | undefined)?.[key];
}

/** The reference that a secret was written as, made to work from any folder. */
function keptReference(written: unknown, folder: string): string | undefined {
  const [reference, file] = WHOLE_REFERENCE.exec(String(written)) ?? [];
  return file === undefined ? reference : `\${file:${resolve(folder, file)}}`;
}

/** `written` is the section as the file has it. A secret that is spelled out gets a variable. */
function hideSecrets(
  credentials: Credentials,
  written: unknown,
  folder: string,
): Map<string, WritableCredential> {
  const taken = new Set<string>();
  const newVariable = (path: string[]): string => {
    const words = path.join('_').toUpperCase().replace(/\W+/g, '_');
    const wanted = words.startsWith('SNMP') ? words : `SNMP_${words}`;
    const name = taken.has(wanted) ? `${wanted}_${taken.size}` : wanted;
    taken.add(name);
    return name;
  };
  const hideOne = (name: string): WritableCredential => {
    const variables: WritableCredential['variables'] = [];
    const hide = (value: unknown, path: string[]): unknown => {
      if (typeof value !== 'object' || value === null) return value;
      if (!(value instanceof Secret)) {
        const entries = Object.entries(value);
        return Object.fromEntries(entries.map(([key, item]) => [key, hide(item, [...path, key])]));
      }
      const reference = keptReference(path.reduce(child, written), folder);
      if (reference !== undefined) return reference;
      const variable = newVariable(path);
      variables.push({ name: variable, meaning: `the ${path.slice(1).join(' ')} of "${name}"` });
      return `\${${variable}}`;
    };
    return { fields: hide(credentials[name], [name]), variables };
  };
  return new Map(Object.keys(credentials).map((name) => [name, hideOne(name)]));
}

/** Those of a configuration file's `credentials` section, then one for each community. */
export function gatherCredentials(
  file: string | undefined,
  communities: string[],
): GivenCredentials {
  const credentials: Credentials = {};
  let written: unknown;
  if (file !== undefined) {
    Object.assign(credentials, loadConfig(file, 'agent').credentials);
    if (Object.keys(credentials).length === 0) {
      throw new InputError(`${file} has nothing under "credentials:"`);
    }
    written = child(new YamlSource(readText(file), file).toValue(), 'credentials');
  }
  let number = 1;
  for (const community of communities) {
    if (community === '') throw new InputError('--community cannot be empty');
    let name = 'snmp';
    while (name in credentials) name = `snmp-${++number}`;
    Object.assign(credentials, credentialsSchema.parse({ [name]: { community } }));
  }
  return { credentials, writable: hideSecrets(credentials, written, dirname(file ?? '.')) };
}
