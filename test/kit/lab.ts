import { chownSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  type Lab,
  type NetworkSpec,
  PROBE,
  productConfig,
  startLab,
  type WatchOptions,
} from '@netverdict/lab';
import type { TopologyReply } from '@netverdict/manager';
import type { Incident, IncidentEvent } from '@netverdict/proto';
import { expect } from 'vitest';
import { stringify } from 'yaml';
import { cleanUpLater } from './cleanup.ts';
import { eventually } from './eventually.ts';
import { tempDir, tempFile } from './files.ts';
import { freePort } from './ports.ts';
import { CLI, spawnProcess, type TestProcess } from './processes.ts';
import { startWebhookReceiver, type WebhookReceiver } from './webhook.ts';

const READY = /Dashboard: http/;

/** A lab that goes away with the test. */
export async function openLab(spec: NetworkSpec): Promise<Lab> {
  const lab = await startLab(spec);
  cleanUpLater(() => lab.stop());
  return lab;
}

export interface WatchLabOptions extends WatchOptions {
  /** Top-level keys to add to the configuration, or to replace in it. */
  config?: Record<string, unknown>;
  /** Another command line than the checkout's, and the user that it runs as. */
  cli?: readonly string[];
  uid?: number;
  /** A data folder to carry on from. */
  dataDir?: string;
}

/** `netverdict up`, running inside a node of a lab. */
export interface Watcher {
  /** Its HTTP address, as the test reaches it. */
  readonly url: string;
  readonly process: TestProcess;
  readonly dataDir: string;
  readonly webhook: WebhookReceiver;
  /** The JSON at a path below `/api/v1`. */
  get<Reply>(path: string): Promise<Reply>;
  /** Open and cleared ones, unless `state` says which. */
  incidents(state?: Incident['state']): Promise<Incident[]>;
  /** What the webhook has been told so far, of one event or of all. */
  notifications(event?: IncidentEvent['event']): Pick<IncidentEvent, 'event' | 'incident'>[];
  /** Saves its configuration again, with these top-level keys replaced. */
  reconfigure(changes: Record<string, unknown>): void;
  /** Ends it with `signal`, and starts it again on the same data. */
  restart(signal: NodeJS.Signals): Promise<void>;
}

/** Runs the real `up` in the lab's probe, told only names, addresses and the community. */
export async function watchLab(lab: Lab, options: WatchLabOptions = {}): Promise<Watcher> {
  const probe = options.probe ?? PROBE;
  const webhook = await startWebhookReceiver();
  await lab.offerToNode(probe, webhook.port);
  const port = await freePort();
  await lab.reachNode(probe, port, port);
  const url = `http://127.0.0.1:${port}`;

  const notify = [{ name: 'noc', type: 'webhook', url: webhook.url }];
  const config = { ...productConfig(lab, options), notify, ...options.config };
  const file = tempFile('netverdict.yaml', stringify(config));
  const dataDir = options.dataDir ?? tempDir();
  const args = ['up', '-c', file, '--data', dataDir, '--listen', `127.0.0.1:${port}`];
  const { cli = CLI, uid } = options;
  const argv = [...cli, ...args];
  if (uid !== undefined) {
    for (const folder of [dirname(file), dataDir]) chownSync(folder, uid, uid);
    argv.unshift('setpriv', `--reuid=${uid}`, `--regid=${uid}`, '--clear-groups');
  }

  const start = (): TestProcess => spawnProcess(lab.command(probe, argv, dirname(file)));
  let up = start();
  cleanUpLater(() => up.stop());
  await up.waitFor(READY);

  async function get<Reply>(path: string): Promise<Reply> {
    const response = await fetch(`${url}/api/v1${path}`);
    if (!response.ok) throw new Error(`GET ${path}: ${response.status} ${await response.text()}`);
    return (await response.json()) as Reply;
  }

  async function incidents(state?: Incident['state']): Promise<Incident[]> {
    if (state) return (await get<{ incidents: Incident[] }>(`/incidents?state=${state}`)).incidents;
    const all = [...(await incidents('open')), ...(await incidents('cleared'))];
    return [...new Map(all.map((incident) => [incident.id, incident])).values()];
  }

  return {
    url,
    get process(): TestProcess {
      return up;
    },
    dataDir,
    webhook,
    get,
    incidents,
    notifications: (event?: IncidentEvent['event']): IncidentEvent[] =>
      webhook.requests.map(({ body }) => body).filter((body) => !event || body.event === event),
    reconfigure: (changes): void => writeFileSync(file, stringify({ ...config, ...changes })),
    async restart(signal: NodeJS.Signals): Promise<void> {
      await up.stop(signal);
      up = start();
      await up.waitFor(READY);
    },
  };
}

/** Waits until the map has this many LLDP links, and shows every device as up. */
export async function untilMapped(watcher: Watcher, lldpLinks: number): Promise<void> {
  await eventually(async () => {
    const { nodes, links } = await watcher.get<TopologyReply>('/topology');
    expect(links.filter(({ sources }) => sources.includes('lldp'))).toHaveLength(lldpLinks);
    expect(nodes.filter(({ kind, state }) => kind !== 'segment' && state !== 'up')).toEqual([]);
  });
}
