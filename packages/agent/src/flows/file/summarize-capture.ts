import type {
  AddressConflict,
  FeatureEntropy,
  HostTraffic,
  ServiceTraffic,
} from '@netverdict/proto';
import { BoundedMap } from '../bounded-map.ts';
import { type Conversation, Conversations } from '../count/conversations.ts';
import { FrameCounter } from '../count/frame-counter.ts';
import { type Counts, toHostTraffic } from '../count/traffic.ts';
import type { Frame } from '../packet/frame.ts';
import { LINK, LINKS_WITH_BROADCAST } from '../packet/link-types.ts';
import { CapturedExports, type ExportStream } from './captured-exports.ts';
import { type CaptureFacts, readCaptureFile } from './read-capture.ts';

const CONFLICT_MEMORY_MS = 120_000;
const CONFLICT_CHECK_MS = 30_000;
const MAX_CONFLICTS = 100;
const DECODED_LINKS: number[] = Object.values(LINK);

export interface CaptureOptions {
  /** How many leaders to list for each measure. */
  top: number;
  maxRows: number;
  /** Also decode the flow exports that the capture holds. */
  exports?: boolean;
}

export interface TrafficSummary {
  packets: number;
  bytes: number;
  /** Null where the link layer has no such notion. */
  broadcast: number | null;
  multicast: number | null;
  topHosts: HostTraffic[];
  topServices: ServiceTraffic[];
  topTalkers: HostTraffic[];
  entropy: FeatureEntropy[];
  /** Packets that are in the totals, but were forgotten by the table that forgot most. */
  overflow: number;
}

export interface CaptureSummary extends TrafficSummary {
  topConversations: Conversation[];
  capturedBytes: number;
  earliestTime: string | null;
  latestTime: string | null;
  linkTypes: number[];
  dropped: number | null;
  repeatedFrames: number;
  addressConflicts: AddressConflict[];
  exports?: ExportStream[];
  exportedTraffic?: TrafficSummary;
  warnings: string[];
}

/** Reads the files, in order, as one capture. Throws `InputError` for one that is no capture. */
export async function summarizeCapture(
  paths: readonly string[],
  options: CaptureOptions,
): Promise<CaptureSummary> {
  const analysis = new CaptureAnalysis(options);
  const files: FileFacts[] = [];
  for (const path of paths) files.push({ path, ...(await readCaptureFile(path, analysis)) });
  return analysis.summary(files);
}

interface FileFacts extends CaptureFacts {
  path: string;
}

class CaptureAnalysis {
  private readonly top: number;
  private readonly conversations: Conversations;
  private readonly counter: FrameCounter;
  private readonly exports: CapturedExports | undefined;
  private readonly conflicts = new BoundedMap<string, AddressConflict>(MAX_CONFLICTS);
  private capturedBytes = 0;
  private earliestMs = Number.POSITIVE_INFINITY;
  private latestMs = Number.NEGATIVE_INFINITY;
  private nextConflictCheckMs = Number.NEGATIVE_INFINITY;

  constructor({ top, maxRows, exports }: CaptureOptions) {
    this.top = top;
    this.conversations = new Conversations(maxRows);
    this.counter = new FrameCounter({
      top,
      maxRows,
      conversations: this.conversations,
      conflictMemoryMs: CONFLICT_MEMORY_MS,
    });
    this.exports = exports ? new CapturedExports({ top, maxRows }) : undefined;
  }

  add(frame: Frame): void {
    const { timeMs } = frame;
    if (timeMs >= this.nextConflictCheckMs) {
      this.noteConflicts();
      this.nextConflictCheckMs = timeMs + CONFLICT_CHECK_MS;
    }
    if (timeMs < this.earliestMs) this.earliestMs = timeMs;
    if (timeMs > this.latestMs) this.latestMs = timeMs;
    this.capturedBytes += frame.end - frame.at;
    this.counter.add(frame);
    this.exports?.add(frame, this.counter.packet);
  }

  summary(files: FileFacts[]): CaptureSummary {
    this.noteConflicts();
    const counts = this.counter.closeWindow(this.latestMs);
    const linkTypes = [...new Set(files.flatMap((file) => file.linkTypes))];
    const hasBroadcast = linkTypes.some((type) => LINKS_WITH_BROADCAST.includes(type));
    const drops = files.flatMap((file) => file.dropped ?? []);
    const overflow = Math.max(counts.overflow, this.conversations.overflow);
    return {
      ...trafficSummary(counts),
      ...(hasBroadcast ? {} : { broadcast: null, multicast: null }),
      overflow,
      topConversations: this.conversations.top(this.top),
      capturedBytes: this.capturedBytes,
      earliestTime: new Date(this.earliestMs).toJSON(),
      latestTime: new Date(this.latestMs).toJSON(),
      linkTypes,
      dropped: drops.length > 0 ? drops.reduce((sum, dropped) => sum + dropped) : null,
      repeatedFrames: counts.repeatedFrames ?? 0,
      addressConflicts: [...this.conflicts.values()],
      exports: this.exports?.streams,
      exportedTraffic: this.exports && trafficSummary(this.exports.traffic()),
      warnings: [...files.flatMap(fileWarnings), ...this.countingWarnings(overflow)],
    };
  }

  /** A conflict may be over, and forgotten, by the end of the capture. */
  private noteConflicts(): void {
    for (const conflict of this.counter.conflicts.conflicts(this.latestMs)) {
      this.conflicts.set(conflict.ip, conflict);
    }
  }

  private countingWarnings(overflow: number): string[] {
    const warnings: string[] = [];
    if (overflow > 0) {
      warnings.push(
        `a full table forgot its lightest rows, with ${overflow} packets; ` +
          'the totals are exact, and a higher --max-rows keeps more',
      );
    }
    if (this.exports?.unreadable) {
      warnings.push(
        `${this.exports.unreadable} export datagrams were malformed, fragmented or cut short`,
      );
    }
    return warnings;
  }
}

function trafficSummary(counts: Counts): TrafficSummary {
  const { packets, bytes, broadcast, multicast, topServices, entropy, overflow } = counts;
  const topHosts = counts.hosts.map(toHostTraffic);
  const topTalkers = counts.talkers.map(toHostTraffic);
  return {
    packets,
    bytes,
    broadcast,
    multicast,
    topHosts,
    topServices,
    topTalkers,
    entropy,
    overflow,
  };
}

function fileWarnings({ path, damage, linkTypes, dropped }: FileFacts): string[] {
  const warnings = linkTypes
    .filter((type) => !DECODED_LINKS.includes(type))
    .map((type) => `link type ${type} is not decoded; only its packets and bytes are counted`);
  if (damage) warnings.push(`${damage}; the packets before that are counted`);
  if (dropped) warnings.push(`${dropped} packets were dropped while it was captured`);
  return warnings.map((warning) => `${path}: ${warning}`);
}
