import { isUtf8 } from 'node:buffer';
import ipaddr from 'ipaddr.js';
import { Tag } from './ber.ts';
import type { Cell } from './library.ts';

// Every reader gives undefined for an absent value and for one of the wrong type.

const MAX_TEXT_BYTES = 255;
const MAC_BYTES = 6;

export function bytesOf(cell: Cell | undefined): Buffer | undefined {
  return cell?.type === Tag.octetString ? (cell.value as Buffer) : undefined;
}

export function numberOf(cell: Cell | undefined): number | undefined {
  if (typeof cell?.value === 'number') return cell.value;
  const big = bigintOf(cell);
  return big === undefined ? undefined : Number(big);
}

/** A Counter64 may come as up to 9 bytes, and is unsigned even where its first bit is set. */
export function bigintOf(cell: Cell | undefined): bigint | undefined {
  if (typeof cell?.value === 'number') return BigInt(cell.value);
  if (cell?.type !== Tag.counter64) return undefined;
  const bytes = cell.value as Buffer;
  return bytes.length === 0 ? undefined : BigInt.asUintN(64, BigInt(`0x${bytes.toString('hex')}`));
}

/** UTF-8 where valid and Latin-1 otherwise, so that equal bytes always give equal text. */
export function decodeText(bytes: Buffer): string {
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  return bytes
    .toString(encoding, 0, MAX_TEXT_BYTES)
    .replace(/\p{Cc}+/gu, ' ')
    .trim();
}

/** Undefined for empty text too. */
export function textOf(cell: Cell | undefined): string | undefined {
  const bytes = bytesOf(cell);
  return (bytes && decodeText(bytes)) || undefined;
}

export function hexPairs(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(':');
}

/** Reads six bytes, or a MAC address that a device has spelled out in any common notation. */
export function decodeMac(bytes: Buffer): string | undefined {
  if (bytes.length === MAC_BYTES) return hexPairs(bytes);
  const text = decodeText(bytes);
  const groups = text.split(/[-: ]/);
  const digits =
    groups.length === MAC_BYTES
      ? groups.map((group) => group.padStart(2, '0')).join('')
      : text.replace(/[-.]/g, '');
  return /^[0-9a-f]{12}$/i.test(digits) ? hexPairs(Buffer.from(digits, 'hex')) : undefined;
}

/** Undefined for the all-zero address too, which stands for none. */
export function macOf(cell: Cell | undefined): string | undefined {
  const bytes = bytesOf(cell);
  const mac = bytes && decodeMac(bytes);
  return mac === '00:00:00:00:00:00' ? undefined : mac;
}

/** Text where it is printable, otherwise hexadecimal pairs. */
export function displayBytes(bytes: Buffer): string {
  const printable = isUtf8(bytes) && /^[\P{Cc}\t\r\n]*\0?$/u.test(bytes.toString());
  return printable ? decodeText(bytes) : hexPairs(bytes.subarray(0, MAX_TEXT_BYTES));
}

export function arcsOf(index: string): number[] {
  return index.split('.').map(Number);
}

const isByte = (arc: number): boolean => arc >= 0 && arc <= 255;

export function ipFromBytes(bytes: number[]): string | undefined {
  if ((bytes.length !== 4 && bytes.length !== 16) || !bytes.every(isByte)) return undefined;
  return ipaddr.fromByteArray(bytes).toString();
}

/** The MAC address in the last six arcs of a row's index. */
export function macFromArcs(arcs: number[]): string | undefined {
  const bytes = arcs.slice(-MAC_BYTES);
  return bytes.length === MAC_BYTES && bytes.every(isByte) ? hexPairs(bytes) : undefined;
}

/** An address in an index: its type, its length (which some agents leave out) and its bytes. */
export function ipFromTypedArcs([type, ...rest]: number[]): string | undefined {
  // Types 3 and 4 are the same addresses followed by a zone.
  const size = [undefined, 4, 16, 4, 16][type ?? 0];
  if (size === undefined) return undefined;
  const hasLength = rest[0] === rest.length - 1 && rest.length > size;
  const bytes = hasLength ? rest.slice(1) : rest;
  if (bytes.length === size || (type ?? 0) > 2) return ipFromBytes(bytes.slice(0, size));
  // Some agents spell the address out as text.
  const text = bytes.every(isByte) ? Buffer.from(bytes).toString('latin1') : '';
  return ipaddr.IPv4.isValidFourPartDecimal(text) ? text : undefined;
}
