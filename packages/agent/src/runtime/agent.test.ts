import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodeObservation, FORMAT_VERSION, packJson } from '@netverdict/proto';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { createPingCollector } from '../icmp/ping-collector.ts';
import { FakeNetwork } from '../icmp/testing/fake-network.ts';
import { createSnmpCollector } from '../snmp/collector.ts';
import { credentialsSchema } from '../snmp/credentials-schema.ts';
import { FakeAgent, switchMib } from '../snmp/testing/fake-agent.ts';
import { deviceAt, until } from '../snmp/testing/run-collector.ts';
import { startAgent } from './agent.ts';

/** Runs an agent on a bus that hands out these devices, and gives what it publishes. */
function watch(devices, network: FakeNetwork) {
  const assignment = {
    formatVersion: FORMAT_VERSION,
    agent: { name: 'probe', site: 'hq', capture: [], flowExport: [] },
    intervals: { pingMs: 200, snmpMs: 200, flowsMs: 200 },
    collectors: { snmp: { timeout: 400, retries: 3 } },
    devices,
  };
  const published = [];
  const bus = {
    connected: true,
    request: async () => packJson({ digest: 'one', nowMs: Date.now(), assignment }),
    append: async (_, payload) => published.push(decodeObservation(payload)),
    subscribe: () => ({ unsubscribe() {} }),
    publish() {},
    close: async () => {},
  };
  function now() {
    network.nowMs = performance.now();
    return network.nowMs;
  }
  const dataDir = mkdtempSync(join(tmpdir(), 'netverdict-agent-'));
  const agent = startAgent({
    name: 'probe',
    dataDir,
    log: pino({ level: 'silent' }),
    connect: async () => bus,
    collectors: [
      createPingCollector({ openSocket: network.open, now, ownSubnets: () => ['127.0.0.1/8'] }),
      createSnmpCollector(credentialsSchema.parse({ main: { community: 'public' } })),
    ],
  });
  onTestFinished(async () => {
    await agent.stop();
    rmSync(dataDir, { recursive: true });
  });
  return published;
}

test('a device that is silent to one protocol is still asked in both, and each is reported', async () => {
  const noPing = await FakeAgent.start(switchMib(1), undefined, '127.0.0.2');
  const noSnmp = await FakeAgent.start(switchMib(1), () => undefined, '127.0.0.3');
  const published = watch(
    [deviceAt('no-ping', noPing.target), deviceAt('no-snmp', noSnmp.target)],
    new FakeNetwork(({ ip }) => (ip === noSnmp.target.host ? { rttMs: 0 } : undefined)),
  );
  const outcomes = () =>
    published.flatMap(({ ping, snmp }) => {
      if (snmp) return `${snmp.device} snmp ${snmp.status}`;
      const silence = (row: number) => (ping.sent[row] > 0 ? 'lost' : 'unknown');
      const word = (row: number) => (ping.received[row] ? 'answered' : silence(row));
      return ping?.devices.map((device, row) => `${device} ping ${word(row)}`) ?? [];
    });
  const expected = [
    'no-ping ping lost',
    'no-ping snmp ok',
    'no-snmp ping answered',
    'no-snmp snmp timeout',
  ];
  // The second round starts when both failures are known.
  for (let round = 0; round < 2; round++) {
    await until(() => expected.every((outcome) => outcomes().includes(outcome)));
    expect([...new Set(outcomes())].sort()).toEqual(expected);
    published.length = 0;
  }
});
