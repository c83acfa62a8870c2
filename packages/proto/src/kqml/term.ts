/** A bare symbol: a relation's name, a `:keyword`, a `?variable` or `nil`. */
export interface Word {
  word: string;
}

/** A KIF expression. It is only ever data: nothing evaluates it. */
export type Term = Word | string | number | Term[];

/** The text is not KQML, or breaks a limit. */
export class KqmlError extends Error {
  override readonly name = 'KqmlError';
}

export const KQML_MAX_BYTES = 65_536;
export const KQML_MAX_DEPTH = 32;

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const WORD_CHARACTERS = /[^\s\p{Cc}()";]+/uy;
const BLANKS_AND_COMMENTS = /(?:\s|;[^\n]*)*/y;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export function isWord(term: Term | undefined): term is Word {
  return typeof term === 'object' && !Array.isArray(term);
}

/** The text of a word or a string; undefined for anything else. */
export function termText(term: Term | undefined): string | undefined {
  if (isWord(term)) return term.word;
  return typeof term === 'string' ? term : undefined;
}

function readsAsWord(text: string): boolean {
  WORD_CHARACTERS.lastIndex = 0;
  return WORD_CHARACTERS.exec(text)?.[0] === text && !NUMBER.test(text);
}

/** A word where the text can be one, and otherwise a string. */
export function nameTerm(text: string): Term {
  return readsAsWord(text) && !/^[:?]/.test(text) ? { word: text } : text;
}

class TermReader {
  readonly #text: string;
  #position = 0;

  constructor(text: string) {
    this.#text = text;
  }

  readAll(): Term {
    const term = this.#read(1);
    if (this.#peek() !== undefined) this.#fail('text follows the end of the expression');
    return term;
  }

  #read(depth: number): Term {
    const next = this.#peek();
    if (next === undefined) this.#fail('the text ends where an expression should be');
    if (next === '(') return this.#readList(depth);
    return next === '"' ? this.#readString() : this.#readAtom();
  }

  #readList(depth: number): Term[] {
    if (depth > KQML_MAX_DEPTH) this.#fail(`lists nest deeper than ${KQML_MAX_DEPTH} levels`);
    const openedAt = this.#position++;
    const items: Term[] = [];
    for (let next = this.#peek(); next !== ')'; next = this.#peek()) {
      if (next === undefined) this.#fail('this parenthesis is never closed', openedAt);
      items.push(this.#read(depth + 1));
    }
    this.#position++;
    return items;
  }

  #readString(): string {
    const openedAt = this.#position++;
    let value = '';
    while (this.#position < this.#text.length) {
      const character = this.#text.charAt(this.#position++);
      if (character === '"') return value;
      if (character === '\\') {
        const escaped = this.#text.charAt(this.#position++);
        value += ESCAPED[escaped] ?? escaped;
      } else {
        value += character;
      }
    }
    return this.#fail('this string is never closed', openedAt);
  }

  #readAtom(): Word | number {
    WORD_CHARACTERS.lastIndex = this.#position;
    const atom = WORD_CHARACTERS.exec(this.#text)?.[0];
    if (atom === undefined) {
      this.#fail(`unexpected ${JSON.stringify(this.#text.charAt(this.#position))}`);
    }
    const isNumber = NUMBER.test(atom);
    if (isNumber && !Number.isFinite(Number(atom))) this.#fail('this number is too large');
    this.#position += atom.length;
    return isNumber ? Number(atom) : { word: atom };
  }

  #peek(): string | undefined {
    BLANKS_AND_COMMENTS.lastIndex = this.#position;
    BLANKS_AND_COMMENTS.test(this.#text);
    this.#position = BLANKS_AND_COMMENTS.lastIndex;
    return this.#text[this.#position];
  }

  #fail(problem: string, position: number = this.#position): never {
    throw new KqmlError(`${problem} (character ${position + 1})`);
  }
}

/** Reads exactly one expression. Throws `KqmlError`. */
export function parseTerm(text: string): Term {
  if (Buffer.byteLength(text) > KQML_MAX_BYTES) {
    throw new KqmlError(`a message has at most ${KQML_MAX_BYTES} bytes`);
  }
  return new TermReader(text).readAll();
}

/** One line of text that `parseTerm` reads back to the same term. */
export function printTerm(term: Term): string {
  if (Array.isArray(term)) return `(${term.map(printTerm).join(' ')})`;
  if (typeof term === 'number') return Number.isFinite(term) ? String(term) : 'nil';
  if (typeof term === 'string') {
    const quoted = term.replace(/["\\]/g, '\\$&');
    return `"${quoted.replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\t', '\\t')}"`;
  }
  if (!readsAsWord(term.word)) throw new KqmlError(`${JSON.stringify(term.word)} is not a word`);
  return term.word;
}
