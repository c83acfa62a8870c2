import { InputError } from '@netverdict/proto';
import { viewOf } from '../../bytes.ts';
import { type ReadBytes, readUpTo, startingWith, withBytesOf } from './byte-source.ts';
import { PcapReader } from './pcap-reader.ts';
import { PcapngReader } from './pcapng-reader.ts';
import { DamagedCapture, type FrameSink, type RecordReader } from './record-reader.ts';

/** Small enough to stay in the processor's cache. */
const BLOCK_BYTES = 128 << 10;
const MAGIC_BYTES = 4;

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a capture file',
  EACCES: 'no permission to read it',
};

const COMPRESSORS: Record<string, string> = {
  '28b52ffd': 'zstd',
  '04224d18': 'lz4',
  fd377a58: 'xz',
  '425a68': 'bzip2',
};

const OTHER_FORMATS: Record<string, string> = {
  '736e6f6f': 'snoop',
  '474d4255': 'Network Monitor',
  '52545353': 'Network Monitor',
  '58435000': 'Sniffer',
  '7f766572': 'Peek',
};

export interface CaptureFacts {
  linkTypes: number[];
  dropped: number | null;
  /** Why it could not be read to its end. */
  damage?: string;
}

/** Streams a capture file into `sink`. Throws `InputError` if not even its header can be read. */
export async function readCaptureFile(path: string, sink: FrameSink): Promise<CaptureFacts> {
  try {
    return await withBytesOf(path, (readBytes) => readCapture(readBytes, sink));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined && !(error instanceof InputError)) throw error;
    throw new InputError(`${path}: ${SYSTEM_ERRORS[code ?? ''] ?? message}`);
  }
}

export async function readCapture(readBytes: ReadBytes, sink: FrameSink): Promise<CaptureFacts> {
  const magic = await readUpTo(MAGIC_BYTES, readBytes);
  const reader = readerFor(magic, sink);
  const damage = await readBlocks(startingWith(magic, readBytes), reader);
  if (!reader.hasBegun) throw new InputError(`its header is unreadable: ${damage}`);
  return { linkTypes: [...reader.linkTypes], dropped: reader.dropped, damage };
}

function readerFor(magic: Buffer, sink: FrameSink): RecordReader {
  if (magic.length === 0) throw new InputError('the file is empty');
  if (magic.length === MAGIC_BYTES) {
    const reader = PcapReader.open(viewOf(magic), sink) ?? PcapngReader.open(viewOf(magic), sink);
    if (reader) return reader;
  }
  throw new InputError(describeOtherFile(magic.toString('hex')));
}

function describeOtherFile(magic: string): string {
  const compressor = Object.entries(COMPRESSORS).find(([start]) => magic.startsWith(start))?.[1];
  if (compressor) {
    return `it is compressed with ${compressor}; use "${compressor} -dc FILE | netverdict flows -"`;
  }
  const format = OTHER_FORMATS[magic];
  if (format) return `it is a ${format} capture; use "editcap FILE - | netverdict flows -"`;
  return `not a pcap or pcapng file (it begins with 0x${magic})`;
}

/** Resolves with what stopped it early, if anything did. */
async function readBlocks(readBytes: ReadBytes, reader: RecordReader): Promise<string | undefined> {
  let block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
  let filled = 0;
  let blockOffset = 0;
  try {
    for (;;) {
      // Readers refuse a record above their limit, which bounds this growth.
      if (filled === block.length) block = Buffer.concat([block], 2 * block.length);
      const added = await readBytes(block.subarray(filled));
      if (added === 0)
        return filled > 0 ? `cut off in the record at byte ${blockOffset}` : undefined;
      filled += added;
      const used = reader.read(viewOf(block), filled);
      if (used > 0) block.copyWithin(0, used, filled);
      filled -= used;
      blockOffset += used;
    }
  } catch (error) {
    if (error instanceof DamagedCapture) {
      return `damaged at byte ${blockOffset + error.offset}, where ${error.message}`;
    }
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.startsWith('Z_')) return `damaged in its compression (${message})`;
    throw error;
  }
}
