import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseAst } from 'vitest/node';

// biome-ignore lint/suspicious/noExplicitAny: a syntax tree of any shape
type SyntaxNode = Record<string, any>;

/** Each export's name, with the parts of its declaration. */
type Exports = Map<string, string[]>;

function textOf(source: string, start: number, end: number): string {
  return source
    .slice(start, end)
    .replace(/\/\*[\s\S]*?\*\//g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The members of an interface, class, object, union or tuple, to which more may be added. */
function membersOf(node: SyntaxNode): SyntaxNode[] | undefined {
  const members = node.body?.body ?? node.members ?? node.elementTypes;
  if (members) return members;
  if (node.type === 'TSUnionType') return node.types;
  const inner = node.declarations?.[0].id ?? node.typeAnnotation;
  return inner && membersOf(inner);
}

function partsOf(source: string, declaration: SyntaxNode): string[] {
  const members = membersOf(declaration) ?? [];
  const head = textOf(source, declaration.start, members[0]?.start ?? declaration.end);
  const visible = members.map(({ start, end }) => textOf(source, start, end));
  return [head, ...visible.filter((member) => !/^(private |#private)/.test(member))];
}

/** Reads a built declaration file, and those that it exports from. */
export function readExports(file: string): Exports {
  const source = readFileSync(file, 'utf8');
  const found: Exports = new Map();
  for (const node of parseAst(source, { lang: 'dts' }).body as SyntaxNode[]) {
    if (node.type.startsWith('Export') && node.source) {
      const target = join(dirname(file), node.source.value.replace(/\.[jt]s$/, '.d.ts'));
      for (const [name, parts] of readExports(target)) {
        const specifier = node.specifiers?.find(({ local }: SyntaxNode) => local.name === name);
        if (specifier || !node.specifiers) found.set(specifier?.exported.name ?? name, parts);
      }
    } else if (node.declaration) {
      const { name } = (node.declaration.declarations?.[0] ?? node.declaration).id;
      found.set(name, [...(found.get(name) ?? []), ...partsOf(source, node.declaration)]);
    }
  }
  return found;
}
