import { copyIpv4 } from '../packet/addresses.ts';
import { KEY } from '../packet/packet.ts';
import type { Datagram, FlowRecord, RecordSink } from './flow-record.ts';

const HEADER_BYTES = 24;
const RECORD_BYTES = 48;
const SAMPLING_INTERVAL_MASK = 0x3fff;

/** Undefined, with no record given, if the datagram is malformed. */
export function decodeNetflowV5(
  view: DataView,
  record: FlowRecord,
  sink: RecordSink,
): Datagram | undefined {
  if (view.byteLength < HEADER_BYTES) return undefined;
  const count = view.getUint16(2);
  const end = HEADER_BYTES + count * RECORD_BYTES;
  if (end > view.byteLength) return undefined;
  for (let at = HEADER_BYTES; at < end; at += RECORD_BYTES) {
    record.reset();
    copyIpv4(view, at, record.packet.key, KEY.source);
    copyIpv4(view, at + 4, record.packet.key, KEY.destination);
    record.packets = view.getUint32(at + 16);
    record.bytes = view.getUint32(at + 20);
    record.durationMs = (view.getUint32(at + 28) - view.getUint32(at + 24)) | 0;
    record.samplingRate = view.getUint16(22) & SAMPLING_INTERVAL_MASK || undefined;
    const protocol = view.getUint8(at + 38);
    const prefixLength = view.getUint8(at + 45);
    record.describeIp(protocol, view.getUint16(at + 32), view.getUint16(at + 34), prefixLength);
    sink(record);
  }
  return {
    protocol: 'netflow',
    version: 5,
    domain: view.getUint16(20),
    sequence: view.getUint32(16),
    sequenceStep: count,
    flowRecords: count,
    otherRecords: 0,
    setsWithoutTemplate: 0,
  };
}
