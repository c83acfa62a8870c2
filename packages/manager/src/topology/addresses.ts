import ipaddr from 'ipaddr.js';

const SEPARATED_MAC = /^[0-9a-f]{2}([:-][0-9a-f]{2}){5}$/i;
const PACKED_MAC = /^([0-9a-f]{12}|[0-9a-f]{4}(\.[0-9a-f]{4}){2})$/i;
const LOCAL_RANGES = new Set(['loopback', 'linkLocal', 'unspecified', 'multicast', 'broadcast']);

/** A MAC address in any usual notation as lower case with colons; undefined for other text. */
export function parseMac(text: string): string | undefined {
  if (!SEPARATED_MAC.test(text) && !PACKED_MAC.test(text)) return undefined;
  const digits = text.toLowerCase().replace(/[:.-]/g, '');
  return digits.match(/../g)?.join(':');
}

export function isIp(text: string): boolean {
  if (text.includes(':')) return ipaddr.IPv6.isValid(text);
  // The library throws and catches for each host name, which is slow.
  return /^[\d.]+$/.test(text) && ipaddr.IPv4.isValidFourPartDecimal(text);
}

/** One spelling for each IP or MAC address. Other text only loses its case. */
export function canonicalAddress(text: string): string {
  const mac = parseMac(text);
  if (mac !== undefined) return mac;
  return text.includes(':') && isIp(text) ? ipaddr.process(text).toString() : text.toLowerCase();
}

/** The bits of an address that means something beyond its own host and link, as `0` and `1`. */
export function routableBits(ip: string): string | undefined {
  if (!isIp(ip)) return undefined;
  const parsed = ipaddr.process(ip);
  if (LOCAL_RANGES.has(parsed.range())) return undefined;
  return parsed
    .toByteArray()
    .map((byte) => byte.toString(2).padStart(8, '0'))
    .join('');
}

/** The subnet of an address in CIDR notation. */
export function subnetName(ip: string, prefixLength: number): string {
  const parsed = ipaddr.process(ip);
  const family = parsed.kind() === 'ipv4' ? ipaddr.IPv4 : ipaddr.IPv6;
  return `${family.networkAddressFromCIDR(`${parsed}/${prefixLength}`)}/${prefixLength}`;
}

/** The /24 or /64 round an address: a guess at its subnet, whose devices share their path. */
export function neighbourhoodOf(ip = ''): string | undefined {
  const bits = routableBits(ip);
  return bits && subnetName(ip, bits.length === 32 ? 24 : 64);
}

/** How many leading bits two addresses share. */
export function sharedPrefixLength(a: string, b: string): number {
  const [first = '', second = ''] = [routableBits(a), routableBits(b)];
  if (first.length !== second.length) return 0;
  let length = 0;
  while (length < first.length && first[length] === second[length]) length++;
  return length;
}
