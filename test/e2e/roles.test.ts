import { link, productConfig } from '@netverdict/lab';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import {
  CLI,
  eventually,
  freePort,
  needsLab,
  openLab,
  startCli,
  startNats,
  startProcess,
  startRedis,
  tempDir,
  tempFile,
} from '../kit/index.ts';

test.runIf(needsLab())('an agent and a manager, each alone, reach a verdict', async () => {
  const lab = await openLab({
    nodes: ['probe', 'printer'].map((name) => ({ name, role: 'host' })),
    links: [link('probe:eth0 10.77.0.10/24', 'printer:eth0 10.77.0.50/24')],
  });
  await lab.faults.on({ kind: 'node-down', node: 'printer' });
  const [nats, redis] = await Promise.all([startNats(), startRedis()]);
  await lab.offerToNode('probe', nats.port);

  // The agent comes first: it has to wait for a manager to tell it what to watch.
  const agentArgs = ['agent', '--name', 'probe', '--nats', nats.url, '--data', tempDir()];
  const agent = startProcess(lab.command('probe', [...CLI, ...agentArgs], tempDir()));
  const file = tempFile('netverdict.yaml', stringify(productConfig(lab, { capture: null })));
  const servers = ['--nats', nats.url, '--redis', redis.url];
  const listen = `127.0.0.1:${await freePort()}`;
  const manager = startCli(['manager', '-c', file, ...servers, '--listen', listen]);

  await eventually(async () => {
    const reply = await fetch(`http://${listen}/api/v1/incidents?state=open`);
    const cause = { kind: 'node-down', device: 'printer' };
    expect(await reply.json()).toMatchObject({ incidents: [{ cause }] });
  });
  expect((await agent.stop()).code).toBe(0);
  expect((await manager.stop()).code).toBe(0);
});
