import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answersOf, inWords, readUtterance } from './kqml.ts';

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

const QUESTION = '(top-talker "users" ?ip ?mac ?share)';

test('an answer fills in the variables of its question', () => {
  const [first, second] = [
    '(top-talker "users" "a) \\"b" nil 93.5)',
    '(top-talker "users" "7" "m" 2)',
  ];
  expect(answersOf(QUESTION, `(and ${first} ${second})`)).toEqual({
    variables: ['ip', 'mac', 'share'],
    rows: [
      ['a) "b', null, 93.5],
      ['7', 'm', 2],
    ],
  });
  expect(answersOf(QUESTION, second)?.rows).toEqual([['7', 'm', 2]]);
});

test.each([
  '(other "users" 1 2 3)',
  '(top-talker "users" 1)',
  '(and (top-talker "users" 1 2 3) (top…',
  '',
])('"%s" makes no table', (reply) => expect(answersOf(QUESTION, reply)).toBeUndefined());

test('a question reads as words', () => {
  expect(inWords('Asked p (top-talker "a (b)" "bytes"): ip 192.0.2.1.')).toBe(
    'Asked p about top talker (a (b), bytes): ip 192.0.2.1.',
  );
});
