import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readUtterance } from './kqml.ts';

test('finds who says what, whatever the strings hold', () => {
  const content = '((top-process "a) :sender \\"b" 7))';
  const message = `(tell :content ${content} :sender "hq 1" :receiver @sla)`;
  expect(readUtterance(message)).toEqual({
    verb: 'tell',
    sender: '"hq 1"',
    receiver: '@sla',
    content,
  });
});

test('shows what there is of a message that was cut short', () => {
  expect(readUtterance('(tell :sender a :content ((x 1) (y "b').content).toBe('((x 1) (y "b…');
});

test('invents no content, whatever it is given', () => {
  const parts = fc.array(fc.constantFrom('(', ')', '"', '\\', ' ', 'a', ' :content '));
  const property = fc.property(parts, (pieces) => {
    const message = `(tell ${pieces.join('')}`;
    expect(message).toContain(readUtterance(message).content.replace('…', ''));
  });
  fc.assert(property, { seed: 1 });
});
