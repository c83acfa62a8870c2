import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  arp,
  BROADCAST,
  ethernet,
  frameOf,
  hex,
  ip,
  ipv6,
  join,
  mac,
  newCounter,
  u8,
  u16,
  u32,
  udpFrame,
  udpOverIpv4,
  withVlan,
} from '../testing/frames.ts';
import { FUZZ, mutationsOf } from '../testing/mutations.ts';
import { LINK } from './link-types.ts';

const frame = (type: number, ...payload: Buffer[]) => ethernet(mac(1), mac(2), type, ...payload);
const dns = udpOverIpv4({ toPort: 53 });
const udpHeader = u16(40_000, 53, 8, 0);
const extension = (next: number) => u8(next, 0, 0, 0, 0, 0, 0, 0);
const withIpOptions = join(u8(0x46), dns.subarray(1, 20), u32(0), dns.subarray(20));
const tcpWithUnknownOption = join(
  u16(40_000, 22),
  u32(0, 0),
  u16(0x6002, 0, 0, 0),
  u8(253, 0, 9, 9),
);

const SNAP_IPV4 = hex('aaaa03 000000 0800');
/** The two bytes of frame control, then the addresses and what follows them. */
const wifi = (control: string, [first, second, third]: string[], ...rest: Buffer[]) =>
  join(hex(control), u16(0), hex(`${first}${second}${third}`), u16(0), ...rest);
const wifiDns = wifi('8801', [mac(9), mac(1), mac(2)], u16(0), SNAP_IPV4, dns);

const DNS_OVER: [string, number, Buffer][] = [
  ['a VN-Tag', LINK.ethernet, frame(0x8926, u32(1), u16(0x8100, 7, 0x0800), dns)],
  ['an E-Tag', LINK.ethernet, frame(0x893f, u16(0, 1, 0, 0x0800), dns)],
  ['Cisco metadata', LINK.ethernet, frame(0x8909, u16(0x0101, 1, 5, 0x0800), dns)],
  ['PPP', LINK.ppp, join(hex('ff03 0021'), dns)],
  ['compressed PPP', LINK.ppp, join(hex('21'), dns)],
  ['PPP and its direction', LINK.pppWithDirection, join(hex('01 ff03 0021'), dns)],
  ['MPLS over PPP', LINK.pppSerial, join(hex('ff03 0281 00011140'), dns)],
  ['bare PPPoE', LINK.pppoe, join(u16(0x1100, 1, 48, 0x21), dns)],
  ['Cisco HDLC', LINK.ciscoHdlc, join(hex('0f00 0800'), dns)],
  ['Frame Relay', LINK.frameRelay, join(hex('1841 03cc'), dns)],
  ['Frame Relay and SNAP', LINK.frameRelay, join(hex('1841 0300 80 000000 0800'), dns)],
  ["Cisco's Frame Relay", LINK.frameRelay, join(hex('1841 0800'), dns)],
  ['802.11', LINK.wifi, wifiDns],
  ['padded 802.11', LINK.wifi, wifi('8801', [mac(9), mac(1), mac(2)], u32(0), SNAP_IPV4, dns)],
  ['radiotap', LINK.radiotap, join(hex('0000 0900 02000000 00'), wifiDns)],
  ['PPI', LINK.ppi, join(hex('0000 0800 01000000'), frame(0x0800, dns))],
  ['NFLOG', LINK.nflog, join(hex('02000000 0500 0a00 00000000 3200 0900'), dns)],
  ['big-endian NFLOG', LINK.nflog, join(hex('02000000 0005 000a 00000000 0032 0009'), dns)],
];

function count(frames: Buffer[], linkType: number = LINK.ethernet) {
  const counter = newCounter();
  for (const bytes of frames) counter.add(frameOf(bytes, 0, linkType));
  return counter.closeWindow(0);
}

const CASES: [string, number, Buffer, string, string | undefined][] = [
  ['IPv4 options', LINK.ethernet, frame(0x0800, withIpOptions), 'dns', '192.0.2.1'],
  [
    'two VLAN tags',
    LINK.ethernet,
    withVlan(withVlan(frame(0x0800, dns), 7), 9, 0x88a8),
    'dns',
    '192.0.2.1',
  ],
  ['two MPLS labels', LINK.ethernet, frame(0x8847, u32(0x10040, 0x11140), dns), 'dns', '192.0.2.1'],
  ['PPPoE', LINK.ethernet, frame(0x8864, u16(0x1100, 1, 48, 0x21), dns), 'dns', '192.0.2.1'],
  ['SNAP', LINK.ethernet, frame(54, hex('aaaa03 000000 0800'), dns), 'dns', '192.0.2.1'],
  ['SLL', LINK.linuxSll, join(u16(0, 1, 6), hex(mac(1)), u16(0, 0x0800), dns), 'dns', '192.0.2.1'],
  [
    'SLL2',
    LINK.linuxSll2,
    join(u16(0x0800, 0, 0, 2, 1, 6), hex(mac(1)), u16(0), dns),
    'dns',
    '192.0.2.1',
  ],
  ['loopback', LINK.null, join(u32(30), ipv6(17, udpHeader)), 'dns', '2001:db8::1'],
  ['raw IP', LINK.rawIp, dns, 'dns', '192.0.2.1'],
  [
    'IPv6 extension headers',
    LINK.ipv6,
    ipv6(0, join(extension(43), extension(60), extension(17), udpHeader)),
    'dns',
    '2001:db8::1',
  ],
  ['ARP', LINK.ethernet, arp('request', mac(1), '192.0.2.1', '192.0.2.2'), 'arp', '192.0.2.1'],
  ['an unknown EtherType', LINK.ethernet, frame(0x1234, dns), 'ether/0x1234', undefined],
  ['an unknown TCP option', LINK.ipv6, ipv6(6, tcpWithUnknownOption), 'ssh', '2001:db8::1'],
  [
    'an IPv6 chain that runs past the bytes',
    LINK.ipv6,
    ipv6(0, u8(60, 200, 0, 0, 0, 0, 0, 0)),
    'ip/60',
    '2001:db8::1',
  ],
  ['an endless IPv6 chain', LINK.ipv6, ipv6(0, Buffer.alloc(8_000)), 'ip/0', '2001:db8::1'],
  ['an unknown link type', 253, dns, 'undecoded', undefined],
  ['PPI that names itself', LINK.ppi, hex('0000 0000 c0000000'), 'undecoded', undefined],
  ...DNS_OVER.map((each) => [...each, 'dns', '192.0.2.1']),
];

describe('decoding', () => {
  it.each(CASES)('counts a frame with %s', (_, linkType, bytes, service, source) => {
    const counts = count([bytes], linkType);
    expect(counts.topServices).toEqual([{ service, packets: 1, bytes: bytes.length }]);
    expect(counts.talkers[0]?.ip).toBe(source);
  });

  it.each([
    ['between stations', wifi('0840', [BROADCAST, mac(1), mac(9)])],
    ['to an access point', wifi('0841', [mac(9), mac(1), BROADCAST])],
    ['from an access point', wifi('0842', [BROADCAST, mac(9), mac(1)])],
    ['between access points', wifi('0843', [mac(8), mac(9), BROADCAST], hex(mac(1)))],
  ])('finds the sender of an encrypted broadcast %s, and takes no beacon for one', (_, bytes) => {
    const beacon = wifi('8000', [BROADCAST, mac(9), mac(9)]);
    const counts = count([bytes, beacon], LINK.wifi);
    expect(counts).toMatchObject({ packets: 2, broadcast: 1, hosts: [{ mac: mac(1) }] });
  });

  it('counts a frame that is cut off at any byte', () => {
    for (const [, linkType, bytes] of CASES) {
      const cuts = Array.from({ length: 128 }, (_, length) => bytes.subarray(0, length));
      expect(count(cuts, linkType).packets).toBe(128);
    }
  });

  it('counts any mangled frame, and reads nothing beyond it', () => {
    const advertisement = frame(
      0x86dd,
      ipv6(58, join(u8(136, 0, 0, 0, 0x20, 0, 0, 0), ip('2001:db8::1'), u16(0x0201), hex(mac(1)))),
    );
    const counter = newCounter();
    const samples = [advertisement, ...CASES.map(([, , bytes]) => bytes.subarray(0, 128))];
    const property = fc.property(mutationsOf(samples), (bytes) => {
      for (const linkType of Object.values(LINK)) counter.add(frameOf(bytes, 0, linkType));
    });
    fc.assert(property, FUZZ);
    expect(counter.closeWindow(0).packets).toBe(FUZZ.numRuns * Object.values(LINK).length);
  });
});

describe('services', () => {
  it.each([
    ['a request', mac(2), 40_000, 123, 'ntp'],
    ['a reply', mac(2), 123, 40_000, 'ntp'],
    ['a reply from an unnamed port', mac(2), 9_999, 40_000, 'udp/9999'],
    ['a broadcast, by its destination alone', BROADCAST, 123, 40_000, 'udp/40000'],
  ])('names %s', (_, to, fromPort, toPort, service) => {
    expect(count([udpFrame(mac(1), to, { fromPort, toPort })]).topServices[0].service).toBe(
      service,
    );
  });

  it('gives later fragments the service of the first, but keeps them out of port entropy', () => {
    const counts = count([
      udpFrame(mac(1), mac(2), { id: 7, fragment: 0x2000, toPort: 2_049 }),
      udpFrame(mac(1), mac(2), { id: 7, fragment: 185, toPort: 53 }),
      udpFrame(mac(1), mac(2), { id: 8, fragment: 185, toPort: 53 }),
      frame(0x86dd, ipv6(44, join(u16(0x1100, 1), u32(5), udpHeader))),
      frame(0x86dd, ipv6(44, join(u16(0x1100, 1_448), u32(5), u32(0, 0)))),
    ]);
    const services = Object.fromEntries(
      counts.topServices.map((each) => [each.service, each.packets]),
    );
    expect(services).toEqual({ nfs: 2, udp: 1, dns: 2 });
    expect(counts.entropy.map((feature) => feature.packets)).toEqual([5, 5, 2, 2]);
  });
});
