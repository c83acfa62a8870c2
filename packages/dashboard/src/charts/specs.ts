import type { RecordedType } from '@netverdict/manager';

/** What a series was measured on. */
export interface Measured {
  type: RecordedType;
  device?: string;
  segment?: string;
  interface?: string;
  name?: string;
}

export interface ChartSpec {
  title: string;
  /** Labels by metric. The metrics of one chart share a unit. */
  metrics: Record<string, string>;
}

/** The charts of each type of resource, the most telling first. */
export const CHARTS: Partial<Record<RecordedType, ChartSpec[]>> = {
  reachability: [
    { title: 'Round trip', metrics: { rttMs: 'Round trip', jitterMs: 'Jitter' } },
    { title: 'Packet loss', metrics: { lossPercent: 'Loss' } },
  ],
  device: [{ title: 'CPU and memory', metrics: { cpuPercent: 'CPU', memoryPercent: 'Memory' } }],
  storage: [{ title: 'Disk', metrics: { usedPercent: 'Used' } }],
  interface: [
    { title: 'Traffic', metrics: { inBps: 'In', outBps: 'Out' } },
    { title: 'Errors', metrics: { inErrorsPps: 'In', outErrorsPps: 'Out' } },
    { title: 'Utilization', metrics: { utilizationPercent: 'Utilization' } },
    { title: 'Discards', metrics: { inDiscardsPps: 'In', outDiscardsPps: 'Out' } },
    { title: 'Packets', metrics: { inPps: 'In', outPps: 'Out' } },
    { title: 'Broadcasts', metrics: { inBroadcastPps: 'In' } },
  ],
  segment: [
    { title: 'Packets', metrics: { pps: 'All', broadcastPps: 'Broadcast' } },
    { title: 'Traffic', metrics: { bps: 'Traffic' } },
    { title: 'Broadcast share', metrics: { broadcastPercent: 'Broadcast' } },
    { title: 'Lost by the capture', metrics: { droppedPercent: 'Lost' } },
    { title: 'Address entropy', metrics: { srcIpEntropy: 'Source', dstIpEntropy: 'Destination' } },
    { title: 'Port entropy', metrics: { srcPortEntropy: 'Source', dstPortEntropy: 'Destination' } },
  ],
};
