import type { Frame } from '../packet/frame.ts';
import { decodeFrame } from '../packet/link-layer.ts';
import { FLAG, Packet } from '../packet/packet.ts';
import { type ConflictOptions, ConflictWatch } from './conflict-watch.ts';
import { type CounterOptions, FlowCounter } from './flow-counter.ts';
import { LoopWatch } from './loop-watch.ts';
import type { Counts } from './traffic.ts';

/** Counts captured frames, and watches them for loops and address conflicts. */
export class FrameCounter {
  /** The headers of the frame that was added last. */
  readonly packet: Packet = new Packet();
  readonly conflicts: ConflictWatch;
  private readonly flows: FlowCounter;
  private readonly loops = new LoopWatch();

  constructor(options: CounterOptions & ConflictOptions) {
    this.flows = new FlowCounter(options);
    this.conflicts = new ConflictWatch(options);
  }

  add(frame: Frame): void {
    const packet = this.packet;
    decodeFrame(packet, frame.linkType, frame.view, frame.at, frame.end);
    this.flows.add(packet.key, 1, frame.wireBytes);
    if (packet.flags & (FLAG.broadcast | FLAG.multicast)) this.loops.see(packet, frame);
    if (packet.claim !== 'none') this.conflicts.see(packet, frame.timeMs);
  }

  closeWindow(nowMs: number): Counts {
    return {
      ...this.flows.closeWindow(nowMs),
      ...this.loops.take(),
      addressConflicts: this.conflicts.conflicts(nowMs),
    };
  }
}
