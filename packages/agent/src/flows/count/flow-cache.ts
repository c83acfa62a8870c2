import { KEY } from '../packet/packet.ts';

const MAX_FLOWS = 65_535;
/** A slot holds the upper half of a hash and a row number. */
const ROW_MASK = 0xffff;
const SLOT_MASK = (1 << 17) - 1;
/** A row is a key, then packets and bytes as two 64-bit cells: one cache line in all. */
const ROW_WORDS = 16;
const ROW_CELLS = 8;
const PACKETS_CELL = 6;
const BYTES_CELL = 7;
const KEY_WORDS = KEY.words;
const BATCH = 128;
const SEED = (Math.random() * 2 ** 32) | 0;

export type FlowVisitor = (words: Int32Array, at: number, packets: number, bytes: number) => void;

/**
 * Adds up packets by flow: the one look-up that every packet pays for. Its time goes to waiting
 * for memory, so packets are looked up in batches, whose waits the processor can overlap.
 */
export class FlowCache {
  private readonly pour: FlowVisitor;
  /** Row 0 is unused, so that 0 marks an empty slot. */
  private readonly cells = new Float64Array((MAX_FLOWS + 1) * ROW_CELLS);
  private readonly words = new Int32Array(this.cells.buffer);
  private readonly slots = new Int32Array(SLOT_MASK + 1);
  private size = 0;
  private readonly batchCells = new Float64Array(BATCH * ROW_CELLS);
  private readonly batchWords = new Int32Array(this.batchCells.buffer);
  private readonly batchHashes = new Int32Array(BATCH);
  private readonly batchSlots = new Int32Array(BATCH + 1);
  private batchSize = 0;

  /** `pour` gets every flow, in order of arrival, whenever the cache is emptied. */
  constructor(pour: FlowVisitor) {
    this.pour = pour;
  }

  add(key: Int32Array, packets: number, bytes: number): void {
    const { batchWords, batchCells, batchSize } = this;
    const at = batchSize * ROW_WORDS;
    let hash = SEED;
    for (let index = 0; index < KEY_WORDS; index += 2) {
      const first = key[index] as number;
      const second = key[index + 1] as number;
      batchWords[at + index] = first;
      batchWords[at + index + 1] = second;
      hash = Math.imul(hash ^ first, 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15) ^ second, 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    this.batchHashes[batchSize] = hash;
    batchCells[batchSize * ROW_CELLS + PACKETS_CELL] = packets;
    batchCells[batchSize * ROW_CELLS + BYTES_CELL] = bytes;
    if (++this.batchSize === BATCH) this.addBatch();
  }

  empty(): void {
    this.addBatch();
    this.pourRows();
  }

  private addBatch(): void {
    if (this.size + this.batchSize > MAX_FLOWS) this.pourRows();
    this.prefetch();
    const { cells, batchCells } = this;
    for (let index = 0; index < this.batchSize; index++) {
      const from = index * ROW_CELLS;
      const to = this.rowFor(index) * ROW_CELLS;
      cells[to + PACKETS_CELL] =
        (cells[to + PACKETS_CELL] as number) + (batchCells[from + PACKETS_CELL] as number);
      cells[to + BYTES_CELL] =
        (cells[to + BYTES_CELL] as number) + (batchCells[from + BYTES_CELL] as number);
    }
    this.batchSize = 0;
  }

  /** Reads each likely slot, then row. The result is stored only so that the reads are kept. */
  private prefetch(): void {
    const { words, slots, batchHashes, batchSlots, batchSize } = this;
    let touched = 0;
    for (let index = 0; index < batchSize; index++) {
      touched ^= slots[(batchHashes[index] as number) & SLOT_MASK] as number;
    }
    for (let index = 0; index < batchSize; index++) {
      const hash = batchHashes[index] as number;
      batchSlots[index] = likelySlot(slots, hash, hash);
    }
    for (let index = 0; index < batchSize; index++) {
      const at = ((slots[batchSlots[index] as number] as number) & ROW_MASK) * ROW_WORDS;
      touched ^= (words[at] as number) ^ (words[at + ROW_WORDS - 1] as number);
    }
    batchSlots[BATCH] = touched;
  }

  private rowFor(index: number): number {
    const { words, slots, batchWords } = this;
    const from = index * ROW_WORDS;
    const hash = this.batchHashes[index] as number;
    let slot = this.batchSlots[index] as number;
    while (slots[slot] !== 0) {
      const row = (slots[slot] as number) & ROW_MASK;
      if (isSameKey(words, row * ROW_WORDS, batchWords, from)) return row;
      slot = likelySlot(slots, slot + 1, hash);
    }
    const row = ++this.size;
    slots[slot] = (hash & ~ROW_MASK) | row;
    for (let word = 0; word < ROW_WORDS; word++) {
      words[row * ROW_WORDS + word] = word < KEY_WORDS ? (batchWords[from + word] as number) : 0;
    }
    return row;
  }

  private pourRows(): void {
    const { cells, words } = this;
    for (let row = 1; row <= this.size; row++) {
      const packets = cells[row * ROW_CELLS + PACKETS_CELL] as number;
      this.pour(words, row * ROW_WORDS, packets, cells[row * ROW_CELLS + BYTES_CELL] as number);
    }
    this.slots.fill(0);
    this.size = 0;
  }
}

function isSameKey(a: Int32Array, aAt: number, b: Int32Array, bAt: number): boolean {
  for (let word = 0; word < KEY_WORDS; word += 4) {
    if (a[aAt + word + 3] !== b[bAt + word + 3] || a[aAt + word + 2] !== b[bAt + word + 2])
      return false;
    if (a[aAt + word + 1] !== b[bAt + word + 1] || a[aAt + word] !== b[bAt + word]) return false;
  }
  return true;
}

/** The first slot from `start` on that is empty or agrees with the hash. */
function likelySlot(slots: Int32Array, start: number, hash: number): number {
  for (let slot = start & SLOT_MASK; ; slot = (slot + 1) & SLOT_MASK) {
    const entry = slots[slot] as number;
    if (entry === 0 || ((entry ^ hash) & ~ROW_MASK) === 0) return slot;
  }
}
