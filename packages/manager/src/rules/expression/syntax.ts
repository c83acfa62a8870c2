import type { ASTNode } from '@marcbachmann/cel-js';

const MACROS = new Set(['all', 'exists', 'exists_one', 'filter', 'map']);
const STRING_LITERAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

function isNode(value: unknown): value is ASTNode {
  return typeof value === 'object' && value !== null && 'op' in value;
}

export function childrenOf(node: ASTNode): ASTNode[] {
  return node.op === 'value' ? [] : [node.args as unknown].flat(3).filter(isNode);
}

export function* descendants(node: ASTNode): Generator<ASTNode> {
  yield node;
  for (const child of childrenOf(node)) yield* descendants(child);
}

/** The names that an expression takes from outside: not those that a macro binds. */
export function freeNames(node: ASTNode): string[] {
  if (node.op === 'id') return [node.args];
  if (node.op === 'rcall' && isMacro(node)) {
    const [, receiver, [variable, ...body]] = node.args;
    const inner = body.flatMap(freeNames).filter((name) => name !== variable?.args);
    return [...freeNames(receiver), ...inner];
  }
  return childrenOf(node).flatMap(freeNames);
}

/**
 * A node's range stops short of the parentheses around its first and last operand. This gives the
 * ones that its text leaves open, and the ones that it closes without opening them.
 */
export function looseParentheses(text: string): { opened: number; closed: number } {
  let depth = 0;
  let lowest = 0;
  for (const character of text.replace(STRING_LITERAL, '')) {
    if (character === '(') depth++;
    if (character === ')') lowest = Math.min(lowest, --depth);
  }
  return { opened: depth - lowest, closed: Math.abs(lowest) };
}

export function balanced(text: string): string {
  const { opened, closed } = looseParentheses(text);
  return `${'('.repeat(closed)}${text}${')'.repeat(opened)}`;
}

export function isMacro(node: ASTNode): boolean {
  return node.op === 'rcall' && MACROS.has(node.args[0]);
}

export function stringLiteral(node: ASTNode | undefined): string | undefined {
  return node?.op === 'value' && typeof node.args === 'string' ? node.args : undefined;
}

/** The `x` of `limit.x`. */
export function limitName(node: ASTNode): string | undefined {
  if (node.op !== '.') return undefined;
  const [target, field] = node.args;
  return target.op === 'id' && target.args === 'limit' ? field : undefined;
}

/** The fact that `holds('x')`, `network.facts('x')` or `network.recent('x')` looks for. */
export function factName(node: ASTNode): string | undefined {
  if (node.op === 'call' && node.args[0] === 'holds') return stringLiteral(node.args[1][0]);
  if (node.op !== 'rcall' || !['facts', 'recent'].includes(node.args[0])) return undefined;
  const name = stringLiteral(node.args[2][0]);
  if (name === undefined) throw new Error(`${node.args[0]}() takes a fact's name in quotes`);
  return name;
}
