import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import ipaddr from 'ipaddr.js';
import { Tag } from './ber.ts';
import type { Cell } from './library.ts';

// Every reader gives undefined for an absent value, and for one whose type leaves doubt.

const MAX_TEXT_BYTES = 255;
const MAC_BYTES = 6;
const MAX_EXACT_BYTES = 6;
/** Before SNMPv2, Net-SNMP and its heirs wrapped a Counter64 in an Opaque, behind these bytes. */
const OPAQUE_COUNTER = Buffer.of(0x9f, 0x76);

export function bytesOf(cell: Cell | undefined): Buffer | undefined {
  return cell?.type === Tag.octetString ? (cell.value as Buffer) : undefined;
}

export function numberOf(cell: Cell | undefined): number | undefined {
  if (typeof cell?.value === 'number') return cell.value;
  const big = bigintOf(cell);
  return big === undefined ? undefined : Number(big);
}

/** A Counter64 may come as up to 9 bytes, and is unsigned even where its first bit is set. */
function unsignedOf(bytes: Buffer): bigint | undefined {
  if (bytes.length === 0) return undefined;
  if (bytes.length <= MAX_EXACT_BYTES) return BigInt(bytes.readUIntBE(0, bytes.length));
  return BigInt.asUintN(64, BigInt(`0x${bytes.toString('hex')}`));
}

/** Also reads a whole number that a device has spelled out or wrapped. */
export function bigintOf(cell: Cell | undefined): bigint | undefined {
  if (typeof cell?.value === 'number') return BigInt(cell.value);
  if (!Buffer.isBuffer(cell?.value)) return undefined;
  const bytes = cell.value;
  if (cell.type === Tag.counter64) return unsignedOf(bytes);
  if (cell.type === Tag.opaque) {
    const isCounter = OPAQUE_COUNTER.equals(bytes.subarray(0, 2)) && bytes[2] === bytes.length - 3;
    return isCounter ? unsignedOf(bytes.subarray(3)) : undefined;
  }
  const digits = /^ *(\d{1,20})[ \0]*$/.exec(bytes.toString('latin1'))?.[1];
  return digits === undefined ? undefined : BigInt.asUintN(64, BigInt(digits));
}

/** For a counter or a speed. One that is sent as INTEGER turns negative at 2^31. */
export function countOf(cell: Cell | undefined): bigint | undefined {
  const count = bigintOf(cell);
  return count !== undefined && count < 0n ? BigInt.asUintN(32, count) : count;
}

/** A device that cuts text to a length may do so within a character. */
function wholeUtf8(bytes: Buffer): string | undefined {
  if (isUtf8(bytes)) return bytes.toString();
  const whole = new StringDecoder().write(bytes);
  // Without one whole character beyond ASCII, the last byte is likelier a letter of Latin-1.
  return /\P{ASCII}/u.test(whole) && !whole.includes('\ufffd') ? whole : undefined;
}

/**
 * UTF-8 where valid and Latin-1 otherwise, so that equal bytes always give equal text. It ends at
 * a zero, behind which some devices send what their buffer held before.
 */
export function decodeText(allBytes: Buffer): string {
  const bytes = allBytes.subarray(0, MAX_TEXT_BYTES);
  const isWide = bytes[1] === 0 && bytes.every((byte, at) => at % 2 === 0 || byte === 0);
  const zeroAt = isWide ? -1 : bytes.indexOf(0);
  const used = zeroAt > 0 ? bytes.subarray(0, zeroAt) : bytes;
  const text = isWide ? used.toString('utf16le') : (wholeUtf8(used) ?? used.toString('latin1'));
  return text.replace(/\p{Cc}+/gu, ' ').trim();
}

/** Undefined for empty text too. Some devices name their ports with numbers. */
export function textOf(cell: Cell | undefined): string | undefined {
  if (cell?.type === Tag.integer) return String(cell.value);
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

/** An IpAddress, its bytes in a string, or an IPv4 address that is spelled out. */
export function ipOf(cell: Cell | undefined): string | undefined {
  if (cell?.type === Tag.ipAddress) return cell.value as string;
  const bytes = bytesOf(cell);
  if (!bytes) return undefined;
  const text = decodeText(bytes);
  return ipaddr.IPv4.isValidFourPartDecimal(text) ? text : ipFromBytes([...bytes]);
}

/** An IPv4 address in an index. Some agents put its length before it, or a number after it. */
export function ipv4FromArcs(arcs: number[]): string | undefined {
  const start = arcs.length === 5 && arcs[0] === 4 ? 1 : 0;
  return ipFromBytes(arcs.slice(start, start + 4));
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
