// The program of a capture process. In a storm the binding never returns to the event loop, so
// all here is synchronous, and windows are closed and written from within the packet callback.
import { readFileSync, writeSync } from 'node:fs';
import { FrameCounter } from '../count/frame-counter.ts';
import type { Frame } from '../packet/frame.ts';
import { machineMacs } from './machine-macs.ts';
import { BLOCK_TIMEOUT_MS, PcapSession } from './pcap-session.ts';
import type { CaptureJob, CaptureMessage } from './protocol.ts';
import { WindowClock } from './window-clock.ts';

const STDIN = 0;
const STDOUT = 1;
const PAUSE_MS = 20;
/** How long a packet may take to come out of the kernel. */
const DELIVERY_MS = 3 * BLOCK_TIMEOUT_MS;
const MIN_CLOCK_STEP_MS = 1_000;

function send(message: CaptureMessage): void {
  const line = Buffer.from(`${JSON.stringify(message)}\n`);
  try {
    for (let at = 0; at < line.length; ) at += writeSync(STDOUT, line, at);
  } catch {
    process.exit(0); // The agent is gone.
  }
}

function capture({ captures, windowMs, top, options }: CaptureJob): void {
  const counter = new FrameCounter({
    maxRows: options.maxRows,
    top,
    conflictMemoryMs: options.conflictMemory,
    ignoredMacs: options.conflictIgnoreMacs,
    machineMacs: machineMacs(),
  });
  const onFrame = (frame: Frame): void => {
    clock.advance(frame.timeMs);
    counter.add(frame);
  };
  const sessions = captures.map((each) => new PcapSession(each, options, onFrame));
  const clock = new WindowClock(Date.now(), windowMs, (endMs, durationMs) => {
    const counts = counter.closeWindow(endMs);
    const dropped = sessions.reduce((sum, session) => sum + session.takeDropped(), 0);
    if (counts.packets === 0) checkInterfaces(sessions);
    send({ report: { source: 'capture', endMs, durationMs, dropped, counts } });
  });
  poll(sessions, clock);
}

/** It ends the process itself, since nothing may be thrown through the binding. */
function checkInterfaces(sessions: PcapSession[]): void {
  try {
    for (const session of sessions) session.checkInterface();
  } catch (error) {
    giveUp(error);
  }
}

function poll(sessions: PcapSession[], clock: WindowClock): void {
  const agentPid = process.ppid;
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  let clockOffsetMs = Date.now() - performance.now();
  while (process.ppid === agentPid) {
    const nowMs = Date.now();
    const stepMs = nowMs - performance.now() - clockOffsetMs;
    clockOffsetMs += stepMs;
    if (stepMs < -MIN_CLOCK_STEP_MS) clock.shift(stepMs);
    for (const session of sessions) session.drain();
    clock.advance(nowMs - DELIVERY_MS);
    Atomics.wait(neverSignalled, 0, 0, PAUSE_MS);
  }
}

function giveUp(error: unknown): never {
  send({ problem: (error as Error).message });
  process.exit(1);
}

try {
  capture(JSON.parse(readFileSync(STDIN, 'utf8')));
} catch (error) {
  giveUp(error);
}
