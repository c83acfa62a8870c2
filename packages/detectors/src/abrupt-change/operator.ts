import { at, sum } from '../core/numbers.ts';

export type Matrix = number[][];

const MAX_SWEEPS = 20;

function cell(matrix: Matrix, row: number, column: number): number {
  return at(matrix[row] ?? [], column);
}

/** Couplings off the diagonal, and on it whatever makes each row add up to 1. */
export function buildOperator(couplings: Matrix): Matrix {
  return couplings.map((row, index) => row.with(index, 1 - sum(row.with(index, 0))));
}

/** From 0 to 1: how strongly the indicators are raised together. */
export function jointAbnormality(operator: Matrix, indicators: readonly number[]): number {
  const terms = operator.flatMap((row, first) =>
    row.map((weight, second) => weight * at(indicators, first) * at(indicators, second)),
  );
  return sum(terms) / indicators.length;
}

/** Of a symmetric matrix, largest first, by Jacobi rotations. */
export function eigenvalues(symmetric: Matrix): number[] {
  let matrix = symmetric;
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const before = matrix;
    for (let p = 0; p < matrix.length; p++) {
      for (let q = p + 1; q < matrix.length; q++) {
        if (Math.abs(cell(matrix, p, q)) > 1e-9) matrix = rotate(matrix, p, q);
      }
    }
    if (matrix === before) break;
  }
  return matrix.map((row, index) => at(row, index)).sort((a, b) => b - a);
}

/** Turns the plane of axes p and q so that the cell at (p, q) becomes 0. */
function rotate(matrix: Matrix, p: number, q: number): Matrix {
  const angle = Math.atan2(2 * cell(matrix, p, q), cell(matrix, q, q) - cell(matrix, p, p)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turn = (row: number[]): number[] =>
    row.with(p, cos * at(row, p) - sin * at(row, q)).with(q, sin * at(row, p) + cos * at(row, q));
  const half = matrix.map(turn);
  return half.map((_, column) => turn(half.map((row) => at(row, column))));
}
