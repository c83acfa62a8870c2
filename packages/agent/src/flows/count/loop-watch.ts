import type { Frame } from '../packet/frame.ts';
import type { Packet } from '../packet/packet.ts';
import { NO_ROW, RowTable } from './row-table.ts';

const SLOTS = 8_192;
const FINGERPRINT_BYTES = 96;
/** Shorter than the fastest common protocol timer, 100 ms. */
const MAX_GAP_MS = 90;
const MIN_COPIES = 20;
/** The copies that a mirror of many ports makes are over much sooner. */
const MIN_LIFETIME_MS = 100;
const MAX_SENDERS = 1_024;
const CONVINCING_SENDERS = 4;
const ETHERNET_PAUSE = 0x8808;
const FRAMES = 0;
const CIRCULATING = 1;

function fingerprintOf(view: DataView, start: number, end: number): number {
  const last = Math.min(end, start + FINGERPRINT_BYTES);
  let hash = end - start;
  let at = start;
  for (; at + 4 <= last; at += 4) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  for (; at < last; at++) hash = Math.imul(hash ^ view.getUint8(at), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

/**
 * Looks for a bridge loop in broadcast and multicast frames. A frame circulates when the very
 * same bytes keep returning. One host can cause that by flooding, but a loop spares nobody: so
 * the frames of several senders must circulate, and not be outnumbered by senders whose frames
 * pass normally.
 */
export class LoopWatch {
  private readonly fingerprints = new Int32Array(SLOTS);
  private readonly copies = new Uint8Array(SLOTS);
  private readonly firstMs = new Float64Array(SLOTS);
  private readonly lastMs = new Float64Array(SLOTS);
  private readonly senders = new RowTable(2, 2, MAX_SENDERS);
  private readonly mac = new Int32Array(2);

  see(packet: Packet, { view, at, end, timeMs }: Frame): void {
    // Congested ports repeat one pause frame by design, and bridges never forward it.
    if (packet.etherType === ETHERNET_PAUSE) return;
    const circulates = this.circulates(fingerprintOf(view, at, end), timeMs);
    this.mac[0] = packet.macHigh;
    this.mac[1] = packet.macLow;
    const row = this.senders.findOrAdd(this.mac, 0);
    if (row === NO_ROW) return;
    this.senders.increase(row, FRAMES, 1);
    if (circulates) this.senders.increase(row, CIRCULATING, 1);
  }

  /** The frames that came round again in this window; none unless they show a loop. */
  take(): { repeatedFrames: number; repeatedSources: number } {
    let repeatedFrames = 0;
    let caught = 0;
    let spared = 0;
    for (let row = 0; row < this.senders.size; row++) {
      const circulating = this.senders.get(row, CIRCULATING);
      repeatedFrames += circulating;
      if (circulating > 0) caught++;
      else if (this.senders.get(row, FRAMES) < MIN_COPIES) spared++;
    }
    this.senders.clear();
    const isLoop = caught >= CONVINCING_SENDERS || (caught >= 2 && caught > spared);
    return isLoop
      ? { repeatedFrames, repeatedSources: caught }
      : { repeatedFrames: 0, repeatedSources: 0 };
  }

  private circulates(fingerprint: number, timeMs: number): boolean {
    const slot = fingerprint & (SLOTS - 1);
    const copies = this.copies[slot] as number;
    const isRecent = Math.abs(timeMs - (this.lastMs[slot] as number)) <= MAX_GAP_MS;
    if (isRecent && this.fingerprints[slot] === fingerprint) {
      this.lastMs[slot] = timeMs;
      if (copies < MIN_COPIES) this.copies[slot] = copies + 1;
      return copies === MIN_COPIES && timeMs - (this.firstMs[slot] as number) >= MIN_LIFETIME_MS;
    }
    // A frame that is repeating keeps its slot against the many that pass once.
    if (isRecent && copies > 1) return false;
    this.fingerprints[slot] = fingerprint;
    this.copies[slot] = 1;
    this.firstMs[slot] = timeMs;
    this.lastMs[slot] = timeMs;
    return false;
  }
}
