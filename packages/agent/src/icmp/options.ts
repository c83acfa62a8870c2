export interface PingOptions {
  attempts: number;
  maxPerSecond: number;
  /** Milliseconds. */
  resolveEvery: number;
  /** Milliseconds. */
  tracePaths: number | 'off';
  linkState: { answer: string[]; maxPerSecond: number };
}

const DEFAULTS: PingOptions = {
  attempts: 10,
  maxPerSecond: 20_000,
  resolveEvery: 300_000,
  tracePaths: 600_000,
  linkState: { answer: [], maxPerSecond: 10 },
};

/** An assignment carries the section already parsed, or not at all. */
export function optionsFrom(collectors: Record<string, unknown>): PingOptions {
  return { ...DEFAULTS, ...(collectors.ping as Partial<PingOptions>) };
}
