import type { CaptureSummary, TrafficSummary } from '@netverdict/agent/flows';
import { printTable, type TableCell } from '../../output.ts';

function printLine(line: string): void {
  process.stdout.write(`${line}\n`);
}

function printSection(header: string[], rows: TableCell[][]): void {
  if (rows.length === 0) return;
  printLine('');
  printTable(header, rows);
}

function totalsOf({ packets, bytes, broadcast, multicast }: TrafficSummary): string {
  const group = broadcast === null ? '' : `, ${broadcast} broadcast, ${multicast} multicast`;
  return `${packets} packets, ${bytes} bytes${group}`;
}

function printTraffic(traffic: TrafficSummary): void {
  const share = (packets: number): string | null =>
    traffic.packets > 0 ? `${((100 * packets) / traffic.packets).toFixed(1)}%` : null;
  const ifKnown = (count: number): number | null => (traffic.broadcast === null ? null : count);
  printSection(
    ['HOST', 'OWN IP', 'PACKETS', 'SHARE', 'BYTES', 'BROADCAST', 'MULTICAST'],
    traffic.topHosts.map(({ mac, ip, packets, bytes, broadcast, multicast }) => [
      mac ?? ip,
      ip,
      packets,
      share(packets),
      bytes,
      ifKnown(broadcast),
      ifKnown(multicast),
    ]),
  );
  // Without MACs the hosts are the talkers.
  if (traffic.topHosts.some((host) => host.mac)) {
    printSection(
      ['SOURCE IP', 'PACKETS', 'SHARE', 'BYTES'],
      traffic.topTalkers.map(({ ip, packets, bytes }) => [ip, packets, share(packets), bytes]),
    );
  }
  printSection(
    ['SERVICE', 'PACKETS', 'SHARE', 'BYTES'],
    traffic.topServices.map(({ service, packets, bytes }) => [
      service,
      packets,
      share(packets),
      bytes,
    ]),
  );
}

function formatEnd({ ip, port }: { ip: string; port: number | null }): string {
  if (port === null) return ip;
  return ip.includes(':') ? `[${ip}]:${port}` : `${ip}:${port}`;
}

function printExports({ exports, exportedTraffic }: CaptureSummary): void {
  if (exports === undefined || exportedTraffic === undefined) return;
  if (exports.length === 0) {
    printLine('\nThe capture holds no complete NetFlow, IPFIX or sFlow datagram.');
    return;
  }
  printSection(
    ['EXPORT', 'PORT', 'DATAGRAMS', 'FLOWS', 'OTHER', 'NO TEMPLATE', 'PACKETS', 'OCTETS'],
    exports.map((stream) => [
      stream.protocol === 'ipfix' ? 'ipfix' : `${stream.protocol} v${stream.version}`,
      stream.port,
      stream.datagrams,
      stream.flowRecords,
      stream.otherRecords,
      stream.setsWithoutTemplate,
      stream.packets,
      stream.octets,
    ]),
  );
  printLine(`\nExported traffic, scaled by sampling rate: ${totalsOf(exportedTraffic)}`);
  printTraffic(exportedTraffic);
}

export function printCaptureSummary(summary: CaptureSummary): void {
  printLine(totalsOf(summary));
  if (summary.earliestTime) printLine(`from ${summary.earliestTime} to ${summary.latestTime}`);
  if (summary.repeatedFrames > 0) {
    printLine(`Bridge loop: ${summary.repeatedFrames} frames of several senders came round again`);
  }
  for (const { ip, macs } of summary.addressConflicts) {
    printLine(`Address conflict: ${ip} is claimed by ${macs.join(' and ')}`);
  }
  printTraffic(summary);
  printSection(
    ['CONVERSATION', 'PROTOCOL', 'PACKETS', 'BYTES'],
    summary.topConversations.map(({ ends, protocol, packets, bytes }) => [
      ends.map(formatEnd).join(' <-> '),
      protocol,
      packets,
      bytes,
    ]),
  );
  printExports(summary);
}
