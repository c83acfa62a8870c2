import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '@netverdict/proto';
import iconv from 'iconv-lite';

const MEBIBYTE = 1024 * 1024;
export const MAX_TEXT_BYTES = 64 * MEBIBYTE;

const BYTE_ORDER_MARKS: [mark: number[], encoding: string][] = [
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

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

/** The encoding that the bytes themselves show, if it is a wide one. */
function wideEncoding(bytes: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte));
  if (marked) return marked[1];
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] !== 0 ? 'utf-16be' : undefined;
}

/** A code page cannot be read off the bytes, so the choice is said aloud unless the user made it. */
function codePage(path: string, bytes: Buffer): string {
  const chosen = process.env.NETVERDICT_ENCODING;
  if (chosen && !iconv.encodingExists(chosen)) {
    throw new InputError(`NETVERDICT_ENCODING: ${chosen} is not a known encoding`);
  }
  if (chosen) return chosen;
  const lines = bytes.toString('latin1').split('\n');
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  process.stderr.write(
    `${path}:${line}: not UTF-8, so read as windows-1252. If letters look wrong, save it as ` +
      'UTF-8 or set NETVERDICT_ENCODING (for example to windows-1250 or gbk).\n',
  );
  return 'windows-1252';
}

/** Reads a text file however it was saved, and returns it without a mark and with `\n` endings. */
export function readText(path: string, maxBytes: number = MAX_TEXT_BYTES): string {
  let bytes: Buffer;
  try {
    bytes = readBounded(path, maxBytes);
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : codePage(path, bytes));
  const text = iconv.decode(bytes, encoding);
  if (text.includes('\0')) throw new InputError(`${path}: not a text file`);
  return text.replace(/\r\n?/g, '\n');
}
