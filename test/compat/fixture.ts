import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Lab, PROBE } from '@netverdict/lab';
import { connect, type NatsConnection } from 'nats';
import { cleanUpLater, freePort, type Watcher } from '../kit/index.ts';

export const FIXTURE: string = fileURLToPath(new URL('testdata/v1', import.meta.url));

/** The fault that is on in the recording, on `routerChain()`. */
export const FAULT = { kind: 'node-down', node: 'r2' } as const;

export interface WireMessage {
  subject: string;
  base64: string;
  /** Of an observation: what it meant when it was recorded, as JSON. */
  decoded?: unknown;
}

export function fixtureJson<Value>(name: string): Value {
  return JSON.parse(readFileSync(join(FIXTURE, name), 'utf8'));
}

/** A value with its byte and number arrays spelled out, as JSON can hold it. */
export function toPlain(value: unknown): unknown {
  const spell = (_key: string, item: unknown): unknown =>
    typeof item === 'bigint'
      ? String(item)
      : ArrayBuffer.isView(item)
        ? [...(item as Uint8Array)]
        : item;
  return JSON.parse(JSON.stringify(value, spell));
}

/** Connects to the private NATS server of an `up` in the lab. */
export async function joinBus(lab: Lab, watcher: Watcher): Promise<NatsConnection> {
  const config = readFileSync(join(watcher.dataDir, 'nats/server.conf'), 'utf8');
  const [, inner, user, pass] = /:(\d+)".*user: "(\w+)", password: "(\w+)"/s.exec(config) ?? [];
  const port = await freePort();
  await lab.reachNode(PROBE, Number(inner), port);
  const connection = await connect({ servers: `127.0.0.1:${port}`, user, pass, reconnect: false });
  cleanUpLater(() => connection.close());
  return connection;
}
