import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@netverdict/proto';
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  Parser,
  visit,
  type YAMLMap,
} from 'yaml';
import type { z } from 'zod';
import { describeIssue, flattenIssues } from './issue-text.ts';

export type KeyPath = readonly PropertyKey[];

export interface Problem {
  path: KeyPath;
  message: string;
}

const MAX_NESTING = 64;
const MAX_ALIAS_USES = 100_000;
const MAX_PROBLEMS_SHOWN = 20;
/** Mending one scalar can uncover another only through nested unions, so few rounds are needed. */
const MAX_MENDING_ROUNDS = 4;

function formatPath(path: KeyPath): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '');
}

function keyText(pair: Pair): string | undefined {
  return isScalar(pair.key) ? String(pair.key.value) : undefined;
}

/** A YAML or JSON file that can say on which line each of its values stands. */
export class YamlSource {
  readonly #fileName: string;
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(text: string, fileName: string) {
    this.#fileName = fileName;
    // The library's own check for repeated keys takes quadratic time.
    const composer = new Composer({ uniqueKeys: false, merge: true, stringKeys: true });
    const [document, second] = composer.compose(this.#tokens(text), true, text.length);
    this.#document = document as Document;
    const [error] = this.#document.errors;
    if (error) this.#failAt(error.pos[0], error.message);
    if (second) this.#failAt(second.range[0], 'a second document starts here; remove the "---"');
    visit(this.#document, { Map: (_key, map): void => this.#refuseRepeatedKeys(map) });
  }

  /** The plain value; an empty file counts as one without keys. */
  toValue(): unknown {
    try {
      return this.#document.toJS({ maxAliasCount: MAX_ALIAS_USES }) ?? {};
    } catch (error) {
      throw new InputError(`${this.#fileName}: ${(error as Error).message}`);
    }
  }

  /**
   * Checks `value`, which has this file's layout. Where the schema wants text, a scalar such as
   * `007` or `true` is taken as it was typed, and a key with no value counts as left out.
   * Problems that are already `known` are reported along with the rest.
   */
  validate<Output>(
    schema: z.ZodType<Output>,
    value: unknown = this.toValue(),
    known: Problem[] = [],
  ): Output {
    for (let round = 0; ; round++) {
      const result = schema.safeParse(value, { error: describeIssue });
      if (result.success && known.length === 0) return result.data;
      const issues = flattenIssues(result.error?.issues ?? []);
      const mended = issues.filter((issue) => this.#mend(value, issue));
      if (mended.length === 0 || round === MAX_MENDING_ROUNDS) {
        const isKnown = ({ path }: Problem): boolean =>
          known.some((other) => isDeepStrictEqual(other.path, path));
        this.fail([...issues.flatMap(toProblems).filter((problem) => !isKnown(problem)), ...known]);
      }
    }
  }

  /** Fails if there are any problems. */
  refuse(problems: Problem[]): void {
    if (problems.length > 0) this.fail(problems);
  }

  /** Throws an `InputError` that names file, line and key of each problem. */
  fail(problems: Problem[]): never {
    const lines = problems.slice(0, MAX_PROBLEMS_SHOWN).map(({ path, message }) => {
      const key = path.length > 0 ? `${formatPath(path)}: ` : '';
      return `${this.#place(this.#find(path).offset)}: ${key}${message}`;
    });
    const unshown = problems.length - lines.length;
    if (unshown > 0) lines.push(`and ${unshown} more`);
    throw new InputError(lines.join('\n'));
  }

  /** Checks the depth while parsing, before anything recurses into it. */
  *#tokens(text: string): Generator<CST.Token> {
    const parser = new Parser(this.#lines.addNewLine);
    this.#lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > MAX_NESTING) {
        this.#failAt(parser.offset, `nested more than ${MAX_NESTING} levels deep`);
      }
    }
    yield* parser.end();
  }

  #mend(root: unknown, issue: z.core.$ZodIssue): boolean {
    const key = issue.path.at(-1);
    type Holder = Record<PropertyKey, unknown> | undefined;
    const holder = issue.path.slice(0, -1).reduce((at, step) => (at as Holder)?.[step], root);
    if (key === undefined || typeof holder !== 'object' || holder === null) return false;
    const current: unknown = Reflect.get(holder, key);
    if (current === null && !Array.isArray(holder)) return Reflect.deleteProperty(holder, key);
    const wanted = issue.code === 'invalid_type' ? issue.expected : undefined;
    if (wanted === 'number' && typeof current === 'string' && /^-?\d+(\.\d+)?$/.test(current)) {
      return Reflect.set(holder, key, Number(current));
    }
    if (wanted !== 'string' || (typeof current !== 'number' && typeof current !== 'boolean'))
      return false;
    const { node } = this.#find(issue.path);
    return isScalar(node) && Reflect.set(holder, key, node.source);
  }

  /** The node at `path` if there is one, and the offset of the deepest key on the way. */
  #find(path: KeyPath): { node: unknown; offset: number | undefined } {
    let node: unknown = this.#document.contents;
    let offset = this.#document.contents?.range?.[0];
    for (const key of path) {
      const pair = this.#pairOf(node, String(key));
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const marker = pair?.key ?? node;
      if (isNode(marker)) offset = marker.range?.[0];
      if (isAlias(node)) node = node.resolve(this.#document);
    }
    return { node, offset };
  }

  /** Looks through merge keys (`<<`) too. */
  #pairOf(node: unknown, key: string): Pair | undefined {
    if (!isMap(node)) return undefined;
    const own = node.items.find((pair) => keyText(pair) === key);
    const merged = own ? undefined : node.items.find((pair) => isMergeKey(pair))?.value;
    return isAlias(merged) ? this.#pairOf(merged.resolve(this.#document), key) : own;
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

  #place(offset: number | undefined): string {
    const { line, col } = this.#lines.linePos(offset ?? 0);
    return `${this.#fileName}:${Math.max(line, 1)}:${Math.max(col, 1)}`;
  }

  #failAt(offset: number | undefined, message: string): never {
    throw new InputError(`${this.#place(offset)}: ${message}`);
  }
}

function isMergeKey(pair: Pair): boolean {
  return isScalar(pair.key) && pair.key.source === '<<';
}

function toProblems(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code !== 'unrecognized_keys') return [issue];
  const messages = issue.message.split('\n');
  return issue.keys.map((key, index) => ({
    path: [...issue.path, key],
    message: messages[index] ?? 'unknown key',
  }));
}

/** Reads YAML or JSON. Throws an `InputError` that names file, line and key. */
export function parseYaml<Output>(
  text: string,
  fileName: string,
  schema: z.ZodType<Output>,
): Output {
  return new YamlSource(text, fileName).validate(schema);
}
