import type { Direction } from '../core/method.ts';

export const FEATURES = ['srcIp', 'dstIp', 'srcPort', 'dstPort'] as const;

/** On which side of its band each feature's entropy lies. Absent when it is inside. */
export type Shifts = Partial<Record<(typeof FEATURES)[number], Direction>>;

/** The first that fits wins: a scan from one host also fits a flood. */
const CLASSES: readonly [name: string, shifts: Shifts][] = [
  ['worm', { srcIp: 'high', dstIp: 'high', srcPort: 'high', dstPort: 'low' }],
  ['distributed-flood', { srcIp: 'high', dstIp: 'low', srcPort: 'high' }],
  ['port-scan', { dstIp: 'low', dstPort: 'high' }],
  ['flood', { srcIp: 'low', dstIp: 'low' }],
  ['address-scan', { srcIp: 'low', dstIp: 'high' }],
];

export function classifyTraffic(seen: Shifts): string {
  const fits = (shifts: Shifts): boolean =>
    FEATURES.every((feature) => !shifts[feature] || shifts[feature] === seen[feature]);
  return CLASSES.find(([, shifts]) => fits(shifts))?.[0] ?? 'unclassified';
}
