const CELL_BYTES = Float64Array.BYTES_PER_ELEMENT;

type Floats = Float32Array | Float64Array;

/** Its keys, their types and the arrays' lengths never change. */
export interface FixedShape {
  [key: string]: number | boolean | Floats | FixedShape;
}

function isFloats(value: FixedShape[string]): value is Floats {
  return ArrayBuffer.isView(value);
}

function roomFor(array: Floats): number {
  return Math.ceil(array.byteLength / CELL_BYTES);
}

function countCells(part: FixedShape): number {
  let cells = 0;
  for (const key in part) {
    const value = part[key] as FixedShape[string];
    if (typeof value !== 'object') cells++;
    else cells += isFloats(value) ? roomFor(value) : countCells(value);
  }
  return cells;
}

/** Makes the arrays views of the cells, and takes the other values from them if they are `saved`. */
function bind(part: FixedShape, cells: Float64Array, start: number, saved: boolean): number {
  let cell = start;
  for (const key in part) {
    const value = part[key] as FixedShape[string];
    if (typeof value !== 'object') {
      if (saved) part[key] = typeof value === 'number' ? (cells[cell] ?? 0) : cells[cell] === 1;
      cell++;
    } else if (isFloats(value)) {
      const Kind = value instanceof Float32Array ? Float32Array : Float64Array;
      const view = new Kind(cells.buffer as ArrayBuffer, cell * CELL_BYTES, value.length);
      if (!saved) view.set(value);
      part[key] = view;
      cell += roomFor(value);
    } else cell = bind(value, cells, cell, saved);
  }
  return cell;
}

function store(part: FixedShape, cells: Float64Array, start: number): number {
  let cell = start;
  for (const key in part) {
    const value = part[key] as FixedShape[string];
    if (typeof value !== 'object') cells[cell++] = Number(value);
    else cell = isFloats(value) ? cell + roomFor(value) : store(value, cells, cell);
  }
  return cell;
}

/**
 * Moves the arrays of a fresh state into one buffer, which has a cell for each other value too.
 * That takes less memory than many buffers, and the buffer is its own snapshot. With the bytes of
 * such a snapshot, the state carries on from there.
 */
export function packState(state: FixedShape, saved?: Uint8Array): Float64Array {
  // Nothing is shared, but V8 would collect its whole heap for every 64 MB of ordinary buffers.
  const cells = new Float64Array(new SharedArrayBuffer(CELL_BYTES * countCells(state)));
  if (saved) new Uint8Array(cells.buffer).set(saved);
  bind(state, cells, 0, saved !== undefined);
  return cells;
}

/** The whole state as bytes, which hold until it next changes. */
export function packedBytes(state: FixedShape, cells: Float64Array): Uint8Array {
  store(state, cells, 0);
  return new Uint8Array(cells.buffer);
}
