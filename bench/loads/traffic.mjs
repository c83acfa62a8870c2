import { closeSync, openSync, writeSync } from 'node:fs';
import { ip } from '../harness/processes.mjs';

const FRAME_BYTES = 64;
const RECORD_BYTES = 16 + FRAME_BYTES;
const RECORDS_PER_BLOCK = 10_000;
const HOSTS = 2_000;
const PORTS = [53, 123, 443, 2_049, 5_060, 9_999];
const FILE_HEADER = 'd4c3b2a1 0200 0400 00000000 00000000 ffff0000 01000000';
const FRAME_START = '020000ff0001 020000000000 0800 45000032 00000000 40110000';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** Writes 64-byte UDP frames a microsecond apart, each of a flow drawn at random. */
export function writeTraffic(path, packets, flows) {
  const file = openSync(path, 'w');
  writeSync(file, hex(FILE_HEADER));
  const block = Buffer.alloc(RECORDS_PER_BLOCK * RECORD_BYTES);
  const frameStart = hex(FRAME_START);
  let random = 1;
  for (let index = 0; index < packets; index++) {
    random = (random * 48_271) % 2_147_483_647;
    const flow = random % flows;
    const at = (index % RECORDS_PER_BLOCK) * RECORD_BYTES;
    block.writeUInt32LE(1_700_000_000 + Math.floor(index / 1e6), at);
    block.writeUInt32LE(index % 1e6, at + 4);
    block.writeUInt32LE(FRAME_BYTES, at + 8);
    block.writeUInt32LE(FRAME_BYTES, at + 12);
    writeFrame(block, at + 16, frameStart, flow);
    const isLast = at + RECORD_BYTES === block.length || index === packets - 1;
    if (isLast) writeSync(file, block, 0, at + RECORD_BYTES);
  }
  closeSync(file);
}

function writeFrame(block, at, frameStart, flow) {
  block.set(frameStart, at);
  block.writeUInt16BE(flow % HOSTS, at + 10);
  block.writeUInt32BE(0xc612_0000 + (flow % HOSTS), at + 26);
  block.writeUInt32BE(0xc613_0000 + (flow % 251), at + 30);
  block.writeUInt16BE(20_000 + (flow % 40_000), at + 34);
  block.writeUInt16BE(PORTS[flow % PORTS.length], at + 36);
  block.writeUInt16BE(30, at + 38);
}

/** Makes a cable from `far`, where frames are sent, to `tap`, where they are captured. */
export function layTap() {
  ip(['link add tap type veth peer name far', 'link set tap up', 'link set far up']);
}

/** The command that sends a file down that cable, over and over for some seconds. */
export function replayCommand(path, pps, seconds) {
  const pace = [`--pps=${pps}`, '--pps-multi=100', '--loop=1000', `--duration=${seconds}`];
  return ['tcpreplay', '-K', '-i', 'far', ...pace, path];
}
