/** Something a user gave is wrong. The command line prints the message alone and exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

const UNIT_MS: Record<string, number> = {
  ms: 1,
  s: 1_000,
  m: 60_000,
  h: 3_600_000,
  d: 86_400_000,
  w: 604_800_000,
};

/** Reads `500ms`, `5s`, `1.5m`, `2h`, `1d` or `1w`; undefined for anything else. */
export function parseDurationMs(text: string): number | undefined {
  const [, amount, unit] = /^(\d{1,12}(?:\.\d{1,6})?) ?(ms|[smhdw])$/.exec(text.trim()) ?? [];
  const unitMs = UNIT_MS[unit ?? ''];
  return unitMs === undefined ? undefined : Math.round(Number(amount) * unitMs);
}

export const MAX_NAME_LENGTH = 128;
