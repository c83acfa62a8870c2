import { statfs } from 'node:fs/promises';
import { hostname } from 'node:os';
import type { Device, SnmpPoll } from '@netverdict/proto';
import type { Skill, SkillValue } from '../../collector.ts';
import { ownAddresses } from '../../own-addresses.ts';
import { directorySizes, type ScanLimits } from './directory-sizes.ts';
import { gaugesOf } from './ports.ts';

const LIMITS: ScanLimits = { maxEntries: 200_000, maxMs: 3_000 };
const DIRECTORIES_LISTED = 10;
const SHARE_SCAN_MS = 30_000;

function namesOfThisHost(): Set<string> {
  return new Set(['localhost', hostname(), ...ownAddresses().map(({ address }) => address)]);
}

/** Sizes of directories on the agent's own host: no standard MIB has them. */
export class LargeDirectories {
  readonly #ownAddresses = namesOfThisHost();
  /** The size of each mount point, as SNMP last reported it. */
  readonly #mounts = new Map<string, Map<string, number | undefined>>();
  readonly #scans = new Map<string, Promise<SkillValue[][]>>();

  notePoll(device: Device, poll: SnmpPoll): void {
    const storage = this.#isHere(device) && poll.tables.find(({ name }) => name === 'storage');
    if (!storage) return;
    const sizes = gaugesOf(storage, 'sizeBytes');
    this.#mounts.set(device.name, new Map(storage.rows.map((mount, row) => [mount, sizes[row]])));
  }

  skill(devices: Device[]): Skill {
    return {
      predicate: 'large-directory',
      subjects: devices.filter((device) => this.#isHere(device)).map(({ name }) => name),
      given: ['device', 'mount'],
      answers: ['path', 'bytes'],
      lookup: ([device, mount]): Promise<SkillValue[][]> =>
        this.#lookup(String(device), String(mount)),
    };
  }

  #isHere({ addresses }: Device): boolean {
    return addresses.some((address) => this.#ownAddresses.has(address));
  }

  async #lookup(device: string, mount: string): Promise<SkillValue[][]> {
    const mounts = this.#mounts.get(device);
    if (!mounts?.has(mount)) throw new Error(`${device} reports no mount point ${mount}`);
    // In a container, or behind a forwarded port, the same path is another file system.
    const here = await statfs(mount).catch(() => undefined);
    const bytesHere = here ? here.blocks * here.bsize : NaN;
    if (!(Math.abs(bytesHere - (mounts.get(mount) ?? bytesHere)) <= bytesHere / 100)) {
      throw new Error(`this agent cannot see the file system ${mount} of ${device}`);
    }
    const scan =
      this.#scans.get(mount) ??
      directorySizes(mount, LIMITS)
        .then((sizes) => sizes.slice(0, DIRECTORIES_LISTED))
        .finally(() => setTimeout(() => this.#scans.delete(mount), SHARE_SCAN_MS).unref());
    this.#scans.set(mount, scan);
    return scan;
  }
}
