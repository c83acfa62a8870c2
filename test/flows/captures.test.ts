import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { summarizeCapture } from '@netverdict/agent';
import { describe, expect, it } from 'vitest';
import {
  mac,
  pcapFile,
  udpFrame,
  withVlan,
} from '../../packages/agent/src/flows/testing/frames.ts';
import { needsSharedData, runCli, sharedData, tempFile } from '../kit/index.ts';

const OPTIONS = { top: 10, maxRows: 10_000 };
const capture = (name: string) => sharedData('pcap', name);
const numberOrNull = (cell: string) => (cell === 'NA' ? null : Number(cell));
const isoTime = (seconds: string) =>
  new Date(Number(seconds.replace('.', '').slice(0, -6))).toJSON();

function expectedRows(name: string) {
  const lines = readFileSync(capture(name), 'utf8').trim().split('\n');
  const [header, ...rows] = lines.map((line) => line.split('\t'));
  expect(rows.length).toBeGreaterThan(0);
  return rows.map((row) => Object.fromEntries(header.map((key, index) => [key, row[index]])));
}

describe.runIf(needsSharedData())('public captures', () => {
  it('gives the totals that TShark gives for every capture', async () => {
    for (const row of expectedRows('expected.tsv')) {
      expect(await summarizeCapture([capture(row.file)], OPTIONS), row.file).toMatchObject({
        packets: Number(row.packets),
        bytes: Number(row.wire_bytes),
        capturedBytes: Number(row.captured_bytes),
        broadcast: numberOrNull(row.broadcast),
        multicast: numberOrNull(row.multicast),
        earliestTime: isoTime(row.earliest_time),
        latestTime: isoTime(row.latest_time),
        repeatedFrames: 0,
        addressConflicts: [],
      });
    }
  });

  it('reads the flow exports that TShark reads', async () => {
    for (const row of expectedRows('expected-flows.tsv')) {
      const files = row.files.split('+').map(capture);
      const { exports } = await summarizeCapture(files, { ...OPTIONS, exports: true });
      expect(exports, row.files).toMatchObject([
        {
          port: Number(row.udp_port),
          version: Number(row.version),
          flowRecords: Number(row.flow_records),
          otherRecords: Number(row.other_records),
          packets: numberOrNull(row.packets),
          octets: numberOrNull(row.octets),
          setsWithoutTemplate: Number(row.sets_without_template),
        },
      ]);
    }
  });

  it.each([
    ['mpls.pcap', 'icmp', 10],
    ['qinq-8021q-tunnel.pcap', 'icmp', 20],
    ['vxlan.pcap', 'vxlan', 127],
    ['stp-topology-change.pcapng', 'stp', 5],
    ['lldp-cdp.pcap', 'cdp', 4],
    ['nanosecond.pcap', 'dhcp', 4],
    ['big-endian-netlink.pcap', 'undecoded', 13],
  ])('finds in %s the service %s', async (file, service, packets) => {
    const { topServices } = await summarizeCapture([capture(file)], OPTIONS);
    expect(topServices).toContainEqual(expect.objectContaining({ service, packets }));
  });

  it('names the sender of an ARP storm on the command line', async () => {
    const json = await runCli(['flows', capture('arp-storm.pcap'), '--json']);
    expect(JSON.parse(json.stdout)).toMatchObject({
      packets: 622,
      bytes: 37_320,
      broadcast: 622,
      multicast: 0,
      topHosts: [{ mac: '00:07:0d:af:f4:54', ip: '24.166.172.1', broadcast: 622 }],
      topServices: [{ service: 'arp', packets: 622 }],
    });
    const table = await runCli(['flows', capture('arp-storm.pcap')]);
    expect(table.stdout).toMatch(/00:07:0d:af:f4:54 +24\.166\.172\.1 +622 +100\.0%/);
  });

  it('shows sFlow samples on the command line', async () => {
    const { stdout } = await runCli(['flows', capture('sflow-flow-samples.pcap'), '--exports']);
    expect(stdout).toMatch(/sflow v5 +6343 +1 +5 /);
    expect(stdout).toContain('scaled by sampling rate: 5120 packets');
  });

  it('reads gzip, and gives what a cut-off file holds with a warning', async () => {
    const zipped = gzipSync(readFileSync(capture('ethernet-mixed.pcap')));
    const whole = await summarizeCapture([tempFile('whole.gz', zipped)], OPTIONS);
    expect(whole).toMatchObject({ packets: 4_709, warnings: [] });

    const cut = await runCli(['flows', tempFile('cut.gz', zipped.subarray(0, 500_000)), '--json']);
    expect(cut.stderr).toMatch(/cut\.gz: cut off in the record at byte \d+/);
    expect(JSON.parse(cut.stdout).packets).toBeGreaterThan(500);
  });
});

it('refuses what is no capture, by name and with exit code 2', async () => {
  const outcome = await runCli(['flows', tempFile('notes.txt', 'hello there'), '--json']);
  expect(outcome).toMatchObject({ code: 2, stdout: '' });
  expect(outcome.stderr).toMatch(/^netverdict: .*notes\.txt: not a pcap or pcapng file .*\n$/);
  await expect(summarizeCapture(['absent.pcap'], OPTIONS)).rejects.toThrow('no such file');
  await expect(summarizeCapture(['.'], OPTIONS)).rejects.toThrow('is a folder');
  await expect(summarizeCapture([tempFile('x', '')], OPTIONS)).rejects.toThrow('is empty');
});

it('counts both directions as one conversation when a mirror tags only one', async () => {
  const request = udpFrame(mac(1), mac(2), { toPort: 53 });
  const reply = udpFrame(mac(2), mac(1), {
    from: '192.0.2.2',
    to: '192.0.2.1',
    fromPort: 53,
    toPort: 40_000,
  });
  const input = pcapFile([request, withVlan(reply, 10), withVlan(withVlan(reply, 10), 20)]);
  const { stdout } = await runCli(['flows', '-', '--json'], { input });
  const ends = [
    { ip: '192.0.2.1', port: 40_000 },
    { ip: '192.0.2.2', port: 53 },
  ];
  expect(JSON.parse(stdout).topConversations).toEqual([
    { protocol: 'udp', ends, packets: 3, bytes: 192 },
  ]);
});
