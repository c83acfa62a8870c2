import { type Column, mergeCells, type Row, type Sums } from './frame.ts';

/**
 * Sums of rows by id. They live for up to a day and are touched once a poll, so they lie in two
 * flat arrays, which the processor and the garbage collector both get through quickly.
 */
export class RowSums implements Sums {
  values: number[] = [];
  weights: number[] = [];
  readonly #columns: readonly Column[];
  readonly #ids: number[] = [];
  readonly #seconds: number[] = [];
  /** Made only once rows come in another order than before. */
  #places: Map<number, number> | undefined;
  #width = 0;

  /** `columns` may grow. */
  constructor(columns: readonly Column[]) {
    this.#columns = columns;
  }

  add(rows: readonly Row[], shareOf: (row: Row) => number): void {
    this.#makeRoom(Math.max(this.#ids.length, rows.length));
    const isFirst = this.#ids.length === 0;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as Row;
      const share = shareOf(row);
      if (!(share > 0)) continue;
      const place = isFirst ? this.#append(row.id) : this.#placeOf(row.id, index);
      this.#seconds[place] = (this.#seconds[place] as number) + share * row.seconds;
      mergeCells(this, place * this.#width, row, share, this.#columns);
    }
  }

  /** A weight costs room where it differs from its row's, so a row takes that of its first value. */
  rows(): Row[] {
    return this.#ids.map((id, place) => {
      const [start, end] = [place * this.#width, (place + 1) * this.#width];
      const weights = this.weights.slice(start, end);
      const seconds = weights.find((weight) => weight > 0) ?? (this.#seconds[place] as number);
      return { id, seconds, values: this.values.slice(start, end), weights };
    });
  }

  #placeOf(id: number, guess: number): number {
    if (this.#ids[guess] === id) return guess;
    this.#places ??= new Map(this.#ids.map((each, place) => [each, place]));
    return this.#places.get(id) ?? this.#append(id);
  }

  #append(id: number): number {
    const place = this.#ids.push(id) - 1;
    this.#seconds.push(0);
    this.#places?.set(id, place);
    if (this.values.length < this.#ids.length * this.#width) this.#makeRoom(2 * place + 1);
    return place;
  }

  #makeRoom(rowCount: number): void {
    const [before, width] = [this.#width, this.#columns.length];
    if (width === before && rowCount * width <= this.values.length) return;
    const widen = (cells: number[], blank: number): number[] => {
      // Filling with NaN first makes V8 store doubles from the start, even where `blank` is 0.
      const wider = new Array<number>(rowCount * width).fill(Number.NaN).fill(blank);
      for (let cell = 0; cell < this.#ids.length * before && cell < cells.length; cell++) {
        wider[Math.floor(cell / before) * width + (cell % before)] = cells[cell] as number;
      }
      return wider;
    };
    this.values = widen(this.values, Number.NaN);
    this.weights = widen(this.weights, 0);
    this.#width = width;
  }
}
