import { InputError } from '@netverdict/proto';
import {
  Composer,
  type CST,
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  Parser,
  Scalar,
  visit,
  type YAMLMap,
} from 'yaml';
import { slipInLine, slipInPlainText } from './typing-slips.ts';
import { inlineAliases, MAX_NESTING } from './yaml-aliases.ts';

export type KeyPath = readonly PropertyKey[];

function keyText(pair: Pair): string | undefined {
  return isScalar(pair.key) ? String(pair.key.value) : undefined;
}

function isMergeKey(pair: Pair): boolean {
  return isScalar(pair.key) && pair.key.source === '<<';
}

/** A YAML or JSON file with sound syntax, which can say where each of its values stands. */
export class YamlDocument {
  readonly #text: string;
  readonly #fileName: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  /** Throws an `InputError` that names file and line. */
  constructor(text: string, fileName: string) {
    this.#text = text;
    this.#fileName = fileName;
    // The library's own check for repeated keys takes quadratic time.
    const composer = new Composer({ uniqueKeys: false, merge: true, stringKeys: true });
    const [document, second] = composer.compose(this.#tokens(), true, text.length);
    this.#document = document as Document;
    const [error] = this.#document.errors;
    if (error) this.#failAt(error.pos[0], slipInLine(this.#lineAt(error.pos[0])) ?? error.message);
    if (second) this.#failAt(second.range[0], 'a second document starts here; remove the "---"');
    visit(this.#document, {
      Map: (_role, map): void => this.#refuseRepeatedKeys(map),
      Scalar: (role, scalar): void => this.#refuseSlips(scalar, role === 'key'),
    });
    inlineAliases(this.#document, (alias, message) => this.#failAt(alias.range?.[0], message));
  }

  /** The plain value; an empty file counts as one without keys. */
  toValue(): unknown {
    try {
      return this.#document.toJS() ?? {};
    } catch (error) {
      throw new InputError(`${this.#fileName}: ${(error as Error).message}`);
    }
  }

  /** The scalar at `path` as it was typed, such as `007`. */
  typedAt(path: KeyPath): string | undefined {
    const { node } = this.#find(path);
    return isScalar(node) ? node.source : undefined;
  }

  /** `file:line:column` of the deepest key on the way to `path`. */
  placeOf(path: KeyPath): string {
    return this.#place(this.#find(path).offset);
  }

  /** Checks the depth while parsing, before anything recurses into it. */
  *#tokens(): Generator<CST.Token> {
    const parser = new Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(this.#text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > MAX_NESTING) {
        this.#failAt(parser.offset, `nested more than ${MAX_NESTING} levels deep`);
      }
    }
    yield* parser.end();
  }

  #find(path: KeyPath): { node: unknown; offset: number | undefined } {
    let node: unknown = this.#document.contents;
    let offset = this.#document.contents?.range?.[0];
    for (const key of path) {
      const pair = this.#pairOf(node, String(key));
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0];
    }
    return { node, offset };
  }

  /** Looks through merge keys (`<<`) too. */
  #pairOf(node: unknown, key: string): Pair | undefined {
    if (!isMap(node)) return undefined;
    const own = node.items.find((pair) => keyText(pair) === key);
    if (own) return own;
    const merged = node.items.find(isMergeKey)?.value;
    const sources = isSeq(merged) ? merged.items : [merged];
    return sources.map((source) => this.#pairOf(source, key)).find(Boolean);
  }

  #refuseRepeatedKeys(map: YAMLMap): void {
    const seen = new Set<string | undefined>();
    for (const pair of map.items) {
      const key = keyText(pair);
      if (seen.has(key) && isNode(pair.key)) {
        this.#failAt(pair.key.range?.[0], `${key}: this key is given twice`);
      }
      seen.add(key);
    }
  }

  #refuseSlips({ type, source = '', range }: Scalar, isKey: boolean): void {
    const slip = type === Scalar.PLAIN ? slipInPlainText(source, isKey) : undefined;
    if (slip !== undefined) this.#failAt(range?.[0], slip);
  }

  #lineAt(offset: number): string {
    const { line } = this.#lines.linePos(offset);
    const { lineStarts } = this.#lines;
    return this.#text.slice(lineStarts[line - 1], lineStarts[line]);
  }

  #place(offset: number | undefined): string {
    const { line, col } = this.#lines.linePos(offset ?? 0);
    return `${this.#fileName}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  }

  #failAt(offset: number | undefined, message: string): never {
    throw new InputError(`${this.#place(offset)}: ${message}`);
  }
}
