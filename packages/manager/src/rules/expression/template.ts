import { compileExpression, type Expression, type References } from './expression.ts';
import { formatValue } from './format.ts';
import type { Scope } from './scope.ts';

/** Text with `${expression}` in it. */
export interface Template extends References {
  render(scope: Scope): string;
}

const PLACEHOLDER = /\$\{([^{}]*)\}/;
const MAX_TEXT_LENGTH = 2_000;

type Piece = string | Expression;

function compilePieces(text: string): Piece[] {
  return text.split(PLACEHOLDER).map((piece, index) => {
    if (index % 2 === 1) return compileExpression(piece);
    if (piece.includes('${')) throw new Error('a "${" is never closed');
    return piece;
  });
}

/**
 * A single text shows what is unknown as `unknown`. Of a list of texts, those that mention
 * something unknown are left out, and the others are joined.
 */
export function compileTemplate(source: string | string[]): Template {
  const parts = [source].flat().map(compilePieces);
  const expressions = parts.flat().filter((piece) => typeof piece !== 'string');
  return {
    names: expressions.flatMap(({ names }) => names),
    limits: expressions.flatMap(({ limits }) => limits),
    facts: expressions.flatMap(({ facts }) => facts),
    render(scope): string {
      return parts
        .map((pieces) =>
          pieces.map((piece) => (typeof piece === 'string' ? piece : piece.evaluate(scope))),
        )
        .filter((values) => typeof source === 'string' || !values.includes(undefined))
        .map((values) => values.map(formatValue).join(''))
        .join(' ')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .replace(/ ([,;:.])(?= |$)/g, '$1')
        .trim()
        .slice(0, MAX_TEXT_LENGTH);
    },
  };
}
