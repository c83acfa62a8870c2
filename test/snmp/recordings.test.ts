import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { credentialSchema, identifyDevice, inspectDevice } from '@netverdict/agent';
import { beforeAll, describe, expect, test } from 'vitest';
import { deviceAt, RunningCollector } from '../../packages/agent/src/snmp/testing/run-collector.ts';
import { type PollReport, reportOf } from '../../packages/cli/src/commands/poll/report.ts';
import { eventually, needsPrograms, needsSharedData, runCli, sharedData } from '../kit/index.ts';
import {
  type Recording,
  readRecording,
  recordingFiles,
  startSnmpsim,
  subtree,
} from './recordings.ts';

const IF = '1.3.6.1.2.1.2.2.1';
const IFX = '1.3.6.1.2.1.31.1.1.1';
const DOT3 = '1.3.6.1.2.1.10.7.2.1';
const BRIDGE = '1.3.6.1.2.1.17';

/** Each counter's columns, the preferred one first. */
const COUNTERS = {
  inOctets: [`${IFX}.6`, `${IF}.10`],
  inUnicast: [`${IFX}.7`, `${IF}.11`],
  inMulticast: [`${IFX}.8`, `${IFX}.2`],
  inBroadcast: [`${IFX}.9`, `${IFX}.3`],
  outOctets: [`${IFX}.10`, `${IF}.16`],
  outUnicast: [`${IFX}.11`, `${IF}.17`],
  outMulticast: [`${IFX}.12`, `${IFX}.4`],
  outBroadcast: [`${IFX}.13`, `${IFX}.5`],
  inNonUnicast: [`${IF}.12`],
  inDiscards: [`${IF}.13`],
  inErrors: [`${IF}.14`],
  inUnknownProtocols: [`${IF}.15`],
  outNonUnicast: [`${IF}.18`],
  outDiscards: [`${IF}.19`],
  outErrors: [`${IF}.20`],
  alignmentErrors: [`${DOT3}.2`],
  fcsErrors: [`${DOT3}.3`],
  singleCollisions: [`${DOT3}.4`],
  multipleCollisions: [`${DOT3}.5`],
  lateCollisions: [`${DOT3}.8`],
  excessiveCollisions: [`${DOT3}.9`],
  tooLongFrames: [`${DOT3}.13`],
  symbolErrors: [`${DOT3}.18`],
};

function recordedInterfaces(recording: Recording) {
  const indexes = [...subtree(recording, IF).keys()].map((cell) => Number(cell.split('.')[1]));
  return [...new Set(indexes)]
    .sort((a, b) => a - b)
    .map((index) => {
      const cell = (column: string) =>
        recording.get(`${column}.${index}`)?.replace(/\0+$/, '').trim();
      const first = (columns: string[]) => columns.map(cell).find(Boolean) ?? null;
      const counters = Object.entries(COUNTERS).map(([name, columns]) => [name, first(columns)]);
      const name = first([`${IFX}.1`, `${IF}.2`]) ?? `if${index}`;
      return { index, name, ...Object.fromEntries(counters) };
    });
}

function recordedForwarding(recording: Recording, { interfaces }: PollReport) {
  const entries = (entry: string) =>
    [...subtree(recording, `${entry}.2`)]
      .filter(([index]) => recording.get(`${entry}.3.${index}`) !== '2')
      .map(([index, port]) => {
        const bytes = index.split('.').slice(-6).map(Number);
        const ifIndex = Number(recording.get(`${BRIDGE}.1.4.1.2.${port}`));
        return {
          mac: Buffer.from(bytes).toString('hex').match(/../g)!.join(':'),
          interface: interfaces.find((known) => known.index === ifIndex)?.uniqueName ?? null,
        };
      });
  const byVlan = entries(`${BRIDGE}.7.1.2.2.1`);
  const isNew = ({ mac }: { mac: string }) => byVlan.every((known) => known.mac !== mac);
  return [...byVlan, ...entries(`${BRIDGE}.4.3.1`).filter(isNew)];
}

function expectAsLibreNms(expected: string, { interfaces, neighbors }: PollReport) {
  const { ports, 'discovery-protocols': protocols } = JSON.parse(readFileSync(expected, 'utf8'));
  for (const port of ports.poller.ports ?? ports.discovery.ports) {
    const ours = interfaces.find(({ index }) => index === port.ifIndex);
    expect(ours?.operStatus).toBe(port.ifOperStatus);
    // LibreNMS takes ifHighSpeed, which is in whole megabits.
    expect(Math.abs((ours?.speedBps ?? 0) - (port.ifSpeed ?? 0))).toBeLessThan(1e6);
  }
  const found = neighbors.map((one) => `${one.protocol} ${one.interface}`);
  for (const link of protocols?.discovery.links ?? []) {
    expect(found).toContain(`${link.protocol} ${link.ifName}`);
  }
}

describe.runIf(needsSharedData() && needsPrograms('snmpsimd'))('recordings in snmpsim', () => {
  const files = existsSync(sharedData()) ? recordingFiles() : [];
  const as = (community: string) => credentialSchema.parse({ community });
  const target = { host: '127.0.0.1', port: 0 };

  beforeAll(async () => {
    target.port = await startSnmpsim(files);
    await eventually(async () => (await identifyDevice(target, as('windows-xp'))) !== undefined);
  });

  test.concurrent.for(files.map((file) => [basename(file, '.snmprec'), file] as const))(
    '%s is read exactly',
    async ([name, file]) => {
      const recording = readRecording(file);
      // Only a switch with further VLANs, which the recording lacks, waits a timeout out.
      const patience = { timeoutMs: 3_000, retries: 3 };
      const report = reportOf(await inspectDevice(target, as(name), patience));

      expect(report.interfaces).toMatchObject(recordedInterfaces(recording));
      expect(report.forwarding).toMatchObject(recordedForwarding(recording, report));
      const lldp = subtree(recording, '1.0.8802.1.1.2.1.4.1.1.5');
      const cdp = subtree(recording, '1.3.6.1.4.1.9.9.23.1.2.1.1.6');
      expect(report.neighbors.length).toBe(lldp.size + cdp.size);
      expect(report.neighbors.filter((one) => one.interface === null)).toEqual([]);
      expect(report.incomplete.filter((table) => table !== 'forwarding')).toEqual([]);
      expect(report.quirks).toEqual([]);
      const expected = sharedData('snmp', 'librenms', 'expected', `${name}.json`);
      if (existsSync(expected)) expectAsLibreNms(expected, report);
    },
  );

  test('the command prints one as JSON', async () => {
    const args = ['poll', `127.0.0.1:${target.port}`, '--community', 'windows-xp', '--json'];
    const { code, stdout } = await runCli(args);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      sysName: expect.any(String),
      interfaces: [
        { index: 1, speedBps: 1e7, operStatus: 'up', inOctets: expect.any(String) },
        {},
        {},
      ],
      neighbors: [],
      forwarding: [],
    });
  });

  test.each([
    ['hpe-procurve-516733-b21', 'rmon-segment', 24],
    ['windows-xp', 'storage', 2],
  ])('the collector finds on %s the table %s', async (community, name, rows) => {
    const running = new RunningCollector({
      devices: [deviceAt('recorded', target)],
      credentials: { main: { community } },
      intervalMs: 500,
    });
    const { tables } = await running.nextPoll((poll) => poll.tables.some((t) => t.name === name));
    expect(tables.find((table) => table.name === name)?.rows).toHaveLength(rows);
  });
});
