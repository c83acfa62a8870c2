import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  advertisementParts,
  factsFromTerm,
  factsToTerm,
  KQML_MAX_BYTES,
  KqmlError,
  kqmlMessage,
  matchesPattern,
  nameTerm,
  parameterText,
  parseKqml,
  parseTerm,
  patternFromTerm,
  printKqml,
  printTerm,
  readAdvertisement,
  type Term,
} from './index.ts';

const SEEDED = { seed: 8, numRuns: 300 };
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom(...'()"\\;:? \nn1.e-') }),
);
const anyNumber = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const { term: anyTerm } = fc.letrec<{ term: Term }>((tie) => ({
  term: fc.oneof(
    { maxDepth: 5 },
    anyText,
    anyNumber,
    anyText.map(nameTerm),
    fc.array(tie('term'), { maxLength: 4 }),
  ),
}));

describe('KQML', () => {
  it('reads a message with layered KIF content, and prints it back', () => {
    const text =
      '(tell :sender sla :receiver ala :reply-with m2 :language KIF :ontology lan-fault :content (and ' +
      '(network-fault f1 lab COL 15.34 5) (system-fault f1 "02:00:00:00:00:10" "192.0.2.10" 41)))';
    const message = parseKqml(`; a comment\n${text.replace('tell :sender', 'TELL\n :Sender')}\n`);
    expect(printKqml(message)).toBe(text);
    expect(factsFromTerm(message.parameters.get('content'))).toEqual([
      { predicate: 'network-fault', values: ['f1', 'lab', 'COL', 15.34, 5] },
      { predicate: 'system-fault', values: ['f1', '02:00:00:00:00:10', '192.0.2.10', 41] },
    ]);
  });

  it.each([
    ['(tell :content (a b)', 'never closed (character 1)'],
    ['(tell :content (a b)))', 'text follows the end'],
    ['(tell :content "a)', 'string is never closed'],
    ['(shout :content a)', 'unknown performative shout'],
    ['(tell content a)', 'expected a :keyword'],
    ['(tell :content)', ':content has no value'],
    ['(tell :a 1 :A 2)', 'given twice'],
    ['(tell :a 1e999)', 'too large'],
    ['', 'the text ends'],
    ['('.repeat(33), 'deeper than 32'],
    [`(tell :a "${'é'.repeat(KQML_MAX_BYTES / 2)}")`, 'at most 65536 bytes'],
  ])('refuses bad text %#', (text, problem) => {
    expect(() => parseKqml(text)).toThrow(problem);
  });

  it('reads back whatever it prints, from one line', () => {
    const survives = (term: Term) => {
      expect(printTerm(term)).not.toContain('\n');
      expect(parseTerm(printTerm(term))).toEqual(term);
    };
    fc.assert(fc.property(anyTerm, survives), SEEDED);
  });

  it('keeps any name a name', () => {
    const survives = (sender: string) => {
      expect(parameterText(parseKqml(printKqml(kqmlMessage('tell', { sender }))), 'sender')).toBe(
        sender,
      );
    };
    fc.assert(fc.property(anyText, survives), SEEDED);
  });

  it('fails on other text only with its own error', () => {
    const isSafe = (text: string) => {
      try {
        parseKqml(`(tell ${text}`);
      } catch (error) {
        expect(error).toBeInstanceOf(KqmlError);
      }
    };
    fc.assert(fc.property(anyText, isSafe), SEEDED);
  });

  it('leaves off the facts that would not fit into a message', () => {
    const facts = Array.from({ length: 5_000 }, (_, at) => ({
      predicate: 'p',
      values: [at, null, '?x'.repeat(9)],
    }));
    const read = factsFromTerm(parseTerm(printTerm(factsToTerm(facts))));
    expect(read.length).toBeGreaterThan(1_000);
    expect(read).toEqual(facts.slice(0, read.length));
  });

  it('matches constants and repeated variables', () => {
    const fits = (text: string) =>
      matchesPattern(patternFromTerm(parseTerm(text)), { predicate: 'p', values: ['a', 'a', 1] });
    expect(['(p a ?x 1)', '(p ?x ?x ?)', '(p ? ? ?)'].map(fits)).toEqual([true, true, true]);
    expect(['(p b ?x 1)', '(p ?x ? ?x)', '(p ?x)', '(q ? ? ?)'].map(fits)).not.toContain(true);
  });

  it('advertises thousands of long names in messages within the limit', () => {
    const subjects = Array.from({ length: 2_000 }, (_, at) => `${at}`.padEnd(128, '€'));
    const skill = {
      predicate: 'mac-port',
      given: ['device', 'mac'],
      answers: ['interface'],
      subjects,
    };
    const read = advertisementParts(skill).map((part) =>
      readAdvertisement(parseKqml(printKqml(kqmlMessage('advertise', part)))),
    );
    expect({ ...read[0], subjects: read.flatMap((part) => part.subjects) }).toEqual(skill);
  });
});
