// V8 keeps each fractional field of an object in a box of its own. With a hundred such fields and
// 200,000 detectors, that is gigabytes to collect and a cache miss for each field. So a detector
// keeps only a row of bytes, and all detectors of a plan take turns in one working state.
import { Archive, type Cursor } from './archive.ts';

const CELL_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Its keys, their types and the arrays' lengths never change. A frozen part is not stored. */
export interface FixedShape {
  [key: string]: number | boolean | Float64Array | Archive | FixedShape;
}

interface Field {
  /** How JavaScript reaches it from the state. */
  path: string;
  isFlag: boolean;
}

interface Contents {
  fields: Field[];
  archives: Archive[];
}

type Transfer = (state: FixedShape, cells: Float64Array) => void;

const transfers = new Map<string, Transfer>();

function listContents(part: FixedShape, path: string, contents: Contents): Contents {
  for (const [key, value] of Object.entries(part)) {
    const place = `${path}[${JSON.stringify(key)}]`;
    if (typeof value !== 'object') {
      contents.fields.push({ path: place, isFlag: typeof value === 'boolean' });
    } else if (value instanceof Float64Array) {
      for (const index of value.keys()) {
        contents.fields.push({ path: `${place}[${index}]`, isFlag: false });
      }
    } else if (value instanceof Archive) contents.archives.push(value);
    else if (!Object.isFrozen(value)) listContents(value, place, contents);
  }
  return contents;
}

/** A loop over keys would be ten times slower. Only a method's own field names become code. */
function compileTransfer(statements: string[]): Transfer {
  const source = statements.join(';\n');
  const transfer = transfers.get(source) ?? (new Function('state', 'cells', source) as Transfer);
  transfers.set(source, transfer);
  return transfer;
}

/** One working state, and the way between it and the cells of any number of detectors. */
export class PackedState {
  readonly #state: FixedShape;
  readonly #initial: Float64Array;
  readonly #cursor: Cursor;
  readonly #load: Transfer;
  readonly #store: Transfer;

  /** `fresh` becomes the working state. */
  constructor(fresh: FixedShape) {
    const { fields, archives } = listContents(fresh, 'state', { fields: [], archives: [] });
    this.#state = fresh;
    this.#load = compileTransfer(
      fields.map(({ path, isFlag }, cell) => `${path} = cells[${cell}]${isFlag ? ' === 1' : ''}`),
    );
    this.#store = compileTransfer(fields.map(({ path }, cell) => `cells[${cell}] = +${path}`));

    let cellCount = fields.length;
    const starts = archives.map(({ byteLength }) => {
      const start = cellCount;
      cellCount += Math.ceil(byteLength / CELL_BYTES);
      return start;
    });
    this.#initial = new Float64Array(cellCount);
    this.#cursor = { cells: this.#initial };
    this.#store(fresh, this.#initial);
    archives.forEach((archive, index) => {
      archive.moveTo(this.#cursor, CELL_BYTES * (starts[index] ?? 0));
    });
  }

  /** The cells of a detector that starts afresh. */
  createCells(): Float64Array {
    // Nothing is shared, but V8 would collect its whole heap for every 64 MB of ordinary buffers.
    const cells = new Float64Array(new SharedArrayBuffer(this.#initial.byteLength));
    cells.set(this.#initial);
    return cells;
  }

  /** The cells that a snapshot's bytes stand for. Without `copy` they may be those very bytes. */
  restoreCells(bytes: Uint8Array, copy: boolean): Float64Array {
    if (bytes.byteLength !== this.#initial.byteLength) {
      throw new RangeError('the snapshot is damaged: its state has the wrong length');
    }
    if (!copy && bytes.byteOffset % CELL_BYTES === 0) {
      return new Float64Array(bytes.buffer, bytes.byteOffset, this.#initial.length);
    }
    const cells = this.createCells();
    bytesOf(cells).set(bytes);
    return cells;
  }

  /** Makes the working state that of one detector, until `close`. */
  open(cells: Float64Array): FixedShape {
    this.#cursor.cells = cells;
    this.#load(this.#state, cells);
    return this.#state;
  }

  close(): void {
    this.#store(this.#state, this.#cursor.cells);
  }
}

export function bytesOf({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
