import { type Document, isAlias, isCollection, isNode, isPair, type Node } from 'yaml';

export const MAX_NESTING = 64;
const MAX_REPEATED_VALUES = 2_000_000;

/** A node, with how many values it holds and how deep they lie, aliases included. */
interface Measured {
  node: unknown;
  size: number;
  depth: number;
}

/**
 * Puts each anchor's node in the place of its aliases, in one pass. The library would search the
 * anchors anew for each alias, which takes quadratic time, and would let a value hold itself.
 */
export function inlineAliases(
  document: Document,
  fail: (node: Node, message: string) => never,
): void {
  const anchors = new Map<string, Measured | 'unfinished'>();
  let repeated = 0;

  function follow(alias: Node, name: string, level: number): Measured {
    const target = anchors.get(name);
    if (target === undefined) {
      fail(alias, 'no anchor of this name comes before it; text that starts with * needs quotes');
    }
    if (target === 'unfinished') fail(alias, 'this alias stands inside its own anchor');
    if (level + target.depth > MAX_NESTING) {
      fail(alias, `nested more than ${MAX_NESTING} levels deep`);
    }
    repeated += target.size;
    if (repeated > MAX_REPEATED_VALUES) {
      fail(alias, `aliases repeat more than the limit of ${MAX_REPEATED_VALUES} values`);
    }
    return target;
  }

  function inlineItem(items: unknown[], index: number, level: number): Measured {
    const item = items[index];
    if (isPair(item)) inline(item.key, level);
    const value = inline(isPair(item) ? item.value : item, level);
    if (isPair(item)) item.value = value.node;
    else items[index] = value.node;
    return value;
  }

  function inline(node: unknown, level: number): Measured {
    if (isAlias(node)) return follow(node, node.source, level);
    const measured = { node, size: 1, depth: 0 };
    const anchor = isNode(node) ? node.anchor : undefined;
    if (anchor !== undefined) anchors.set(anchor, 'unfinished');
    const items = isCollection(node) ? node.items : [];
    for (const index of items.keys()) {
      const { size, depth } = inlineItem(items, index, level + 1);
      measured.size += size;
      measured.depth = Math.max(measured.depth, depth + 1);
    }
    if (anchor !== undefined) anchors.set(anchor, measured);
    return measured;
  }

  inline(document.contents, 0);
}
