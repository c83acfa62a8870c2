import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { celEnvironment } from './environment.ts';
import { compileExpression } from './expression.ts';
import type { Scope } from './scope.ts';
import { compileTemplate } from './template.ts';

function scopeOf(values: Record<string, unknown>): Scope {
  const known = new Map(Object.entries(values));
  return { limits: { top: 5 }, get: (name) => known.get(name), holds: (fact) => fact === 'hot' };
}

const SCOPE = scopeOf({ a: 10, b: 4, host: { ip: '192.0.2.1' }, rows: [{ n: 1 }, { n: 7 }] });

const { condition } = fc.letrec<{ amount: string; condition: string }>((tie) => {
  const joined = (part: 'amount' | 'condition', ...operators: string[]) =>
    fc
      .tuple(tie(part), fc.constantFrom(...operators), tie(part))
      .map((parts) => `(${parts.join(' ')})`);
  return {
    amount: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', 'missing', '4.0'),
      joined('amount', '+', '-', '*'),
    ),
    condition: fc.oneof(
      { maxDepth: 3 },
      joined('amount', '<', '>=', '==', '!='),
      joined('condition', '&&', '||'),
      tie('condition').map((inner) => `!${inner}`),
      fc
        .tuple(tie('condition'), tie('condition'), tie('condition'))
        .map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  };
});

describe('expressions', () => {
  it.each([
    ['2 * a - (b - 1)', 17],
    ['(a + b) * (a - b) > limit.top', true],
    ['missing > 1', undefined],
    ['missing > 1 || a > 1', true],
    ['missing > 1 && a < 1', false],
    ['a / (b - 4)', undefined],
    ['max(either(missing, host.mac, 3), limit.top) + 1', 6],
    ["known(host.mac) || holds('cold')", false],
    ["ranked(rows, 'n')[0].n", 7],
    ['1 + ((a > 1) ? b : (missing + 1))', 5],
    ['max((a > 1) ? b : missing, a < 1 ? missing : (b - 1))', 4],
    ['b in [4, 5] && !(host.ip in [4, "x"])', true],
    ['rows[5].n', undefined],
    ['rows.exists(row, row.n > limit.top)', true],
    ["(')' + host.ip) + '('", ')192.0.2.1('],
    ['host.constructor', undefined],
  ])('%s', (text, expected) => {
    expect(compileExpression(text).evaluate(SCOPE)).toBe(expected);
  });

  it('agree with CEL itself, being unknown where it fails on a missing value', () => {
    const agrees = (text: string) => {
      let expected: unknown;
      try {
        expected = celEnvironment().evaluate(text, { a: 10, b: 4 });
      } catch (error) {
        expect(error).toMatchObject({ code: 'unknown_variable' });
      }
      const { evaluate, isTrue } = compileExpression(text);
      expect([evaluate(SCOPE), isTrue(SCOPE)]).toEqual([expected, expected === true]);
    };
    fc.assert(fc.property(condition, agrees), { seed: 7, numRuns: 300 });
  });

  it('fill templates, leaving out the parts of a list that are unknown', () => {
    const render = (source: string | string[]) => compileTemplate(source).render(SCOPE);
    expect(render('${host.ip} (${host.mac}) at ${a / 3}')).toBe('192.0.2.1 (unknown) at 3.33');
    expect(render(['Storm', 'from ${host.mac}', ', near ${host.ip}'])).toBe(
      'Storm, near 192.0.2.1',
    );
  });
});
