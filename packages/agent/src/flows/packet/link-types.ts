/** Link-layer header types, numbered as in capture files. */
export const LINK = {
  null: 0,
  ethernet: 1,
  ppp: 9,
  /** Some systems write their own number for raw IP into files. */
  rawIpOfLinux: 12,
  rawIpOfOpenBsd: 14,
  pppSerial: 50,
  pppoe: 51,
  rawIp: 101,
  ciscoHdlc: 104,
  wifi: 105,
  frameRelay: 107,
  loop: 108,
  linuxSll: 113,
  radiotap: 127,
  /** Per-Packet Information, which names the link type behind it. */
  ppi: 192,
  pppWithDirection: 204,
  ipv4: 228,
  ipv6: 229,
  nflog: 239,
  linuxSll2: 276,
} as const;

export const LINKS_WITH_BROADCAST: readonly number[] = [
  LINK.ethernet,
  LINK.linuxSll,
  LINK.linuxSll2,
  LINK.wifi,
  LINK.radiotap,
  LINK.ppi,
];
