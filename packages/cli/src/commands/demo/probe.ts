import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type Lab, PROBE } from '@netverdict/lab';
import type { PrivateServer } from '../../servers/private-server.ts';

const MAIN = fileURLToPath(new URL('../../main.js', import.meta.url));

export interface ProbeOptions {
  lab: Lab;
  nats: PrivateServer;
  configFile: string;
  dataDir: string;
}

export interface Probe {
  stop(): Promise<void>;
}

/** Runs `netverdict agent` inside the lab, so that nothing probes from this machine's network. */
export async function startProbe({ lab, nats, configFile, dataDir }: ProbeOptions): Promise<Probe> {
  await lab.offerToNode(PROBE, nats.port);
  const agent = [process.execPath, MAIN, 'agent', '-c', configFile, '--data', dataDir];
  const child = spawn('setpriv', ['--pdeathsig', 'KILL', ...lab.command(PROBE, agent, dataDir)], {
    detached: true,
    env: { ...process.env, NETVERDICT_NATS: nats.url },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const ended = new Promise<void>((resolve) => {
    child.once('error', () => resolve()).once('exit', () => resolve());
  });
  return {
    stop(): Promise<void> {
      child.kill();
      return ended;
    },
  };
}
