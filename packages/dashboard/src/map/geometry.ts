export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

export interface Curve {
  /** As SVG writes it. */
  path: string;
  middle: Point;
}

export function boxAround(points: Point[], margin: number): Box {
  const [first = { x: 0, y: 0 }] = points;
  let [left, right, top, bottom] = [first.x, first.x, first.y, first.y];
  for (const { x, y } of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return {
    x: left - margin,
    y: top - margin,
    width: right - left + 2 * margin,
    height: bottom - top + 2 * margin,
  };
}

export function overlap(a: Box, b: Box): boolean {
  const across = a.x < b.x + b.width && b.x < a.x + a.width;
  return across && a.y < b.y + b.height && b.y < a.y + a.height;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** Its middle lies `bend` to the left of the straight way, and it stops `clearance` short. */
export function curveBetween(from: Point, to: Point, bend: number, clearance = 0): Curve {
  const length = distance(from, to);
  const aside = (by: number): Point => ({
    x: (from.x + to.x) / 2 + ((to.y - from.y) / length) * by,
    y: (from.y + to.y) / 2 - ((to.x - from.x) / length) * by,
  });
  const control = aside(2 * bend);
  const share = clearance / distance(to, control);
  const end = { x: to.x + (control.x - to.x) * share, y: to.y + (control.y - to.y) * share };
  const through = bend === 0 ? 'L' : `Q${control.x} ${control.y} `;
  return { path: `M${from.x} ${from.y}${through}${end.x} ${end.y}`, middle: aside(bend) };
}

/** A cable from a node back to itself. */
export function loopAt({ x, y }: Point, size: number): Curve {
  const path = `M${x} ${y}c${-size} ${-size} ${size} ${-size} 0 0`;
  return { path, middle: { x, y: y - 0.75 * size } };
}
