import { copyIpv4, copyIpv6 } from '../packet/addresses.ts';
import { decodeFrame } from '../packet/link-layer.ts';
import { LINK } from '../packet/link-types.ts';
import { KEY } from '../packet/packet.ts';
import { type DataRecord, ELEMENT } from './elements.ts';
import type { FlowRecord } from './flow-record.ts';

const MS_PER_NTP_TICK = 1_000 / 2 ** 32;
const TIME_SPANS = [
  { start: ELEMENT.startUptimeMs, end: ELEMENT.endUptimeMs, unitMs: 1 },
  { start: ELEMENT.startMs, end: ELEMENT.endMs, unitMs: 1 },
  { start: ELEMENT.startSeconds, end: ELEMENT.endSeconds, unitMs: 1_000 },
  { start: ELEMENT.startMicroseconds, end: ELEMENT.endMicroseconds, unitMs: MS_PER_NTP_TICK },
  { start: ELEMENT.startNanoseconds, end: ELEMENT.endNanoseconds, unitMs: MS_PER_NTP_TICK },
];
/** Exporters count under different names. In order of preference. */
const PACKET_COUNTERS = [
  ELEMENT.packets,
  ELEMENT.postPackets,
  ELEMENT.totalPackets,
  ELEMENT.initiatorPackets,
];
const OCTET_COUNTERS = [
  ELEMENT.octets,
  ELEMENT.postOctets,
  ELEMENT.totalOctets,
  ELEMENT.initiatorOctets,
];

function firstOf(data: DataRecord, elements: number[]): number | undefined {
  for (const element of elements) if (data.length(element) > 0) return data.number(element);
  return undefined;
}

/** The rate that a flow or options record states, in any of the ways of RFC 3954 and RFC 5477. */
export function samplingRateOf(data: DataRecord): number | undefined {
  const taken = data.number(ELEMENT.samplingPacketInterval);
  const skipped = data.number(ELEMENT.samplingPacketSpace);
  if (taken) return skipped === undefined ? taken : (taken + skipped) / taken;
  const size = data.number(ELEMENT.samplingSize);
  const population = data.number(ELEMENT.samplingPopulation);
  if (size && population) return Math.max(1, population / size);
  return (
    data.number(ELEMENT.samplingInterval) || data.number(ELEMENT.samplerRandomInterval) || undefined
  );
}

export function samplerOf(data: DataRecord): number | undefined {
  return data.number(ELEMENT.samplerId) ?? data.number(ELEMENT.selectorId);
}

function durationMsOf(data: DataRecord): number {
  for (const { start, end, unitMs } of TIME_SPANS) {
    const from = data.number(start);
    const to = data.number(end);
    if (from !== undefined && to !== undefined) return (to - from) * unitMs;
  }
  return data.number(ELEMENT.durationMs) ?? 0;
}

export function readFlow(data: DataRecord, record: FlowRecord): void {
  record.reset();
  record.packets = firstOf(data, PACKET_COUNTERS);
  record.bytes = firstOf(data, OCTET_COUNTERS);
  record.durationMs = durationMsOf(data);
  const frameBytes = data.length(ELEMENT.frameSection);
  if (frameBytes === 0) {
    readKey(data, record);
    return;
  }
  const at = data.offset(ELEMENT.frameSection);
  decodeFrame(record.packet, LINK.ethernet, data.view, at, at + frameBytes);
  record.packets ??= 1;
  record.bytes ??= data.number(ELEMENT.frameSize);
}

/** Turns the record just read into its other direction. False if nothing went that way. */
export function readReverseFlow(data: DataRecord, record: FlowRecord): boolean {
  record.packets = data.number(ELEMENT.reversePackets) ?? data.number(ELEMENT.responderPackets);
  record.bytes = data.number(ELEMENT.reverseOctets) ?? data.number(ELEMENT.responderOctets);
  if (!record.packets && !record.bytes) return false;
  record.isReverse = true;
  record.packet.reset();
  readKey(data, record);
  return true;
}

function readKey(data: DataRecord, record: FlowRecord): void {
  const { key } = record.packet;
  const [sourceAt, destinationAt] = record.isReverse
    ? [KEY.destination, KEY.source]
    : [KEY.source, KEY.destination];
  const hasIpv4 =
    data.length(ELEMENT.sourceIpv4) === 4 && data.length(ELEMENT.destinationIpv4) === 4;
  const hasIpv6 =
    data.length(ELEMENT.sourceIpv6) === 16 && data.length(ELEMENT.destinationIpv6) === 16;
  // Some templates have both families, and zeros in the one that does not apply.
  if (hasIpv4 && !(hasIpv6 && data.number(ELEMENT.destinationIpv4) === 0)) {
    copyIpv4(data.view, data.offset(ELEMENT.sourceIpv4), key, sourceAt);
    copyIpv4(data.view, data.offset(ELEMENT.destinationIpv4), key, destinationAt);
  } else if (hasIpv6) {
    copyIpv6(data.view, data.offset(ELEMENT.sourceIpv6), key, sourceAt);
    copyIpv6(data.view, data.offset(ELEMENT.destinationIpv6), key, destinationAt);
  } else {
    record.packet.seal();
    return;
  }
  const protocol = data.number(ELEMENT.protocol) ?? 0;
  const sourcePort = data.number(ELEMENT.sourcePort) ?? 0;
  const destinationPort = data.number(ELEMENT.destinationPort) ?? 0;
  const prefixLength = data.number(ELEMENT.destinationPrefixLength);
  if (record.isReverse) record.describeIp(protocol, destinationPort, sourcePort);
  else record.describeIp(protocol, sourcePort, destinationPort, prefixLength);
}
