import { closeSync, openSync, readSync } from 'node:fs';
import { decodeText } from './decode-text.ts';
import { fileError } from './file-error.ts';

const MEBIBYTE = 1024 * 1024;
const MAX_TEXT_BYTES = 64 * MEBIBYTE;

/** Reads in blocks, so that the limit also holds for a pipe. */
function readBounded(path: string, maxBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const blocks: Buffer[] = [];
    const block = Buffer.allocUnsafe(MEBIBYTE);
    for (let total = 0; total <= maxBytes; ) {
      const length = readSync(descriptor, block);
      if (length === 0) return Buffer.concat(blocks);
      blocks.push(Buffer.from(block.subarray(0, length)));
      total += length;
    }
    throw new Error(`larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads a text file however it was saved, and returns it without a mark and with `\n` endings. */
export function readText(path: string, maxBytes: number = MAX_TEXT_BYTES): string {
  let bytes: Buffer;
  try {
    bytes = readBounded(path, maxBytes);
  } catch (error) {
    throw fileError(path, error);
  }
  return decodeText(path, bytes);
}
