import { type CounterOptions, FlowCounter } from '../count/flow-counter.ts';
import type { WindowReport } from '../count/traffic.ts';
import { ExportDecoder, scaled } from './export-decoder.ts';
import type { Datagram, FlowRecord } from './flow-record.ts';
import { SequenceWatch } from './sequence-watch.ts';

const MAX_LONG_FLOWS = 50_000;
const MAX_SPREAD_MS = 30 * 60_000;
/** An exporter that is heard from but sends no flows for this long sees no traffic. */
const QUIET_MS = 30_000;
/** After this much silence, the next records are not taken to cover it. */
const MAX_WINDOW_MS = 2 * 60_000;

export interface ExportWindowOptions extends CounterOptions {
  windowMs: number;
  defaultSamplingRate: number;
}

/** A flow that is being spread over several windows. */
interface LongFlow {
  key: Int32Array;
  packets: number;
  bytes: number;
  windows: number;
  windowsCounted: number;
}

/**
 * Turns exported flows into windows. Exporters report late and in bursts, which would look like
 * spikes. So a long flow is spread over as many coming windows as it lasted, and a window in which
 * nothing arrives stays open.
 */
export class ExportWindows {
  private readonly options: ExportWindowOptions;
  private readonly counter: FlowCounter;
  private readonly decoder = new ExportDecoder((record) => this.addRecord(record));
  private readonly sequences = new SequenceWatch();
  private longFlows: LongFlow[] = [];
  private source: WindowReport['source'] = 'netflow';
  private openMs = 0;
  private hasTraffic = false;
  private wasHeard = false;
  private dropped = 0;
  private datagramPackets = 0;

  constructor(options: ExportWindowOptions) {
    this.options = options;
    this.counter = new FlowCounter(options);
  }

  /** Undefined for a datagram that is malformed or no flow export. */
  receive(view: DataView, exporter: string): Datagram | undefined {
    this.datagramPackets = 0;
    const datagram = this.decoder.decode(view, exporter);
    if (datagram === undefined) return undefined;
    this.source = datagram.protocol === 'sflow' ? 'sflow' : 'netflow';
    // Flows that cannot be read are no sign of a quiet network.
    this.wasHeard = datagram.setsWithoutTemplate === 0;
    this.dropped += this.sequences.lostBefore(datagram, exporter) * this.datagramPackets;
    return datagram;
  }

  /** To be called about every `windowMs`, with the time that has passed. */
  tick(nowMs: number, elapsedMs: number): WindowReport | undefined {
    this.openMs += elapsedMs;
    this.countLongFlows();
    if (!this.hasTraffic && !(this.wasHeard && this.openMs >= QUIET_MS)) {
      if (this.openMs >= MAX_WINDOW_MS) this.openMs = 0;
      return undefined;
    }
    const { source, dropped, openMs: durationMs } = this;
    this.openMs = 0;
    this.dropped = 0;
    this.hasTraffic = false;
    this.wasHeard = false;
    return { source, endMs: nowMs, durationMs, dropped, counts: this.counter.closeWindow(nowMs) };
  }

  private addRecord(record: FlowRecord): void {
    const { packets, bytes } = scaled(record, this.options.defaultSamplingRate);
    const { key } = record.packet;
    const windows = Math.round(Math.min(record.durationMs, MAX_SPREAD_MS) / this.options.windowMs);
    this.datagramPackets += packets;
    if (windows > 1 && packets > 1 && this.longFlows.length < MAX_LONG_FLOWS) {
      this.longFlows.push({ key: key.slice(), packets, bytes, windows, windowsCounted: 0 });
    } else {
      this.count(key, packets, bytes);
    }
  }

  private countLongFlows(): void {
    for (const flow of this.longFlows) {
      const packetsAfter = (windows: number): number =>
        Math.ceil(flow.packets * (windows / flow.windows));
      const bytesOf = (packets: number): number =>
        Math.round(flow.bytes * (packets / flow.packets));
      const before = packetsAfter(flow.windowsCounted);
      const after = packetsAfter(++flow.windowsCounted);
      this.count(flow.key, after - before, bytesOf(after) - bytesOf(before));
    }
    this.longFlows = this.longFlows.filter((flow) => flow.windowsCounted < flow.windows);
  }

  private count(key: Int32Array, packets: number, bytes: number): void {
    if (packets === 0 && bytes === 0) return;
    this.counter.add(key, packets, bytes);
    this.hasTraffic = true;
  }
}
