import { createSocket, type Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import { SnmpError } from './errors.ts';

export const SNMP_PORT = 161;

export interface SnmpTarget {
  /** An IP address or a host name. */
  host: string;
  port?: number | undefined;
}

async function resolve(host: string): Promise<string> {
  if (isIP(host) !== 0) return host;
  try {
    const found = await lookup(host, { all: true });
    // Many agents listen on IPv4 alone.
    return (found.find(({ family }) => family === 4) ?? found[0])?.address ?? host;
  } catch (error) {
    throw new SnmpError('local-error', `cannot resolve ${host} (${errorCode(error)})`);
  }
}

function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? (error as Error).message;
}

/**
 * A UDP socket for one device. It is not connected, because a request to a virtual address may be
 * answered from another one.
 */
export class DeviceSocket {
  readonly #socket: Socket;
  readonly #address: string;
  readonly #port: number;

  private constructor(address: string, port: number) {
    const family = isIP(address);
    this.#address = address;
    this.#port = port;
    this.#socket = createSocket({
      type: family === 6 ? 'udp6' : 'udp4',
      lookup: (host, _options, found) => found(null, host, family),
    });
  }

  static async open(
    target: SnmpTarget,
    onMessage: (bytes: Buffer) => void,
    onError: (error: SnmpError) => void,
  ): Promise<DeviceSocket> {
    const opened = new DeviceSocket(await resolve(target.host), target.port ?? SNMP_PORT);
    opened.#socket.on('message', onMessage);
    opened.#socket.on('error', (error) => {
      onError(new SnmpError('local-error', `cannot send to ${target.host} (${errorCode(error)})`));
    });
    return opened;
  }

  send(bytes: Buffer): void {
    this.#socket.send(bytes, this.#port, this.#address, (error) => {
      if (error) this.#socket.emit('error', error);
    });
  }

  close(): void {
    this.#socket.close();
  }
}
