import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Credentials, credentialsSchema } from '@netverdict/agent';
import { parseYaml } from '@netverdict/manager';
import { type Device, InputError } from '@netverdict/proto';
import { z } from 'zod';
import { readText } from '../files/read-text.ts';
import type { DeclaredDevice } from './inventory-schema.ts';
import { readInventoryTable } from './inventory-table.ts';
import type { Config } from './load.ts';

const communitiesSchema = z.array(z.strictObject({ name: z.string(), community: z.string() }));
export type Communities = z.output<typeof communitiesSchema>;

/** Replaces a file in one step, unless `check` throws at what was written. */
function replaceFile(path: string, text: string, check?: (draft: string) => void): void {
  const draft = `${path}.new`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(draft, text, { mode: 0o600, flush: true });
    check?.(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function lineOf({ name, address, site, snmp, snmpPort }: DeclaredDevice): string {
  const cells = [[address].flat().join(' '), name, site ?? '', snmp ?? '', String(snmpPort ?? '')];
  return `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',')}\n`;
}

function readDevices(path: string, credentials?: string[]): DeclaredDevice[] {
  return existsSync(path) ? readInventoryTable(path, {}, { taken: new Set(), credentials }) : [];
}

function readCommunities(path: string): Communities {
  return existsSync(path) ? parseYaml(readText(path), path, communitiesSchema) : [];
}

/** The devices and communities that operators added on the page, as files in the data folder. */
export class Additions {
  readonly #devicesFile: string;
  readonly #communitiesFile: string;

  constructor(dataDir: string) {
    this.#devicesFile = join(dataDir, 'added', 'devices.csv');
    this.#communitiesFile = join(dataDir, 'added', 'communities.json');
  }

  devices(): DeclaredDevice[] {
    return readDevices(this.#devicesFile);
  }

  communities(): Communities {
    return readCommunities(this.#communitiesFile);
  }

  saveDevices(devices: DeclaredDevice[]): void {
    const lines = devices.map(lineOf);
    replaceFile(
      this.#devicesFile,
      `address,name,site,snmp,snmpPort\n${lines.join('')}`,
      (draft) => {
        const read = readDevices(draft).map(lineOf);
        const changed = devices.find((_, index) => read[index] !== lines[index]);
        if (changed) {
          throw new InputError(`${JSON.stringify(changed.name)}: choose another name or site`);
        }
      },
    );
  }

  saveCommunities(communities: Communities): void {
    replaceFile(
      this.#communitiesFile,
      `${JSON.stringify(communities, null, 2)}\n`,
      readCommunities,
    );
  }

  /** Where both use a name, the configuration wins. Added devices replace a placeholder. */
  applyTo(config: Config): Config {
    const communities = this.communities();
    const fields = communities.map(({ name, community }) => [name, { community }]);
    const own: Credentials = credentialsSchema.parse(Object.fromEntries(fields));
    const credentials = { ...own, ...config.credentials };
    const credentialsDigest = createHash('sha256')
      .update(config.credentialsDigest + JSON.stringify(communities))
      .digest('hex');

    const { inventory } = config.settings;
    const declared = readDevices(this.#devicesFile, Object.keys(credentials));
    const isPlaceholder = config.isPlaceholder && declared.length === 0;
    const configured = config.isPlaceholder && !isPlaceholder ? [] : inventory.devices;
    const taken = new Set(configured.map(({ name }) => name));
    const firstSite = inventory.agents[0]?.site ?? '';
    const added = declared
      .filter(({ name }) => !taken.has(name))
      .map(({ address, site = firstSite, ...rest }): Device => {
        return { ...rest, site, addresses: [address].flat() };
      });
    const devices = [...configured, ...added];
    return {
      settings: { ...config.settings, inventory: { ...inventory, devices } },
      credentials,
      credentialsDigest,
      files: config.files,
      isPlaceholder,
      addedDevices: added.map(({ name }) => name),
    };
  }
}
