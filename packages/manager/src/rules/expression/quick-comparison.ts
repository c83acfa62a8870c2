import type { ASTNode } from '@marcbachmann/cel-js';
import { COMPARISONS } from './comparisons.ts';
import type { Scope } from './scope.ts';
import { childrenOf, limitName } from './syntax.ts';

export type Test = (scope: Scope) => boolean;

function constantOf({ op, args }: ASTNode): number | undefined {
  const isNumber = op === 'value' && (typeof args === 'number' || typeof args === 'bigint');
  return isNumber && Number.isFinite(Number(args)) ? Number(args) : undefined;
}

/**
 * Most rules begin with a name against a number or a limit, and on most samples end there. This
 * tests such a node in one step, and leaves values that are no numbers to `inFull`.
 */
export function quickComparison(node: ASTNode, inFull: Test): Test | undefined {
  const compare = COMPARISONS[node.op];
  const [left, right] = childrenOf(node);
  if (compare === undefined || left?.op !== 'id' || right === undefined) return undefined;
  const [name, limit, constant] = [left.args, limitName(right), constantOf(right)];
  if (limit === undefined && constant === undefined) return undefined;
  return (scope): boolean => {
    const value = scope.get(name);
    if (value === undefined) return false;
    const bound = limit === undefined ? constant : scope.limits[limit];
    const areNumbers = typeof value === 'number' && typeof bound === 'number';
    return areNumbers ? compare(value, bound) : inFull(scope);
  };
}
