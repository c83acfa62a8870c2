export const CHECKSUM_OFFSET = 2;

/** The checksum of RFC 1071. It is 0 over a message that already holds the right one. */
export function internetChecksum(view: DataView, start = 0, end = view.byteLength): number {
  let sum = 0;
  let at = start;
  for (; at + 1 < end; at += 2) sum += view.getUint16(at);
  if (at < end) sum += view.getUint8(at) << 8;
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}

/** Fills in the checksum of the ICMP message or RFC 4884 extension between `start` and `end`. */
export function writeChecksum(view: DataView, start = 0, end = view.byteLength): void {
  view.setUint16(start + CHECKSUM_OFFSET, 0);
  view.setUint16(start + CHECKSUM_OFFSET, internetChecksum(view, start, end));
}
