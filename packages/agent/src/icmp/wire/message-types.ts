import type { Family } from '../endpoint.ts';

export const ECHO_REQUEST = { 4: 8, 6: 128 } as const;
export const ECHO_REPLY = { 4: 0, 6: 129 } as const;
export const PROBE_REQUEST = { 4: 42, 6: 160 } as const;
export const PROBE_REPLY = { 4: 43, 6: 161 } as const;
const UNREACHABLE = { 4: 3, 6: 1 } as const;
export const TIME_EXCEEDED = { 4: 11, 6: 3 } as const;
const PARAMETER_PROBLEM = { 4: 12, 6: 4 } as const;

export const IDENTIFIER_OFFSET = 4;
export const SEQUENCE_OFFSET = 6;

/** By code: RFC 792, RFC 1812 and RFC 4443. */
const UNREACHABLE_REASONS: Record<Family, Record<number, string>> = {
  4: {
    0: 'network unreachable',
    1: 'host unreachable',
    2: 'protocol unreachable',
    3: 'port unreachable',
    4: 'fragmentation needed',
    6: 'network unknown',
    7: 'host unknown',
    9: 'administratively prohibited',
    10: 'administratively prohibited',
    13: 'administratively prohibited',
  },
  6: {
    0: 'network unreachable',
    1: 'administratively prohibited',
    2: 'beyond the scope of the source address',
    3: 'host unreachable',
    4: 'port unreachable',
    5: 'source address refused by policy',
    6: 'route rejects the destination',
  },
};

/** Why a message was discarded; undefined for mere advice, such as a redirect. */
export function describeIcmpError(family: Family, type: number, code: number): string | undefined {
  if (type === UNREACHABLE[family]) {
    return UNREACHABLE_REASONS[family][code] ?? `unreachable (code ${code})`;
  }
  if (type === TIME_EXCEEDED[family]) return 'time to live exceeded';
  return type === PARAMETER_PROBLEM[family] ? 'parameter problem' : undefined;
}
