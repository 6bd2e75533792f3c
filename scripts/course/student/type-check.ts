// Type-checks a student's files. The tests run whatever this finds, and only they earn marks.

import { existsSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import type { Files } from '../../common/files.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { runsFromSource } from '../../common/node/worker-entry.ts';
import { resolveImport } from '../../simulation/kernel-code/imports.ts';
import { COMPILER_OPTIONS, PROJECT_FILES } from './editor-files.ts';
import { slipsIn } from './slips.ts';

export interface TypeProblem {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The function that it is in, such as `Mapper.unmap`. */
  readonly within?: string;
  readonly message: string;
  /** The text of its line. */
  readonly source: string;
}

const ROOT = '/lab/';
/** TypeScript looks for the declarations of the standard library beside this file. */
const LIBRARY = packagePath(runsFromSource ? 'node_modules/typescript/lib' : 'dist/typescript-lib', 'lib.es5.d.ts');
const MAX_MESSAGE = 600;
const MAX_QUOTED = 160;
const { options } = ts.convertCompilerOptionsFromJson(COMPILER_OPTIONS, ROOT);

/** By path. A file is parsed again only once it has changed, which makes `--watch` quick. */
const parsed = new Map<string, ts.SourceFile>();

/** Reads the kernel from memory, and nothing from the disk but the standard library's types. */
function hostFor(files: Files): ts.CompilerHost {
  const textOf = (path: string): string | undefined =>
    path.startsWith(ROOT) ? files[path.slice(ROOT.length)] : undefined;
  const isLibrary = (path: string): boolean =>
    !path.startsWith(ROOT) && /[\\/]lib\.[\w.]+\.d\.ts$/.test(path) && existsSync(path);
  return {
    getDefaultLibFileName: () => LIBRARY,
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    writeFile: () => {},
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getCurrentDirectory: () => ROOT,
    fileExists: (path) => textOf(path) !== undefined,
    readFile: textOf,
    getSourceFile(path, how) {
      const text = isLibrary(path) ? (parsed.get(path)?.text ?? readFileSync(path, 'utf8')) : textOf(path);
      if (text === undefined) return undefined;
      if (parsed.get(path)?.text !== text) parsed.set(path, ts.createSourceFile(path, text, how, true));
      return parsed.get(path);
    },
  };
}

function functionAround(node: ts.Node, position: number): string | undefined {
  const inner = node.forEachChild((child) =>
    child.getStart() <= position && position < child.end ? functionAround(child, position) : undefined,
  );
  const name = ts.isConstructorDeclaration(node) ? 'constructor' : ts.isFunctionLike(node) && node.name?.getText();
  if (inner || !name) return inner;
  return ts.isClassLike(node.parent) && node.parent.name ? `${node.parent.name.text}.${name}` : name;
}

function problemAt(file: ts.SourceFile, position: number, message: string): TypeProblem {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  const place = { file: file.fileName.slice(ROOT.length), line: line + 1, column: character + 1 };
  const source = file.text.split('\n')[line].trim().slice(0, MAX_QUOTED);
  const plain = message.replace(/import\("[^)]*\)\./g, '').slice(0, MAX_MESSAGE);
  return { ...place, within: functionAround(file, position), message: plain, source };
}

/** The problems in the student's files, and then those that they cause in the files that import them. */
export function problemsInWork(given: Files, work: Files): TypeProblem[] {
  const [kernel, own] = [{ ...given, ...work }, Object.keys(work)];
  const importsOwn = (path: string): boolean =>
    ts.preProcessFile(kernel[path]).importedFiles.some(({ fileName }) => own.includes(resolveImport(path, fileName)!));
  const users = Object.keys(kernel).filter((path) => !own.includes(path) && importsOwn(path));
  const roots = [...own, ...users, 'console.d.ts'].map((path) => ROOT + path);
  const program = ts.createProgram(roots, options, hostFor({ ...kernel, ...PROJECT_FILES }));

  return [...own, ...users].flatMap((path) => {
    const file = program.getSourceFile(ROOT + path)!;
    const syntax = program.getSyntacticDiagnostics(file);
    // After the first mistake of syntax, the rest is mostly its echo.
    const errors = syntax.length > 0 ? syntax.slice(0, 1) : program.getSemanticDiagnostics(file);
    const slips = syntax.length === 0 && own.includes(path) ? slipsIn(file, program.getTypeChecker()) : [];
    return [
      ...slips.map(({ node, message }) => problemAt(file, node.getStart(), `${message}.`)),
      ...errors.map(({ start = 0, messageText }) =>
        problemAt(file, start, ts.flattenDiagnosticMessageText(messageText, '\n')),
      ),
    ].sort((a, b) => a.line - b.line);
  });
}
