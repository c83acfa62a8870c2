const INITIAL_ROWS = 64;
const MAX_KEY_WORDS = 12;
/** Drawn anew in each process, so that no fixed traffic pattern makes every key collide. */
const MULTIPLIERS = new Int32Array(MAX_KEY_WORDS).map(() => (Math.random() * 2 ** 32) | 1);

export const NO_ROW = -1;

export function hashWords(words: Int32Array, at: number, count: number): number {
  let hash = 0;
  for (let index = 0; index < count; index++) {
    const word = words[at + index] as number;
    hash = (hash + Math.imul(word ^ (word >>> 16), MULTIPLIERS[index] as number)) | 0;
  }
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return hash ^ (hash >>> 15);
}

/**
 * A hash table from keys of 32-bit words to columns of numbers, with at most `maxRows` rows.
 * Rows are numbered in order of arrival. A row's key and columns lie side by side in one buffer,
 * which grows on demand and replaces `words` and `numbers` when it does.
 */
export class RowTable {
  size = 0;
  words: Int32Array = new Int32Array(0);
  numbers: Float64Array = new Float64Array(0);
  readonly maxRows: number;
  private readonly keyWords: number;
  /** Both in 64-bit cells. */
  private readonly keyCells: number;
  private readonly rowCells: number;
  private capacity = 0;
  /** Open addressing. A slot holds a row number plus one. */
  private slots = new Int32Array(0);

  constructor(keyWords: number, columns: number, maxRows: number) {
    this.keyWords = keyWords;
    this.keyCells = (keyWords + 1) >> 1;
    this.rowCells = this.keyCells + columns;
    this.maxRows = maxRows;
    this.resize(Math.min(INITIAL_ROWS, maxRows));
  }

  /** Where the row's key begins in `words`. */
  keyAt(row: number): number {
    return 2 * row * this.rowCells;
  }

  /** Where the row's columns begin in `numbers`. */
  columnsAt(row: number): number {
    return row * this.rowCells + this.keyCells;
  }

  get(row: number, column: number): number {
    return this.numbers[this.columnsAt(row) + column] as number;
  }

  increase(row: number, column: number, amount: number): void {
    const at = this.columnsAt(row) + column;
    this.numbers[at] = (this.numbers[at] as number) + amount;
  }

  /** The row with the key that begins at `at`, or `NO_ROW`. */
  find(key: Int32Array, at: number): number {
    return (this.slots[this.slotFor(key, at)] as number) - 1;
  }

  /** Like `find`, but adds a row of zeros for a new key. `NO_ROW` means that the table is full. */
  findOrAdd(key: Int32Array, at: number): number {
    const slot = this.slotFor(key, at);
    const row = (this.slots[slot] as number) - 1;
    return row === NO_ROW ? this.addRow(key, at, slot) : row;
  }

  /** Removes the other rows and renumbers those that stay. */
  retain(keep: (row: number) => boolean): void {
    let kept = 0;
    for (let row = 0; row < this.size; row++) {
      if (!keep(row)) continue;
      this.words.copyWithin(this.keyAt(kept), this.keyAt(row), this.keyAt(row + 1));
      kept++;
    }
    this.words.fill(0, this.keyAt(kept), this.keyAt(this.size));
    this.size = kept;
    this.reindex();
  }

  clear(): void {
    if (this.size === 0) return;
    this.words.fill(0, 0, this.keyAt(this.size));
    this.slots.fill(0);
    this.size = 0;
  }

  private slotFor(key: Int32Array, at: number): number {
    const { slots, words, keyWords } = this;
    const mask = slots.length - 1;
    for (let slot = hashWords(key, at, keyWords) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] as number;
      if (entry === 0) return slot;
      const rowAt = this.keyAt(entry - 1);
      let same = 0;
      while (same < keyWords && words[rowAt + same] === key[at + same]) same++;
      if (same === keyWords) return slot;
    }
  }

  private addRow(key: Int32Array, at: number, slot: number): number {
    if (this.size === this.maxRows) return NO_ROW;
    if (this.size === this.capacity) {
      this.resize(Math.min(4 * this.capacity, this.maxRows));
      return this.findOrAdd(key, at);
    }
    const row = this.size++;
    const rowAt = this.keyAt(row);
    for (let word = 0; word < this.keyWords; word++) {
      this.words[rowAt + word] = key[at + word] as number;
    }
    this.slots[slot] = row + 1;
    return row;
  }

  private resize(capacity: number): void {
    const previous = this.words;
    this.capacity = capacity;
    this.numbers = new Float64Array(capacity * this.rowCells);
    this.words = new Int32Array(this.numbers.buffer);
    this.words.set(previous);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity)));
    this.reindex();
  }

  private reindex(): void {
    this.slots.fill(0);
    for (let row = 0; row < this.size; row++) {
      this.slots[this.slotFor(this.words, this.keyAt(row))] = row + 1;
    }
  }
}
