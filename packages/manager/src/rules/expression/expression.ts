import type { ASTNode } from '@marcbachmann/cel-js';
import { Compiler, type Evaluate, reasonOf, SPECIAL_FORMS } from './compiler.ts';
import { celEnvironment } from './environment.ts';
import type { Scope } from './scope.ts';
import { descendants, factName, freeNames, limitName } from './syntax.ts';

export type { Scope };

/** What an expression refers to, so that a mistake shows when the rules are loaded. */
export interface References {
  names: string[];
  limits: string[];
  facts: string[];
}

export interface Expression extends References {
  text: string;
  /** True for a number, a text or a sum, which can never be true or false. */
  isAmount: boolean;
  /** Undefined when the result depends on something unknown. Never throws. */
  evaluate: Evaluate;
  /** Quicker, as it need not tell false from unknown. */
  isTrue(scope: Scope): boolean;
}

const MAX_LENGTH = 2_000;
const AMOUNTS = new Set(['+', '-', '*', '/', '%', '-_', 'list', 'map']);

/** Throws an `Error` that says what is wrong with the text. */
export function compileExpression(text: string): Expression {
  if (text.length > MAX_LENGTH)
    throw new Error(`an expression has at most ${MAX_LENGTH} characters`);
  try {
    const { ast } = celEnvironment().parse(text);
    const compiler = new Compiler(text);
    const nodes = [...descendants(ast)];
    return {
      text: text.replace(/\s+/g, ' ').trim(),
      names: [...freeNames(ast), ...nodes.flatMap(specialNames)],
      isAmount: ast.op === 'value' ? typeof ast.args !== 'boolean' : AMOUNTS.has(ast.op),
      limits: nodes.flatMap((node) => limitName(node) ?? []),
      facts: nodes.flatMap((node) => factName(node) ?? []),
      evaluate: compiler.compile(ast),
      isTrue: compiler.test(ast),
    };
  } catch (error) {
    throw new Error(reasonOf(error));
  }
}

/** A special form is worked out before any macro around it, so it cannot see the macro's variable. */
function specialNames(node: ASTNode): string[] {
  return node.op === 'call' && SPECIAL_FORMS.has(node.args[0]) ? freeNames(node) : [];
}
