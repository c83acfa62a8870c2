import { type Box, overlap, type Point, type Size } from './geometry.ts';
import type { NodeMark, Picture } from './picture.ts';

export const LINE_PX = 14;
/** An estimate, on the wide side. Measuring text would cost more than drawing the map. */
const CHARACTER_PX = 7;
const ASIDE_PX = 52;
const MAX_NAME_LENGTH = 18;
/** With more nodes in sight than this, only the landmarks are named. */
const MAX_NAMED = 160;

/** What part of the map a frame shows: a point of the map is at `point * k + (x, y)` in it. */
export interface View extends Box {
  k: number;
}

/** Text of a fixed size, in the frame's pixels. The point is the middle of its top edge. */
export interface Label extends Point {
  key: string;
  kind: 'site' | 'cause' | 'node' | 'quiet' | 'link';
  lines: string[];
}

/** Names differ most at their ends. */
function shortened(name: string): string {
  if (name.length <= MAX_NAME_LENGTH) return name;
  return `${name.slice(0, 9)}…${name.slice(10 - MAX_NAME_LENGTH)}`;
}

export function onScreen({ x, y }: Point, view: View): Point {
  return { x: x * view.k + view.x, y: y * view.k + view.y };
}

export function isInside({ x, y }: Point, { width, height }: Size): boolean {
  return x >= 0 && x <= width && y >= 0 && y <= height;
}

function boxOf({ x, y, lines }: Label): Box {
  const width = CHARACTER_PX * Math.max(...lines.map(({ length }) => length));
  return { x: x - width / 2, y, width, height: LINE_PX * lines.length };
}

function nodeLabel(node: NodeMark, view: View, name = shortened(node.name)): Label {
  const { x, y } = onScreen(node, view);
  const plain = node.kind === 'segment' ? 'quiet' : 'node';
  return {
    key: node.id,
    kind: node.halo ? 'cause' : plain,
    x,
    y: y + 4 + (node.halo ? 20 * Math.max(view.k, 0.5) : 9 * Math.max(view.k, 0.3)),
    lines: node.note ? [name, node.note] : [name],
  };
}

function siteLabels({ sites }: Picture, view: View): Label[] {
  return sites.map(({ name, x, y, width }) => {
    const top = onScreen({ x: x + width / 2, y }, view);
    return { key: `site ${name}`, kind: 'site', x: top.x, y: top.y - LINE_PX / 2, lines: [name] };
  });
}

function linkLabels({ links }: Picture, view: View): Label[] {
  return links
    .filter(({ label, middle }) => label && isInside(onScreen(middle, view), view))
    .slice(0, MAX_NAMED)
    .map(({ id, label, middle }) => {
      const { x, y } = onScreen(middle, view);
      return { key: `link ${id}`, kind: 'link', x, y: y - LINE_PX - 3, lines: [label] };
    });
}

/** Where room is short, a node does without its note, and a link's word moves aside. */
function fallbackFor(label: Label): Label {
  if (label.kind !== 'link') return { ...label, lines: label.lines.slice(0, 1) };
  return { ...label, x: label.x + ASIDE_PX, y: label.y + LINE_PX };
}

/** The labels that fit, none over another. The nodes in `focus` come first, named in full. */
export function labelsOf(picture: Picture, view: View, focus: (string | undefined)[]): Label[] {
  const inSight = picture.nodes.filter((node) => isInside(onScreen(node, view), view));
  const isCrowded = inSight.length > MAX_NAMED;
  const named = inSight.filter(
    ({ id, isLandmark }) => !focus.includes(id) && (isLandmark || !isCrowded),
  );
  const names = named.slice(0, MAX_NAMED).map((node) => nodeLabel(node, view));
  const wanted = [
    ...inSight
      .filter(({ id }) => focus.includes(id))
      .map((node) => nodeLabel(node, view, node.name)),
    ...names.filter(({ kind }) => kind === 'cause'),
    ...siteLabels(picture, view),
    ...names.filter(({ kind }) => kind !== 'cause'),
    ...(isCrowded ? [] : linkLabels(picture, view)),
  ];
  const taken: Box[] = [];
  const isFree = (label: Label): boolean => !taken.some((box) => overlap(boxOf(label), box));
  return wanted.flatMap((label) => {
    const placed = [label, fallbackFor(label)].find(isFree);
    if (placed) taken.push(boxOf(placed));
    return placed ?? [];
  });
}
