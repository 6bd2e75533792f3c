// Has TypeScript's own compiler turn one file into a JavaScript module, with each statement still on its line.

import type TypeScript from 'typescript';
import { messageOf } from '../../common/user-error.ts';
import { linesByOffset, onSourceLines } from './source-lines.ts';
import { SourceProblem } from './syntax.ts';

/** The compiler is large, so each host loads it in its own way, and only when a file has to be compiled. */
export type Compiler = typeof TypeScript;

export interface Stripped {
  /** It lacks each import that the file does not use as a value. */
  readonly code: string;
  /** Every `import` and `export ... from` that is not marked `type` as a whole, with the values that it asks for. */
  readonly requests: readonly { readonly specifier: string; readonly names: readonly string[] }[];
  /** The variables of `import NAME = require(...)`. */
  readonly required: readonly string[];
}

/** The kernel's files need less than one node for each character. */
const [SPARE_NODES, NODES_PER_CHARACTER] = [200_000, 4];

function requestOf(ts: Compiler, node: TypeScript.Statement): Stripped['requests'] {
  if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) return [];
  const [clause, list] = ts.isImportDeclaration(node)
    ? [node.importClause, node.importClause?.namedBindings]
    : [node, node.exportClause];
  if (clause?.isTypeOnly || !node.moduleSpecifier || !ts.isStringLiteral(node.moduleSpecifier)) return [];
  const elements = list && 'elements' in list ? [...list.elements] : [];
  const names = elements.flatMap(({ isTypeOnly, name, propertyName = name }) => (isTypeOnly ? [] : propertyName.text));
  return [{ specifier: node.moduleSpecifier.text, names: clause?.name ? ['default', ...names] : names }];
}

/** The compiler copies a parameter such as `private ring` into a field and an assignment, far from its line. */
function parameterPropertiesIn(ts: Compiler, file: TypeScript.SourceFile): Set<number> {
  const positions = new Set<number>();
  const visit = (node: TypeScript.Node): void => {
    if (ts.isParameter(node) && node.modifiers) {
      for (const at of [node.getStart(file), node.name.getStart(file), node.name.end, node.end]) positions.add(at);
    }
    node.forEachChild(visit);
  };
  visit(file);
  return positions;
}

/**
 * Some nested source, such as `async (a = async (a = ...`, makes the parser try again for hours. The parser has no
 * limit of its own, so this counts the nodes that it makes, and ends as if its stack had overflowed.
 */
function withNodeLimit<Result>(ts: Compiler, most: number, compile: () => Result): Result {
  const allocator = Reflect.get(ts, 'objectAllocator');
  const { getNodeConstructor } = allocator;
  const Node = getNodeConstructor();
  allocator.getNodeConstructor = () =>
    function (kind: number, start: number, end: number): object {
      if (--most < 0) throw new RangeError('too many nodes');
      return new Node(kind, start, end);
    };
  try {
    return compile();
  } finally {
    most = Infinity;
    allocator.getNodeConstructor = getNodeConstructor;
    // Only a parse that reaches its end clears the parser's state.
    ts.createSourceFile('empty.ts', '', ts.ScriptTarget.Latest);
  }
}

/** Types are not checked. A syntax error is a SourceProblem. */
export function stripTypes(ts: Compiler, path: string, source: string): Stripped {
  let file!: TypeScript.SourceFile;
  const options: TypeScript.TranspileOptions = {
    // Without `verbatimModuleSyntax`, a file still runs if it imports or exports a type and forgets the word `type`.
    compilerOptions: {
      target: ts.ScriptTarget.ES2023,
      module: ts.ModuleKind.Preserve,
      moduleDetection: ts.ModuleDetectionKind.Force,
      removeComments: true,
      sourceMap: true,
    },
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    reportDiagnostics: true,
    transformers: { before: [() => (parsed) => (file = parsed)] },
  };
  const mostNodes = SPARE_NODES + NODES_PER_CHARACTER * source.length;
  const { outputText, sourceMapText, diagnostics } = withNodeLimit(ts, mostNodes, () =>
    ts.transpileModule(source, options),
  );
  if (diagnostics?.length) {
    const [{ start = 0, messageText }] = diagnostics;
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    const cause = ts.flattenDiagnosticMessageText(messageText, ' ');
    throw new SourceProblem(`syntax error: ${cause}`, path, line + 1, character + 1);
  }

  const [moved, lineStarts] = [parameterPropertiesIn(ts, file), file.getLineStarts()];
  const { mappings } = JSON.parse(sourceMapText!);
  const lines = linesByOffset(outputText, mappings, (line, column) => moved.has(lineStarts[line] + column));
  const required = file.statements
    .filter(ts.isImportEqualsDeclaration)
    .flatMap(({ name, moduleReference }) => (ts.isExternalModuleReference(moduleReference) ? name.text : []));
  try {
    const requests = file.statements.flatMap((node) => requestOf(ts, node));
    return { code: onSourceLines(outputText, lines), requests, required };
  } catch (error) {
    // TypeScript leaves some of JavaScript's rules, such as the one against a second `let x`, to its type checker.
    if (!(error instanceof SyntaxError && 'pos' in error)) throw error;
    const [, line = 1] = [...lines].findLast(([offset]) => offset <= Number(error.pos)) ?? [];
    throw new SourceProblem(`syntax error: ${messageOf(error).replace(/ \(\d+:\d+\)$/, '')}`, path, line);
  }
}
