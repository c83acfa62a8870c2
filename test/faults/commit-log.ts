import { createInterface } from 'node:readline';
import { connect, type TLSSocket } from 'node:tls';
import type { TlsMaterial } from '@netverdict/proto';
import { HOST, REDIS_PASSWORD } from '../deploy/servers.ts';
import { cleanUpLater } from '../kit/index.ts';

const REDIAL_MS = 100;
const COMMIT_CALL =
  /\] "eval" .*? "netverdict:leases" (?:"netverdict:[^"]*" )+"([\w-]+)" "(\d+)" /i;
const PROGRESS_WRITE = / lua\] "HSET" "netverdict:([\w-]+):progress" (.*)/;

/** A commit that a Redis primary accepted. */
export interface Commit {
  /** Differs for each life of each server. A failover may undo commits; nothing else may. */
  server: string;
  partition: string;
  token: number;
  position: number;
  processed: number;
}

function numberIn(fields: string, name: string): number {
  return Number(new RegExp(`"${name}" "(\\d+)"`).exec(fields)?.[1]);
}

/** Records what the servers execute, by MONITOR, so the managers run just as they are. */
export class CommitLog {
  readonly commits: Commit[] = [];
  readonly #tls: TlsMaterial;
  readonly #sockets = new Set<TLSSocket>();
  #connections = 0;
  #stopped = false;

  constructor(ports: number[], tls: TlsMaterial) {
    this.#tls = tls;
    for (const port of ports) this.#monitor(port);
    cleanUpLater(() => {
      this.#stopped = true;
      for (const socket of this.#sockets) socket.destroy();
    });
  }

  #monitor(port: number): void {
    if (this.#stopped) return;
    const server = `${port}#${this.#connections++}`;
    const socket = connect({ host: HOST, port, ...this.#tls });
    this.#sockets.add(socket);
    socket.once('close', () => {
      this.#sockets.delete(socket);
      setTimeout(() => this.#monitor(port), REDIAL_MS);
    });
    socket.write(`AUTH ${REDIS_PASSWORD}\r\nMONITOR\r\n`);

    let token = Number.NaN;
    const lines = createInterface({ input: socket }).on('error', () => undefined);
    lines.on('line', (line) => {
      const call = COMMIT_CALL.exec(line);
      if (call) token = Number(call[2]);
      const [, partition, fields = ''] = PROGRESS_WRITE.exec(line) ?? [];
      if (partition === undefined) return;
      const [position, processed] = [numberIn(fields, 'position'), numberIn(fields, 'processed')];
      this.commits.push({ server, partition, token, position, processed });
    });
  }
}
