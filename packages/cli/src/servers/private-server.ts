import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { freePort } from './free-port.ts';
import { type ServerCommand, type ServerProcess, startServerProcess } from './server-process.ts';

const PORT_TRIES = 3;

export interface ServerSettings {
  folder: string;
  port: number;
  password: string;
}

/** What differs between one server program and another. */
export interface ServerKind {
  name: string;
  command(configFile: string): Pick<ServerCommand, 'program' | 'args' | 'ready'>;
  configText(settings: ServerSettings): string;
  url(settings: ServerSettings): string;
}

/** A server on a free loopback port, with a random password. */
export interface PrivateServer {
  readonly name: string;
  /** Holds the password. */
  readonly url: string;
  readonly port: number;
  readonly process: ServerProcess;
  stop(signal?: NodeJS.Signals): Promise<void>;
  /** Starts it after it has ended, with the same port, password and data. */
  startAgain(): Promise<void>;
}

async function startOnPort(
  kind: ServerKind,
  settings: ServerSettings,
  heldFd: number | undefined,
): Promise<PrivateServer> {
  // The password goes through a file, since anyone can read a command line.
  const configFile = join(settings.folder, 'server.conf');
  writeFileSync(configFile, kind.configText(settings), { mode: 0o600 });
  const command = { name: kind.name, heldFd, ...kind.command(configFile) };
  let running = await startServerProcess(command);
  return {
    name: kind.name,
    url: kind.url(settings),
    port: settings.port,
    get process(): ServerProcess {
      return running;
    },
    stop: (signal?: NodeJS.Signals): Promise<void> => running.stop(signal),
    async startAgain(): Promise<void> {
      running = await startServerProcess(command);
    },
  };
}

export async function startPrivateServer(
  kind: ServerKind,
  dataFolder: string,
  heldFd?: number,
): Promise<PrivateServer> {
  const folder = resolve(dataFolder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const password = randomBytes(24).toString('hex');
  for (let tries = 1; ; tries++) {
    try {
      return await startOnPort(kind, { folder, port: await freePort(), password }, heldFd);
    } catch (error) {
      const portWasTaken = /address already in use/i.test((error as Error).message);
      if (!portWasTaken || tries === PORT_TRIES) throw error;
    }
  }
}
