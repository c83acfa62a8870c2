import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ListenAddress } from '@netverdict/proto';
import { TrapHandler, type TrapSettings } from './handler.ts';

const RETRY_MS = 10_000;
const REPORT_MS = 10_000;
const RESOLVE_MS = 300_000;
const ADVICE: Record<string, string> = {
  EACCES: 'grant CAP_NET_BIND_SERVICE or use a port above 1023',
  EADDRINUSE: 'another program has the port',
  EADDRNOTAVAIL: 'this machine does not have that address',
};

/** Resolves when the run ends, and rejects when the socket fails. */
async function serve(
  { host, port }: ListenAddress,
  handler: TrapHandler,
  signal: AbortSignal,
  onListening: () => void,
): Promise<void> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  socket.on('message', (bytes, from) => {
    const reply = handler.handle(bytes, from.address);
    // A sender whose acknowledgement is lost tries again.
    if (reply && from.port > 0) socket.send(reply, from.port, from.address, () => {});
  });
  socket.bind(port, host, onListening);
  try {
    await once(socket, 'close', { signal });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    socket.close();
  }
}

/** Receives traps and informs until the run ends. Polling does not depend on it. */
export async function listenForTraps(settings: TrapSettings): Promise<void> {
  const { context, options, credentials, senders, problems } = settings;
  const { assignment, signal, log } = context;
  const listen = assignment.agent.traps;
  if (!listen) return;
  for (const name of options.trapCredentials) {
    const isMissing = !Object.hasOwn(credentials, name);
    problems.set(`credential ${name} is not defined on this agent`, 'traps', isMissing);
  }
  const handler = new TrapHandler(settings);
  const resolve = (): void => void senders.resolve(assignment.devices);
  const report = (): void => {
    if (handler.dropped.size > 0) log.warn(Object.fromEntries(handler.dropped), 'dropped traps');
    handler.dropped.clear();
  };
  resolve();
  const timers = [setInterval(resolve, RESOLVE_MS), setInterval(report, REPORT_MS)];
  const problem = `cannot receive traps on ${listen.host} port ${listen.port}`;
  let cause = '';
  while (!signal.aborted) {
    try {
      await serve(listen, handler, signal, () => {
        problems.set(problem, cause, false);
        log.info({ ...listen, engineId: handler.engineId }, 'receiving traps');
      });
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      cause ||= ADVICE[code] ?? message;
      problems.set(problem, cause, true);
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
  }
  for (const timer of timers) clearInterval(timer);
  handler.stop();
  report();
}
