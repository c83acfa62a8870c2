import { type Credentials, discoverRange } from '@netverdict/agent';
import { ApiError, type DiscoveryOrder, type DiscoveryStatus } from '@netverdict/manager';
import type { Device } from '@netverdict/proto';

type Found = Omit<DiscoveryStatus['devices'][number], 'known'>;
type Progress = Omit<DiscoveryStatus, 'devices'> & { found: Found[] };

const IDLE: Progress = {
  state: 'idle',
  ranges: [],
  phase: 'ping',
  share: 0,
  problems: [],
  found: [],
};

/** One sweep at a time, of the ranges that an operator typed and nothing else. */
export class DiscoveryRun {
  #progress: Progress = { ...IDLE };
  #abort = new AbortController();

  start({ ranges, snmpPort }: DiscoveryOrder, credentials: Credentials): void {
    if (this.#progress.state === 'running') throw new ApiError(409, 'a sweep is running already');
    const progress: Progress = { ...IDLE, state: 'running', ranges };
    this.#progress = progress;
    this.#abort = new AbortController();
    const { signal } = this.#abort;
    const update = (change: Partial<Progress>): void => {
      if (!signal.aborted) Object.assign(progress, change);
    };
    discoverRange({ ranges, credentials, snmpPort, signal, onProgress: update }).then(
      ({ devices, problems }) => {
        const found = devices.map(({ name, addresses, credential, description }) => {
          return { name, addresses, snmp: credential, description };
        });
        update({ state: 'done', share: 1, problems, found });
      },
      (error: Error) => update({ state: 'failed', problems: [error.message] }),
    );
  }

  cancel(): void {
    this.#abort.abort();
    if (this.#progress.state === 'running') this.#progress.state = 'cancelled';
  }

  status(watched: Device[]): DiscoveryStatus {
    const { found, ...progress } = this.#progress;
    const known = new Set(watched.flatMap(({ addresses }) => addresses));
    const devices = found.map((device) => ({
      ...device,
      known: device.addresses.some((address) => known.has(address)),
    }));
    return { ...progress, devices };
  }
}
