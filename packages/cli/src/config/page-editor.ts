import type { Credential } from '@netverdict/agent';
import {
  ApiError,
  type DiscoveryOrder,
  type DiscoveryStatus,
  type InventoryEditor,
  type NewCredential,
  type NewDevice,
} from '@netverdict/manager';
import { type Device, InputError } from '@netverdict/proto';
import type { Additions } from './additions.ts';
import { DiscoveryRun } from './discovery-run.ts';
import { checkedAddress, type DeclaredDevice, MAX_DEVICES } from './inventory-schema.ts';
import type { Config } from './load.ts';

const MAX_COMMUNITIES = 100;

export interface EditorHost {
  additions: Additions;
  /** The configuration in force. */
  current(): Config;
  /** Reads the configuration without the additions. */
  loadBase(): Config;
  /** Runs `change` alone, and then puts the files in force. */
  applyAfter(change: () => void): Promise<void>;
}

/** Lets the page of `up` add and remove devices. */
export class PageEditor implements InventoryEditor {
  readonly #host: EditorHost;
  readonly #discovery = new DiscoveryRun();

  constructor(host: EditorHost) {
    this.#host = host;
  }

  describe(): ReturnType<InventoryEditor['describe']> {
    const { credentials, addedDevices = [] } = this.#host.current();
    const empty = this.#watched().length === 0;
    return { empty, credentials: Object.keys(credentials), added: addedDevices };
  }

  addDevices(devices: NewDevice[]): Promise<void> {
    const { additions } = this.#host;
    return this.#change(() => {
      const taken = new Set(this.#watched().map(({ name }) => name));
      const added = devices.map(({ addresses, ...rest }): DeclaredDevice => {
        const address = addresses.map(checkedAddress);
        const name = rest.name ?? (address[0] as string);
        if (taken.has(name)) throw new ApiError(409, `the name ${JSON.stringify(name)} is in use`);
        taken.add(name);
        if (rest.snmp !== undefined) this.#credential(rest.snmp);
        return { ...rest, name, address, labels: {} };
      });
      if (taken.size > MAX_DEVICES) throw new InputError(`at most ${MAX_DEVICES} devices`);
      additions.saveDevices([...additions.devices(), ...added]);
    });
  }

  removeDevice(name: string): Promise<void> {
    const { additions } = this.#host;
    return this.#change(() => {
      if (this.#host.current().addedDevices?.includes(name)) {
        additions.saveDevices(additions.devices().filter((device) => device.name !== name));
      } else if (this.#watched().some((device) => device.name === name)) {
        throw new ApiError(409, 'this device is in the configuration; remove it there');
      } else throw new ApiError(404, 'no such device was added');
    });
  }

  addCredential(credential: NewCredential): Promise<void> {
    const { additions } = this.#host;
    return this.#change((base) => {
      if (credential.name in base.credentials) {
        throw new ApiError(409, 'the configuration uses this name; choose another');
      }
      const others = additions.communities().filter(({ name }) => name !== credential.name);
      if (others.length >= MAX_COMMUNITIES) {
        throw new InputError(`at most ${MAX_COMMUNITIES} communities`);
      }
      additions.saveCommunities([...others, credential]);
    });
  }

  startDiscovery(order: DiscoveryOrder): void {
    const credentials = order.credentials.map((name) => [name, this.#credential(name)]);
    this.#discovery.start(order, Object.fromEntries(credentials));
  }

  cancelDiscovery(): void {
    this.#discovery.cancel();
  }

  discovery(): DiscoveryStatus {
    return this.#discovery.status(this.#watched());
  }

  #watched(): Device[] {
    const { settings, isPlaceholder } = this.#host.current();
    return isPlaceholder ? [] : settings.inventory.devices;
  }

  #credential(name: string): Credential {
    const { credentials } = this.#host.current();
    if (Object.hasOwn(credentials, name)) return credentials[name] as Credential;
    // The value is not repeated, since it may be a community that was put here by mistake.
    throw new InputError('snmp: expected the name of a credential');
  }

  #change(write: (base: Config) => void): Promise<void> {
    return this.#host.applyAfter(() => write(this.#soundBase()));
  }

  /** Nothing is written that could not be put in force. */
  #soundBase(): Config {
    try {
      const base = this.#host.loadBase();
      this.#host.additions.applyTo(base);
      return base;
    } catch {
      throw new ApiError(
        409,
        'the configuration has a mistake, which the log names; mend it first',
      );
    }
  }
}
