const SAMPLES_PER_POINT = 4;
const SHAPE_POINTS = 12;
/** A power of two, so that a mask wraps the ring. */
const POINTS_KEPT = 512;
const MIN_POINTS = 2 * SHAPE_POINTS + 20;

export const SHAPE_SAMPLES = SAMPLES_PER_POINT * SHAPE_POINTS;

/** The series in coarse points, to look for the nearest earlier match of its latest stretch. */
export interface Shapes {
  points: Float32Array;
  samples: number;
  sum: number;
  distance: number;
}

export function createShapes(): Shapes {
  return { points: new Float32Array(POINTS_KEPT), samples: 0, sum: 0, distance: Number.NaN };
}

/** Adds a sample. Returns the root mean square distance to the best match, or NaN at first. */
export function shapeDistance(shapes: Shapes, value: number): number {
  shapes.sum += value;
  if (++shapes.samples % SAMPLES_PER_POINT !== 0) return shapes.distance;
  const count = shapes.samples / SAMPLES_PER_POINT;
  const newest = (count - 1) % POINTS_KEPT;
  shapes.points[newest] = shapes.sum / SAMPLES_PER_POINT;
  shapes.sum = 0;
  if (count >= MIN_POINTS) {
    shapes.distance = nearest(shapes.points, newest, Math.min(count, POINTS_KEPT) - SHAPE_POINTS);
  }
  return shapes.distance;
}

function nearest(points: Float32Array, newest: number, furthestLag: number): number {
  const mask = POINTS_KEPT - 1;
  let best = Infinity;
  for (let lag = SHAPE_POINTS; lag <= furthestLag && best > 0; lag++) {
    let squares = 0;
    for (let index = newest; index > newest - SHAPE_POINTS && squares < best; index--) {
      const difference = (points[index & mask] ?? 0) - (points[(index - lag) & mask] ?? 0);
      squares += difference * difference;
    }
    if (squares < best) best = squares;
  }
  return Math.sqrt(best / SHAPE_POINTS);
}
