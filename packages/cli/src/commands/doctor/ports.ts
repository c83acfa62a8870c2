import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';
import type { AgentSpec, ListenAddress } from '@netverdict/proto';
import { type Finding, messageOf, ok, problem } from './finding.ts';

export interface PortUse extends ListenAddress {
  check: string;
  protocol: 'tcp' | 'udp';
  /** Where the operator chooses another. */
  setting: string;
}

export function portsOf({ name, traps, flowExport }: AgentSpec): PortUse[] {
  const use = (check: string, key: string, address: ListenAddress): PortUse => ({
    ...address,
    check,
    protocol: 'udp',
    setting: `"${key}" of agent ${name}`,
  });
  const flows = flowExport.map(({ listen }) => use('flow port', 'flowExport', listen));
  return traps ? [use('trap port', 'traps', traps), ...flows] : flows;
}

async function bindAndRelease({ protocol, host, port }: PortUse): Promise<void> {
  const socket =
    protocol === 'tcp'
      ? createServer().listen(port, host)
      : createSocket(isIPv6(host) ? 'udp6' : 'udp4').bind(port, host);
  try {
    await once(socket, 'listening');
  } finally {
    socket.close();
  }
}

export async function checkPort(use: PortUse): Promise<Finding> {
  const { check, protocol, host, port, setting } = use;
  const name = `${protocol} ${isIPv6(host) ? `[${host}]` : host}:${port}`;
  try {
    await bindAndRelease(use);
    return ok(check, `${name} is free`);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') {
      const find = `sudo ss -lnp --${protocol} sport = :${port}`;
      const cure = `stop what "${find}" shows, or change ${setting}`;
      const mend = `unless that is Netverdict itself, ${cure}`;
      return problem(check, `${name} is in use`, mend);
    }
    if (code === 'EACCES') {
      const mend = `grant CAP_NET_BIND_SERVICE, or give ${setting} a port above 1023`;
      return problem(check, `this user may not listen on ${name}`, mend);
    }
    const mend = `give ${setting} an address of this machine`;
    return problem(check, `cannot listen on ${name}: ${messageOf(error)}`, mend);
  }
}
