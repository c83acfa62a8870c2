import { type Datagram, FlowRecord, type RecordSink } from './flow-record.ts';
import { decodeNetflowV5 } from './netflow-v5.ts';
import { decodeSflow } from './sflow.ts';
import { TemplateDecoder } from './template-decoder.ts';

/** Reads NetFlow v5 and v9, IPFIX and sFlow v5, which their first bytes tell apart. */
export class ExportDecoder {
  private readonly record = new FlowRecord();
  private readonly sink: RecordSink;
  private readonly templated: TemplateDecoder;

  constructor(sink: RecordSink) {
    this.sink = sink;
    this.templated = new TemplateDecoder(this.record, sink);
  }

  /** Undefined, with no record given, for what is malformed or no flow export at all. */
  decode(view: DataView, exporter: string): Datagram | undefined {
    if (view.byteLength < 4) return undefined;
    if (view.getUint32(0) === 5) return decodeSflow(view, this.record, this.sink);
    const version = view.getUint16(0);
    if (version === 5) return decodeNetflowV5(view, this.record, this.sink);
    return version === 9 || version === 10 ? this.templated.decode(view, exporter) : undefined;
  }
}

/** The traffic that a record stands for. Event records, such as those of NAT, stand for none. */
export function scaled(
  record: FlowRecord,
  defaultRate: number,
): { packets: number; bytes: number } {
  const rate = record.samplingRate ?? defaultRate;
  const packets = Math.round((record.packets ?? 0) * rate);
  const bytes = Math.round((record.bytes ?? 0) * rate);
  // Some exporters fill a counter that they lack with ones.
  const isBelievable = Number.isSafeInteger(packets) && Number.isSafeInteger(bytes);
  return isBelievable ? { packets, bytes } : { packets: 0, bytes: 0 };
}
