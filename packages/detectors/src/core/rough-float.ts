// A rough float is the upper half of a 32-bit one: it has the same range, and is within 0.4%.

const ROUND_TO_UPPER_HALF = 0x8000;

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

export const ROUGH_NAN = 0x7fc0;

/** Takes a finite number. */
export function toRough(value: number): number {
  float[0] = value;
  return ((bits[0] ?? 0) + ROUND_TO_UPPER_HALF) >>> 16;
}

export function fromRough(rough = ROUGH_NAN): number {
  bits[0] = rough << 16;
  return float[0] ?? Number.NaN;
}
