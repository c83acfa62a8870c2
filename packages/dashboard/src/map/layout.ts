import type { TopologyReply } from '@netverdict/manager';
import { compareNames } from '../format/text.ts';

/** Up to this many rows stand in one column, however that looks. */
const MIN_COLUMN_ROWS = 8;
/** Rows per column of cells that make a box somewhat wider than high. */
const ROWS_PER_COLUMN = 1.2;

const SITE_GAP_CELLS = 1.5;

type MapNode = TopologyReply['nodes'][number];

/** In cells of a grid. */
export interface Place {
  column: number;
  row: number;
}

interface Box {
  columns: number;
  rows: number;
  /** A node at the middle of the left edge. */
  id?: string;
  parts: (Place & { box: Box })[];
}

export function neighborsOf({ links }: TopologyReply): Map<string, string[]> {
  const neighbors = new Map<string, string[]>();
  function add(from: string, to: string): void {
    const known = neighbors.get(from);
    if (known) known.push(to);
    else neighbors.set(from, [to]);
  }
  for (const { from, to } of links) {
    add(from.node, to.node);
    add(to.node, from.node);
  }
  for (const list of neighbors.values()) list.sort(compareNames);
  return neighbors;
}

/**
 * The parent of each node in trees that grow breadth first within each site, from its agents or
 * else its best connected node. Parents come before their children.
 */
export function spanningForest(topology: TopologyReply): Map<string, string | undefined> {
  const neighbors = neighborsOf(topology);
  const sites = new Map(topology.nodes.map(({ id, site }) => [id, site]));
  const degree = ({ id }: MapNode): number => neighbors.get(id)?.length ?? 0;
  const isAgent = ({ kind }: MapNode): number => Number(kind === 'agent');
  const roots = topology.nodes.toSorted(
    (a, b) => isAgent(b) - isAgent(a) || degree(b) - degree(a) || compareNames(a.id, b.id),
  );

  const parents = new Map<string, string | undefined>();
  for (const { id: root, site } of roots) {
    if (parents.has(root)) continue;
    parents.set(root, undefined);
    const queue = [root];
    for (const id of queue) {
      for (const next of neighbors.get(id) ?? []) {
        if (parents.has(next) || sites.get(next) !== site) continue;
        parents.set(next, id);
        queue.push(next);
      }
    }
  }
  return parents;
}

/** Stacks boxes, and starts another column when the stack gets too high for its width. */
function pack(boxes: Box[], gap: number): Box {
  const area = boxes.reduce((sum, { columns, rows }) => sum + (columns + gap) * (rows + gap), 0);
  const tallest = boxes.reduce((most, { rows }) => Math.max(most, rows), MIN_COLUMN_ROWS);
  const maxRows = Math.max(tallest, Math.sqrt(area * ROWS_PER_COLUMN));
  const packed: Box = { columns: 0, rows: 0, parts: [] };
  let column = 0;
  let row = 0;
  for (const box of boxes) {
    if (row + box.rows > maxRows) {
      column = packed.columns + gap;
      row = 0;
    }
    packed.parts.push({ box, column, row });
    packed.columns = Math.max(packed.columns, column + box.columns);
    packed.rows = Math.max(packed.rows, row + box.rows);
    row += box.rows + gap;
  }
  return packed;
}

function treeBox(id: string, children: Box[]): Box {
  const box = pack(children, 0);
  const parts = [{ box, column: 1, row: 0 }];
  return { id, columns: box.columns + 1, rows: Math.max(1, box.rows), parts };
}

function siteBoxes(topology: TopologyReply): Box[] {
  const sites = new Map(topology.nodes.map(({ id, site }) => [id, site]));
  const childBoxes = new Map<string, Box[]>();
  const rootBoxes = new Map<string, Box[]>();
  for (const [id, parent] of [...spanningForest(topology)].reverse()) {
    const box = treeBox(id, childBoxes.get(id)?.reverse() ?? []);
    const [lists, key] = parent ? [childBoxes, parent] : [rootBoxes, sites.get(id) ?? ''];
    const siblings = lists.get(key) ?? [];
    siblings.push(box);
    lists.set(key, siblings);
  }
  const byName = [...rootBoxes].sort(([a], [b]) => compareNames(a, b));
  return byName.map(([, trees]) => pack(trees.reverse(), 0));
}

/** Places depend on names and cabling alone, so no change of state or load moves a node. */
export function layOut(topology: TopologyReply): Map<string, Place> {
  const places = new Map<string, Place>();
  const queue = [{ box: pack(siteBoxes(topology), SITE_GAP_CELLS), column: 0, row: 0 }];
  for (const { box, column, row } of queue) {
    if (box.id !== undefined) places.set(box.id, { column, row: row + (box.rows - 1) / 2 });
    for (const part of box.parts) {
      queue.push({ box: part.box, column: column + part.column, row: row + part.row });
    }
  }
  return places;
}
