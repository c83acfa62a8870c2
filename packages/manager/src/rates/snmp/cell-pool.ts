// A poll needs dozens of small arrays for a moment. A buffer of its own for each would cost more
// than all the arithmetic, so they are cut from larger ones, as Node does for `Buffer`.

const POOL_CELLS = 4_096;

let pool = new Float64Array(POOL_CELLS);
let used = 0;

/** Zeroed. Copy what is to be kept, or it keeps the whole pool alive. */
export function allocateCells(length: number): Float64Array {
  if (length > POOL_CELLS / 2) return new Float64Array(length);
  if (used + length > POOL_CELLS) {
    pool = new Float64Array(POOL_CELLS);
    used = 0;
  }
  used += length;
  return new Float64Array(pool.buffer, (used - length) * Float64Array.BYTES_PER_ELEMENT, length);
}
