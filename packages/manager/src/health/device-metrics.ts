import type { Device } from '@netverdict/proto';
import { Gauge, type Registry } from 'prom-client';
import { DEVICES_AT_ONCE, readDeviceValues } from '../devices/device-rows.ts';
import { inBatches } from '../devices/in-batches.ts';
import { HistoryReader, type HistorySource, type Latest } from '../history/reader.ts';

/** Prometheus wants base units, so some values are divided. */
type Exported = [metric: string, name: string, divisor?: number];

const EXPORTED = {
  ping: [
    ['reachable', 'reachable'],
    ['rttMs', 'round_trip_seconds', 1_000],
    ['lossPercent', 'loss_ratio', 100],
  ],
  device: [
    ['cpuPercent', 'cpu_ratio', 100],
    ['memoryPercent', 'memory_ratio', 100],
    ['uptimeSeconds', 'uptime_seconds'],
  ],
  storage: [['usedPercent', 'used_ratio', 100]],
  interface: [
    ['operStatus', 'oper_status'],
    ['speedBps', 'speed_bits_per_second'],
    ['inBps', 'in_bits_per_second'],
    ['outBps', 'out_bits_per_second'],
    ['inErrorsPps', 'in_errors_per_second'],
    ['outDiscardsPps', 'out_discards_per_second'],
  ],
} satisfies Record<string, Exported[]>;

/** The latest values of all devices. Stale and unknown ones are left out. */
export async function addDeviceMetrics(registry: Registry, source: HistorySource): Promise<void> {
  const reader = new HistoryReader(source);

  function add(kind: keyof typeof EXPORTED, labels: object, values: Latest['values']): void {
    for (const [metric, suffix, divisor = 1] of EXPORTED[kind] as Exported[]) {
      const value = values[metric];
      if (value === undefined) continue;
      const name = `netverdict_${kind}_${suffix}`;
      const help = `From the latest ${metric}`;
      const gauge =
        (registry.getSingleMetric(name) as Gauge | undefined) ??
        new Gauge({ name, help, labelNames: Object.keys(labels), registers: [registry] });
      gauge.set({ ...labels }, value / divisor);
    }
  }

  async function addDevice(device: Device): Promise<void> {
    const labels = { site: device.site, device: device.name };
    const { pings, own, disks } = await readDeviceValues(reader, device);
    add('device', labels, own);
    for (const { name, values } of pings) add('ping', { ...labels, agent: name }, values);
    for (const { name, values } of disks) add('storage', { ...labels, mount: name }, values);
    for (const port of await reader.latest({ type: 'interface', device: device.name })) {
      add('interface', { ...labels, interface: port.interface }, port.values);
    }
  }

  await inBatches([...source.catalog.devices.values()], DEVICES_AT_ONCE, addDevice);
}
