import { createSocket, type Socket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import type { ListenAddress } from '@netverdict/proto';
import type { Logger } from 'pino';
import { viewOf } from '../../bytes.ts';
import type { WindowReport } from '../count/traffic.ts';
import { type ExportWindowOptions, ExportWindows } from './export-windows.ts';

/** Exporters send in bursts. The kernel caps this at net.core.rmem_max. */
const RECEIVE_BUFFER_BYTES = 8 << 20;
const WARNING_GAP_MS = 60_000;

const REMEDIES: Record<string, string> = {
  EADDRINUSE: 'another program has that port; stop it or choose another port',
  EADDRNOTAVAIL: 'this machine has no such address',
  EACCES: 'a port below 1024 needs CAP_NET_BIND_SERVICE',
};

export interface ListenerJob extends ExportWindowOptions {
  /** All that receive for one segment. */
  addresses: ListenAddress[];
  log: Logger;
  /** Called once every port is open. */
  onListening(): void;
}

/** Receives flow exports until `signal` aborts or a socket fails, and resolves with the reason. */
export async function runExportListener(
  job: ListenerJob,
  signal: AbortSignal,
  onReport: (report: WindowReport) => void,
): Promise<string> {
  const windows = new ExportWindows(job);
  const warn = rarely(job.log);
  const { promise: ended, resolve: end } = deferred();
  let unopened = job.addresses.length;
  const sockets = job.addresses.map(({ host, port }): Socket => {
    const type = isIPv6(host) ? 'udp6' : 'udp4';
    const socket = createSocket({ type, recvBufferSize: RECEIVE_BUFFER_BYTES });
    socket.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      end(`cannot receive flows on ${host} port ${port}: ${REMEDIES[code ?? ''] ?? message}`),
    );
    socket.on('message', (bytes, { address }) => {
      const datagram = windows.receive(viewOf(bytes), address);
      if (datagram === undefined)
        warn(address, 'ignored what is not NetFlow v5, v9, IPFIX or sFlow');
      else if (datagram.setsWithoutTemplate > 0) warn(address, 'flows came before their template');
    });
    return socket.bind(port, host, () => {
      if (--unopened === 0) job.onListening();
    });
  });

  let lastTickMs = performance.now();
  const timer = setInterval(() => {
    const elapsedMs = performance.now() - lastTickMs;
    lastTickMs += elapsedMs;
    const report = windows.tick(Date.now(), elapsedMs);
    if (report) onReport(report);
  }, job.windowMs);
  const stop = (): void => end('stopped');
  signal.addEventListener('abort', stop);

  const reason = await ended;
  signal.removeEventListener('abort', stop);
  clearInterval(timer);
  await Promise.all(sockets.map((socket) => new Promise<void>((done) => socket.close(done))));
  return reason;
}

function deferred(): { promise: Promise<string>; resolve: (value: string) => void } {
  let resolve: (value: string) => void = () => undefined;
  const promise = new Promise<string>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

/** Logs each kind of warning at most once a minute, with how often it applied. */
function rarely(log: Logger): (exporter: string, message: string) => void {
  const kinds = new Map<string, { datagrams: number; nextMs: number }>();
  return (exporter, message) => {
    const kind = kinds.get(message) ?? { datagrams: 0, nextMs: 0 };
    kinds.set(message, kind);
    kind.datagrams++;
    if (performance.now() < kind.nextMs) return;
    log.warn({ exporter, datagrams: kind.datagrams }, message);
    kinds.set(message, { datagrams: 0, nextMs: performance.now() + WARNING_GAP_MS });
  };
}
