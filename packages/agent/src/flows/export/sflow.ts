import { copyIpv4, copyIpv6 } from '../packet/addresses.ts';
import { decodeFrame } from '../packet/link-layer.ts';
import { LINK } from '../packet/link-types.ts';
import { KEY } from '../packet/packet.ts';
import type { Datagram, FlowRecord, RecordSink } from './flow-record.ts';

const AGENT_ADDRESS_BYTES = [0, 4, 16];
/** Where the sampling rate and the number of records lie, in flow and expanded flow samples. */
const FLOW_SAMPLES: ReadonlyMap<number, { rateAt: number; countAt: number }> = new Map([
  [1, { rateAt: 8, countAt: 28 }],
  [3, { rateAt: 12, countAt: 40 }],
]);
const RECORD = { header: 1, ethernet: 2, ipv4: 3, ipv6: 4 } as const;
const HEADER_LINKS: Record<number, number> = { 1: LINK.ethernet, 11: LINK.ipv4, 12: LINK.ipv6 };

/** sFlow nests samples and records alike: a format, a length, and that many bytes. */
interface Item {
  format: number;
  at: number;
  end: number;
}

/** The items that follow their count, or undefined if they run past `end`. */
function itemsAfter(view: DataView, countAt: number, end: number): Item[] | undefined {
  if (countAt + 4 > end) return undefined;
  const items: Item[] = [];
  let at = countAt + 4;
  for (let left = view.getUint32(countAt); left > 0; left--) {
    if (at + 8 > end) return undefined;
    const itemEnd = at + 8 + view.getUint32(at + 4);
    if (itemEnd > end) return undefined;
    items.push({ format: view.getUint32(at), at: at + 8, end: itemEnd });
    at = itemEnd;
  }
  return items;
}

/** sFlow version 5. Undefined, with no record given, if the datagram is malformed. */
export function decodeSflow(
  view: DataView,
  record: FlowRecord,
  sink: RecordSink,
): Datagram | undefined {
  const addressBytes = view.byteLength < 8 ? undefined : AGENT_ADDRESS_BYTES[view.getUint32(4)];
  if (addressBytes === undefined) return undefined;
  const subAgentAt = 8 + addressBytes;
  const samples = itemsAfter(view, subAgentAt + 12, view.byteLength);
  if (samples === undefined) return undefined;

  let flowRecords = 0;
  for (const sample of samples) {
    if (!readFlowSample(view, sample, record)) continue;
    flowRecords++;
    sink(record);
  }
  return {
    protocol: 'sflow',
    version: 5,
    domain: view.getUint32(subAgentAt),
    sequence: view.getUint32(subAgentAt + 4),
    sequenceStep: 1,
    flowRecords,
    otherRecords: samples.length - flowRecords,
    setsWithoutTemplate: 0,
  };
}

function readFlowSample(view: DataView, sample: Item, record: FlowRecord): boolean {
  const layout = FLOW_SAMPLES.get(sample.format);
  const items = layout && itemsAfter(view, sample.at + layout.countAt, sample.end);
  if (!layout || !items) return false;
  record.reset();
  record.packet.seal();
  record.packets = 1;
  record.samplingRate = view.getUint32(sample.at + layout.rateAt) || undefined;
  // Several records may describe the one packet. The raw header says most.
  const find = (format: number, minBytes: number): Item | undefined =>
    items.find((item) => item.format === format && item.end - item.at >= minBytes);
  const header = find(RECORD.header, 16);
  const ip = find(RECORD.ipv4, 24) ?? find(RECORD.ipv6, 48);
  const ethernet = find(RECORD.ethernet, 4);
  if (header) readHeader(view, header, record);
  else if (ip) readIpFields(view, ip, record);
  else if (ethernet) record.bytes = view.getUint32(ethernet.at);
  return true;
}

function readHeader(view: DataView, { at, end }: Item, record: FlowRecord): void {
  const linkType = HEADER_LINKS[view.getUint32(at)] ?? -1;
  const headerEnd = Math.min(end, at + 16 + view.getUint32(at + 12));
  record.bytes = view.getUint32(at + 4);
  decodeFrame(record.packet, linkType, view, at + 16, headerEnd);
}

function readIpFields(view: DataView, { format, at }: Item, record: FlowRecord): void {
  const copy = format === RECORD.ipv4 ? copyIpv4 : copyIpv6;
  const addressBytes = format === RECORD.ipv4 ? 4 : 16;
  const portsAt = at + 8 + 2 * addressBytes;
  record.bytes = view.getUint32(at);
  copy(view, at + 8, record.packet.key, KEY.source);
  copy(view, at + 8 + addressBytes, record.packet.key, KEY.destination);
  record.describeIp(view.getUint32(at + 4), view.getUint32(portsAt), view.getUint32(portsAt + 4));
}
