import { InputError } from '@netverdict/proto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  hex,
  join,
  mac,
  newCounter,
  pcapFile,
  u32,
  udpFrame,
  udpOverIpv4,
} from '../testing/frames.ts';
import { FUZZ, mutationsOf } from '../testing/mutations.ts';
import { readCapture } from './read-capture.ts';

const FRAME = udpFrame(mac(1), mac(2));
const PCAP = pcapFile([FRAME, FRAME, FRAME]);

function pcapngWriter(littleEndian: boolean) {
  const ordered = (bytes: number, value: number) => {
    const buffer = hex(value.toString(16).padStart(2 * bytes, '0'));
    return littleEndian ? buffer.reverse() : buffer;
  };
  const short = (value: number) => ordered(2, value);
  const words = (...values: number[]) => join(...values.map((value) => ordered(4, value)));
  const padded = (bytes: Buffer) => join(bytes, Buffer.alloc(-bytes.length & 3));
  const block = (type: number, ...parts: Buffer[]) => {
    const body = padded(join(...parts));
    return join(words(type, body.length + 12), body, words(body.length + 12));
  };
  return {
    block,
    words,
    option: (code: number, bytes: number, value: number) =>
      padded(join(short(code), short(bytes), ordered(bytes, value))),
    section: block(0x0a0d0d0a, words(0x1a2b3c4d), short(1), short(0), Buffer.alloc(8, 0xff)),
    link: (type: number, ...options: Buffer[]) =>
      block(1, short(type), short(0), words(0), ...options),
    packet: (link: number, ticks: number, bytes: Buffer) =>
      block(6, words(link, 0, ticks, bytes.length, 1_500), bytes),
  };
}

const little = pcapngWriter(true);
const big = pcapngWriter(false);
const PCAPNG = join(
  little.section,
  little.link(1),
  little.link(101, little.option(9, 1, 9), little.option(14, 8, 60)),
  little.packet(0, 2_000_000, FRAME),
  little.block(0xbad, u32(1, 2, 3)),
  little.packet(1, 2_000_000, udpOverIpv4()),
  little.block(5, little.words(0, 0, 0), little.option(5, 8, 3)),
  little.block(5, little.words(0, 0, 0), little.option(5, 8, 7)),
  big.section,
  big.link(228, big.option(9, 1, 0x8a)),
  big.packet(0, 2_048, udpOverIpv4()),
  big.block(3, big.words(46), udpOverIpv4()),
  big.block(2, big.words(0, 0, 1_024, 46, 99), udpOverIpv4()),
);

async function read(file: Buffer, chunkBytes = file.length) {
  const frames: number[][] = [];
  const counter = newCounter();
  let at = 0;
  const readBytes = async (target: Buffer) => {
    const copied = file.subarray(at, at + chunkBytes).copy(target);
    at += copied;
    return copied;
  };
  const facts = await readCapture(readBytes, {
    add: (frame) => {
      frames.push([frame.linkType, frame.timeMs, frame.end - frame.at, frame.wireBytes]);
      counter.add(frame);
    },
  });
  return { frames, ...facts };
}

it.each([1, 7, 10_000])('reads sections of both byte orders, %d bytes at a time', async (chunk) => {
  expect(await read(PCAPNG, chunk)).toEqual({
    linkTypes: [1, 101, 228],
    dropped: 7,
    frames: [
      [1, 2_000, 60, 1_500],
      [101, 60_002, 46, 1_500],
      [228, 2_000, 46, 1_500],
      [228, Number.NaN, 46, 46],
      [228, 1_000, 46, 99],
    ],
  });
});

it('reads a block whose length leaves out the padding', async () => {
  const block = little.packet(0, 0, udpOverIpv4());
  for (const at of [4, block.length - 4]) block.writeUInt32LE(block.length - 2, at);
  const { frames, damage } = await read(join(little.section, little.link(101), block, block));
  expect([frames.length, damage]).toEqual([2, undefined]);
});

it.each([
  ['snoop\0\0\0', 'editcap FILE -'],
  ['BZh5', 'bzip2 -dc FILE'],
])('says how to convert a file that begins with %j', async (start, advice) => {
  await expect(read(Buffer.from(start))).rejects.toThrow(advice);
});

it('reads a packet larger than a block', async () => {
  const { frames } = await read(pcapFile([Buffer.alloc(3_000_000, 2), FRAME]));
  expect(frames.map(([, , captured]) => captured)).toEqual([3_000_000, 60]);
});

it.each([
  ['cut off in the record at byte 176', PCAP.subarray(0, -1), 2],
  ['damaged at byte 252, where a packet claims', join(PCAP, u32(1, 0, 2 ** 31, 60)), 3],
  ['damaged at byte 252, where there are zeros', join(PCAP, Buffer.alloc(4_096)), 3],
  ['interface 4, which is undeclared', join(PCAPNG, big.packet(4, 0, FRAME)), 5],
  ['a block claims to be 0 bytes', join(PCAPNG, u32(6, 0, 0)), 5],
])('keeps what precedes the damage: %s', async (damage, file, packets) => {
  const result = await read(file);
  expect(result.damage).toContain(damage);
  expect(result.frames).toHaveLength(packets);
});

it('reads any mangled file or refuses it as bad input', async () => {
  const property = fc.asyncProperty(mutationsOf([PCAP, PCAPNG]), async (file) => {
    await read(file).then(
      ({ frames }) => expect(frames.length).toBeLessThanOrEqual(file.length / 16),
      (error) => expect(error).toBeInstanceOf(InputError),
    );
  });
  await fc.assert(property, { ...FUZZ, numRuns: 1_000 });
});
