import type { ASTNode } from '@marcbachmann/cel-js';
import { COMPARISONS, type Comparable } from './comparisons.ts';
import { celEnvironment } from './environment.ts';
import { quickComparison, type Test } from './quick-comparison.ts';
import type { Scope } from './scope.ts';
import {
  balanced,
  childrenOf,
  freeNames,
  isMacro,
  limitName,
  looseParentheses,
  stringLiteral,
} from './syntax.ts';

export type Evaluate = (scope: Scope) => unknown;

export const SPECIAL_FORMS = new Set(['known', 'either', 'holds']);
const MISSING_DATA = new Set(['no_such_key', 'index_out_of_bounds', 'division_by_zero']);

/** CEL's integers are big integers, and its division by zero gives no usable number. */
function plain(value: unknown): unknown {
  if (typeof value === 'bigint') return Number(value);
  if (value === null || (typeof value === 'number' && !Number.isFinite(value))) return undefined;
  return value;
}

/** The first line of a CEL error: the rest repeats the source. */
export function reasonOf(error: unknown): string {
  return String((error as Error).message).split('\n')[0] ?? '';
}

/** The parts of a node that may be known although some of their names are not. */
function tolerantParts(node: ASTNode, inMacro: boolean): ASTNode[] {
  if (node.op === 'call' && SPECIAL_FORMS.has(node.args[0])) return [node];
  if (!inMacro && ['?:', '&&', '||'].includes(node.op)) return [node];
  return childrenOf(node).flatMap((child, index) =>
    tolerantParts(child, inMacro || (isMacro(node) && index > 0)),
  );
}

/**
 * CEL reports a missing value by throwing, which costs a hundred times an evaluation, and missing
 * values are everyday. So logic, choices and comparisons are wired here, with unknown as a third
 * truth value just as CEL treats its errors, and CEL is handed the rest once its inputs are known.
 */
export class Compiler {
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  compile(node: ASTNode): Evaluate {
    switch (node.op) {
      case 'value': {
        const value = plain(node.args);
        return (): unknown => value;
      }
      case 'id': {
        const name = node.args;
        return (scope): unknown => scope.get(name);
      }
      case '&&':
      case '||':
        return this.#logic(node.args, node.op === '||');
      case '!_': {
        const operand = this.compile(node.args);
        return (scope): unknown => {
          const value = operand(scope);
          return typeof value === 'boolean' ? !value : undefined;
        };
      }
      case '?:':
        return this.#choice(...node.args);
      case 'in':
        return this.#membership(node, ...node.args);
      case '.':
        return this.#field(node, ...node.args);
      case 'call':
        return SPECIAL_FORMS.has(node.args[0]) ? this.#special(...node.args) : this.#cel(node);
      default:
        return node.op in COMPARISONS ? this.#comparison(node) : this.#cel(node);
    }
  }

  /** Whether the node is true. It need not tell false from unknown, and notes no checks. */
  test(node: ASTNode): Test {
    if (node.op === '&&' || node.op === '||') {
      const [left, right] = [this.test(node.args[0]), this.test(node.args[1])];
      if (node.op === '&&') return (scope): boolean => left(scope) && right(scope);
      return (scope): boolean => left(scope) || right(scope);
    }
    const evaluate = this.compile(node);
    const isTrue: Test = (scope) => evaluate(scope) === true;
    return quickComparison(node, isTrue) ?? isTrue;
  }

  #membership(node: ASTNode, itemNode: ASTNode, listNode: ASTNode): Evaluate {
    const members = childrenOf(listNode);
    if (listNode.op !== 'list' || members.some(({ op }) => op !== 'value')) return this.#cel(node);
    const allowed = new Set(members.map(({ args }) => plain(args)));
    const item = this.compile(itemNode);
    return (scope): unknown => {
      const value = item(scope);
      return value === undefined ? undefined : allowed.has(value);
    };
  }

  #textOf(node: ASTNode): string {
    return balanced(this.#source.slice(node.start, node.end)).replace(/\s+/g, ' ');
  }

  #logic(operands: [ASTNode, ASTNode], deciding: boolean): Evaluate {
    const [left, right] = [this.compile(operands[0]), this.compile(operands[1])];
    return (scope): unknown => {
      const first = left(scope);
      if (first === deciding) return deciding;
      const second = right(scope);
      if (second === deciding) return deciding;
      return first === !deciding && second === !deciding ? !deciding : undefined;
    };
  }

  #choice(condition: ASTNode, whenTrue: ASTNode, whenFalse: ASTNode): Evaluate {
    const [test, yes, no] = [
      this.compile(condition),
      this.compile(whenTrue),
      this.compile(whenFalse),
    ];
    return (scope): unknown => {
      const chosen = test(scope);
      if (typeof chosen !== 'boolean') return undefined;
      return chosen ? yes(scope) : no(scope);
    };
  }

  #field(node: ASTNode, targetNode: ASTNode, field: string): Evaluate {
    if (limitName(node) !== undefined) return (scope): unknown => scope.limits[field];
    const target = this.compile(targetNode);
    return (scope): unknown => {
      const holder = target(scope);
      if (typeof holder !== 'object' || holder === null) return undefined;
      return Object.hasOwn(holder, field) ? plain(Reflect.get(holder, field)) : undefined;
    };
  }

  #comparison(node: ASTNode): Evaluate {
    const [left, right] = childrenOf(node).map((child) => this.compile(child));
    const { op: operator } = node;
    const compare = COMPARISONS[operator];
    if (!left || !right || !compare) throw new Error(`${operator} takes two operands`);
    const expression = this.#textOf(node);
    return (scope): unknown => {
      const value = left(scope);
      if (value === undefined) return undefined;
      const threshold = right(scope);
      if (threshold === undefined) return undefined;
      if (typeof value !== typeof threshold || typeof value === 'object') {
        return scope.failed?.(expression, 'compare numbers with numbers, and text with text');
      }
      const holds = compare(value as Comparable, threshold as Comparable);
      scope.checks?.push({ expression, value, operator, threshold, holds });
      return holds;
    };
  }

  #special(name: string, argumentNodes: ASTNode[]): Evaluate {
    const operands = argumentNodes.map((argument) => this.compile(argument));
    if (name === 'either') {
      if (operands.length < 2) throw new Error('either() takes two or more values');
      return (scope): unknown => {
        for (const operand of operands) {
          const value = operand(scope);
          if (value !== undefined) return value;
        }
        return undefined;
      };
    }
    const [operand] = operands;
    if (operand === undefined || operands.length > 1) throw new Error(`${name}() takes one value`);
    if (name === 'known') return (scope): unknown => operand(scope) !== undefined;
    const fact = stringLiteral(argumentNodes[0]);
    if (fact === undefined) throw new Error("holds() takes a fact's name in quotes");
    return (scope): unknown => scope.holds(fact);
  }

  /** Tolerant parts of the node are worked out first, and reach CEL as variables. */
  #cel(node: ASTNode): Evaluate {
    const inputs = new Map<string, Evaluate>();
    let text = '';
    let position = node.start;
    for (const form of tolerantParts(node, false).sort((a, b) => a.start - b.start)) {
      const name = `form_${inputs.size}`;
      inputs.set(name, this.compile(form));
      const { opened, closed } = looseParentheses(this.#source.slice(form.start, form.end));
      text += this.#source.slice(position, form.start);
      text += `${'('.repeat(opened)}${name}${')'.repeat(closed)}`;
      position = form.end;
    }
    const program = celEnvironment().parse(balanced(text + this.#source.slice(position, node.end)));
    const { error } = program.check();
    if (error) throw new Error(reasonOf(error));
    for (const name of freeNames(program.ast)) {
      if (!inputs.has(name)) inputs.set(name, (scope): unknown => readName(scope, name));
    }
    const expression = this.#textOf(node);
    return (scope): unknown => {
      const context: Record<string, unknown> = {};
      for (const [name, input] of inputs) {
        context[name] = input(scope);
        if (context[name] === undefined) return undefined;
      }
      try {
        return plain(program(context));
      } catch (failure) {
        const isMissing = MISSING_DATA.has((failure as { code?: string }).code ?? '');
        return isMissing ? undefined : scope.failed?.(expression, reasonOf(failure));
      }
    };
  }
}

function readName(scope: Scope, name: string): unknown {
  return name === 'limit' ? scope.limits : scope.get(name);
}
