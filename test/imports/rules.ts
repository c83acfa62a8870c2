import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { parseAst } from 'vitest/node';

/** The workspace packages that each may import. */
const MAY_IMPORT: Record<string, string[]> = {
  'packages/proto': [],
  'packages/detectors': [],
  'packages/agent': ['proto'],
  'packages/manager': ['proto', 'detectors'],
  'packages/dashboard': ['proto', 'manager'],
  'packages/cli': ['proto', 'detectors', 'agent', 'manager', 'dashboard', 'lab'],
  'test/lab': [],
};
const NATS_FOLDER = 'packages/proto/src/bus/';
const PURE_LIBRARIES = ['zod', 'luxon'];
const IO_GLOBALS = ['process', 'console', 'fetch', 'setTimeout', 'setInterval', 'performance'];

// biome-ignore lint/suspicious/noExplicitAny: a syntax tree of any shape
type SyntaxNode = Record<string, any>;

function* walk(node: SyntaxNode): Generator<SyntaxNode> {
  if (typeof node.type === 'string') yield node;
  for (const child of Object.values(node)) {
    if (typeof child === 'object' && child !== null) yield* walk(child);
  }
}

/** What a static import, an export, `import()` or `require()` names. */
function importedBy(node: SyntaxNode): string | undefined {
  const isRequire =
    node.callee?.name === 'require' || node.callee?.callee?.name === 'createRequire';
  const named = (isRequire ? node.arguments[0] : node.source)?.value;
  return typeof named === 'string' ? named : undefined;
}

function judgeWorkspaceImport(home: string, name: string, node: SyntaxNode): string | undefined {
  if (!MAY_IMPORT[home]?.includes(name)) return `${home} may not depend on it`;
  const typesOnly = (node.importKind ?? node.exportKind) === 'type' || node.type === 'TSImportType';
  if (home === 'packages/dashboard' && !typesOnly) return 'the dashboard may import only types';
  return undefined;
}

function judgeImport(path: string, target: string, node: SyntaxNode): string | undefined {
  const home = path.split('/', 2).join('/');
  if (target.startsWith('.')) {
    const staysHome = posix.join(posix.dirname(path), target).startsWith(`${home}/`);
    return staysHome ? undefined : 'a relative import may not leave its package';
  }
  if (target === 'netverdict') return 'nothing may depend on the command line';
  const [scope, name = ''] = target.split('/');
  if (scope === '@netverdict') return judgeWorkspaceImport(home, name, node);
  if ((scope === 'nats' || scope === '@nats-io') && !path.startsWith(NATS_FOLDER)) {
    return `only ${NATS_FOLDER} may use it`;
  }
  if (home === 'packages/detectors' && !PURE_LIBRARIES.includes(target)) {
    return 'detectors do no I/O, and import only libraries known to be pure';
  }
  if (home === 'packages/dashboard' && isBuiltin(target)) return 'the dashboard runs in a browser';
  return undefined;
}

/** The ways in which one source file, given by its path from the root, breaks the rules. */
export function findViolations(path: string, source: string): string[] {
  const violations: string[] = [];
  for (const node of walk(parseAst(source, { lang: path.endsWith('x') ? 'tsx' : 'ts' }))) {
    const target = importedBy(node);
    const reason = target && judgeImport(path, target, node);
    if (reason) violations.push(`${path} imports ${target}: ${reason}`);

    const used = (node.object ?? node.callee)?.name;
    if (path.startsWith('packages/detectors/') && IO_GLOBALS.includes(used)) {
      violations.push(`${path} uses ${used}: detectors do no I/O`);
    }
  }
  return violations;
}
