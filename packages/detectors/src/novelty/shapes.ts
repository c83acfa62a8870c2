import { Archive } from '../core/archive.ts';

const SAMPLES_PER_POINT = 4;
const SHAPE_POINTS = 12;
/** A power of two, so that a mask wraps the ring. */
const POINTS_KEPT = 512;
const MIN_POINTS = 2 * SHAPE_POINTS + 20;

export const SHAPE_SAMPLES = SAMPLES_PER_POINT * SHAPE_POINTS;

/** The series in coarse points, to look for the nearest earlier match of its latest stretch. */
export interface Shapes {
  points: Archive<Float32Array>;
  samples: number;
  sum: number;
  distance: number;
  /** How many points back the last match lay. The next search starts there. */
  lag: number;
}

export function createShapes(): Shapes {
  const points = new Archive(new Float32Array(POINTS_KEPT));
  return { points, samples: 0, sum: 0, distance: Number.NaN, lag: SHAPE_POINTS };
}

/**
 * Adds a sample. Returns the root mean square distance to the best match, or NaN at first. The
 * search ends early at a match within `closeEnough`.
 */
export function shapeDistance(shapes: Shapes, value: number, closeEnough: number): number {
  shapes.sum += value;
  if (++shapes.samples % SAMPLES_PER_POINT !== 0) return shapes.distance;
  const count = shapes.samples / SAMPLES_PER_POINT;
  const points = shapes.points.open();
  points[(count - 1) % POINTS_KEPT] = shapes.sum / SAMPLES_PER_POINT;
  shapes.sum = 0;
  const enoughSquares = SHAPE_POINTS * Math.max(0, closeEnough) ** 2;
  if (count >= MIN_POINTS) search(shapes, points, count, enoughSquares);
  return shapes.distance;
}

function search(shapes: Shapes, points: Float32Array, count: number, enoughSquares: number): void {
  const newest = (count - 1) % POINTS_KEPT;
  const furthestLag = Math.min(count, POINTS_KEPT) - SHAPE_POINTS;
  let best = squaresAt(points, newest, shapes.lag, Infinity);
  for (let lag = SHAPE_POINTS; lag <= furthestLag && best > enoughSquares; lag++) {
    const squares = squaresAt(points, newest, lag, best);
    if (squares >= best) continue;
    best = squares;
    shapes.lag = lag;
  }
  shapes.distance = Math.sqrt(best / SHAPE_POINTS);
}

/** Gives up once the sum has reached `limit`. */
function squaresAt(points: Float32Array, newest: number, lag: number, limit: number): number {
  const mask = POINTS_KEPT - 1;
  let squares = 0;
  for (let index = newest; index > newest - SHAPE_POINTS && squares < limit; index--) {
    const difference = (points[index & mask] ?? 0) - (points[(index - lag) & mask] ?? 0);
    squares += difference * difference;
  }
  return squares;
}
