const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P'];

function formatNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 100) return String(Math.round(value));
  return String(Number(size >= 1 ? value.toFixed(2) : value.toPrecision(2)));
}

/** A value as people read it in a verdict. */
export function formatValue(value: unknown): string {
  if (value === undefined || value === null) return 'unknown';
  if (typeof value === 'number') return formatNumber(value);
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  if (typeof value !== 'object') return String(value);
  return Object.entries(value)
    .map(([key, entry]) => `${key} ${formatValue(entry)}`)
    .join(' ');
}

/** `12300000` and `bit/s` give `12.3 Mbit/s`. */
export function formatQuantity(amount: unknown, unit: string): string {
  let value = Number(amount);
  let power = 0;
  for (; Math.abs(value) >= 1_000 && power < PREFIXES.length - 1; power++) value /= 1_000;
  return `${formatNumber(value)} ${PREFIXES[power]}${unit}`;
}
