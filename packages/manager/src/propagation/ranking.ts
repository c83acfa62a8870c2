import { compareText } from '../collections.ts';

/** Walks whose scores differ by less cannot be told apart. */
const AMBIGUOUS_WITHIN = 0.05;

export interface Hop {
  from: string;
  to: string;
}

/** Anomalous traffic on one direction of a link. */
export interface Edge extends Hop {
  weight: number;
  /** The peak above the expected rate, or 0 where only packet counters saw it. */
  excessBps: number;
  /** No alarm showed it; it joins two pieces of a path. */
  inferred: boolean;
}

export interface RankedPath {
  nodes: string[];
  weights: number[];
  /** Lower is likelier. */
  score: number;
  /** It ends short of any destination. */
  partial: boolean;
}

export interface Ranking {
  status: 'resolved' | 'inferred' | 'ambiguous' | 'undetermined';
  sources: string[];
  destinations: string[];
  /** One for each source, likeliest first. */
  paths: RankedPath[];
}

export function hopKey({ from, to }: Hop): string {
  return JSON.stringify([from, to]);
}

export function reversed({ from, to }: Hop): Hop {
  return { from: to, to: from };
}

export function endsOf(hops: Hop[]): Pick<Ranking, 'sources' | 'destinations'> {
  const senders = new Set(hops.map(({ from }) => from));
  const receivers = new Set(hops.map(({ to }) => to));
  return {
    sources: [...senders].filter((node) => !receivers.has(node)).sort(),
    destinations: [...receivers].filter((node) => !senders.has(node)).sort(),
  };
}

/** The Tsallis-style score of Amaral's thesis on the source and destination of anomalous traffic. */
export function scorePath(weights: number[], q: number): number {
  const sum = weights.reduce((total, weight) => total + (weight / weights.length) ** q, 0);
  return (1 - sum) / (q - 1);
}

export function rankPaths(allEdges: Edge[], q: number): Ranking {
  const hasEnds = (edges: Edge[]): boolean =>
    Object.values(endsOf(edges)).every((nodes) => nodes.length > 0);
  const edges = hasEnds(allEdges) ? allEdges : withoutReplies(allEdges);
  const ends = endsOf(edges);
  if (!hasEnds(edges)) return { status: 'undetermined', ...ends, paths: [] };

  const exits = exitsByNode(edges);
  const paths = ends.sources.map((source) => walk(source, exits, q));
  const [best, second] = paths.sort((a, b) => a.score - b.score);
  const isInferred = edges !== allEdges || edges.some(({ inferred }) => inferred);
  const isAmbiguous = best && second && second.score - best.score < AMBIGUOUS_WITHIN;
  const certainty = isInferred ? 'inferred' : 'resolved';
  return { status: isAmbiguous ? 'ambiguous' : certainty, ...ends, paths };
}

/** Where both directions of a link alarm, one with half the excess or less is the replies. */
function withoutReplies(edges: Edge[]): Edge[] {
  const excesses = new Map(edges.map((edge) => [hopKey(edge), edge.excessBps]));
  return edges.filter((edge) => {
    const oppositeBps = excesses.get(hopKey(reversed(edge))) ?? 0;
    return oppositeBps === 0 || oppositeBps < 2 * edge.excessBps;
  });
}

function exitsByNode(edges: Edge[]): Map<string, Edge[]> {
  const exits = new Map<string, Edge[]>(edges.map(({ from }) => [from, []]));
  const likeliestFirst = edges.toSorted(
    (a, b) => b.weight - a.weight || b.excessBps - a.excessBps || compareText(a.to, b.to),
  );
  for (const edge of likeliestFirst) exits.get(edge.from)?.push(edge);
  return exits;
}

/** Always takes the likeliest exit that this walk has not used yet. */
function walk(source: string, exits: Map<string, Edge[]>, q: number): RankedPath {
  const usedExits = new Map<string, number>();
  const nodes = [source];
  const weights: number[] = [];
  let node = source;
  for (;;) {
    const used = usedExits.get(node) ?? 0;
    const edge = exits.get(node)?.[used];
    if (!edge) return { nodes, weights, score: scorePath(weights, q), partial: exits.has(node) };
    usedExits.set(node, used + 1);
    node = edge.to;
    nodes.push(node);
    weights.push(edge.weight);
  }
}
