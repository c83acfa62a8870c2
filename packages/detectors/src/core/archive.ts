type Cells = Float32Array | Uint16Array;
type CellsKind<Kind> = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Kind;

/** Where the bytes of the detector that is being stepped lie. */
export interface Cursor {
  cells: Float64Array;
}

/** An array in a packed state that few samples touch, and that is therefore used in place. */
export class Archive<Kind extends Cells = Cells> {
  readonly #initial: Kind;
  #place: { cursor: Cursor; byteOffset: number } | undefined;

  constructor(initial: Kind) {
    this.#initial = initial;
  }

  get byteLength(): number {
    return this.#initial.byteLength;
  }

  /** The array, which holds until the end of the step. */
  open(): Kind {
    if (this.#place === undefined) return this.#initial;
    const { cells } = this.#place.cursor;
    const View = this.#initial.constructor as CellsKind<Kind>;
    return new View(cells.buffer, cells.byteOffset + this.#place.byteOffset, this.#initial.length);
  }

  /** From now on it lies wherever the cursor points, and starts there with its initial values. */
  moveTo(cursor: Cursor, byteOffset: number): void {
    this.#place = { cursor, byteOffset };
    this.open().set(this.#initial);
  }
}
