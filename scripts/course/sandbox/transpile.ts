// Turns a file of the kernel into a module for the sandbox, with each statement still on its TypeScript line.

import type { TransformFailure, TransformOptions } from 'esbuild';
import { SourceMap } from 'node:module';
import { pathToFileURL } from 'node:url';
import { UserError } from '../../host/user-error.ts';
import type { Files } from '../files.ts';
import { lineAt, tokenise } from '../tokens.ts';
import { esbuild } from './esbuild.ts';
import { resolveImport } from './imports.ts';
import { metered } from './metering.ts';

/** A student's code is metered, as is the rest of the kernel. A probe is not. */
type Origin = 'student' | 'kernel' | 'unmetered';

const OPTIONS: TransformOptions = {
  loader: 'ts',
  format: 'cjs',
  target: 'node20',
  sourcemap: true,
  sourcesContent: false,
  supported: { 'dynamic-import': false },
  logLevel: 'silent',
};

/** At the top level, and none of esbuild's own. */
const CHANGING_VARIABLE = /^(?:let|var) (?!__|stdin_|import_)/m;
/** esbuild's exports are slow getters, which a module that has no such variable can do without. */
const PLAIN_EXPORTS = ';module.exports = Object.freeze({ __esModule: true, ...module.exports });';

/** Stacks then name the right lines, with no source map, which the sandbox could not read. */
function onOriginalLines(code: string, map: SourceMap): string {
  const pieces: string[] = [];
  let [generatedLine, writtenLine, previousEnd] = [0, 0, 0];
  for (const { text, start, end } of tokenise(code)) {
    const gap = code.slice(previousEnd, start).split('\n');
    generatedLine += gap.length - 1;
    const entry = gap.length > 1 ? map.findEntry(generatedLine, gap.at(-1)!.length) : {};
    const breaks = 'originalLine' in entry ? Math.max(0, Number(entry.originalLine) - writtenLine) : 0;
    pieces.push('\n'.repeat(breaks), start > previousEnd ? ' ' : '', text);
    const breaksWithin = text.split('\n').length - 1;
    generatedLine += breaksWithin;
    writtenLine += breaks + breaksWithin;
    previousEnd = end;
  }
  return pieces.join('');
}

/** CommonJS text. A syntax error is a UserError with the file and line. */
export async function transpile(path: string, source: string, origin: Origin): Promise<string> {
  const { code, map } = await esbuild.transform(source, OPTIONS).catch((error: Partial<TransformFailure>) => {
    if (!error.errors?.[0]?.location) throw error;
    const [{ location, text }] = error.errors;
    throw new UserError(`${path}:${location!.line}:${location!.column + 1}: syntax error: ${text}`);
  });
  const lines = onOriginalLines(code, new SourceMap(JSON.parse(map)));
  const exports = origin === 'student' || CHANGING_VARIABLE.test(code) ? '' : PLAIN_EXPORTS;
  return (origin === 'unmetered' ? lines : metered(path, lines)) + exports;
}

/** Metered, for one who cannot wait. A syntax error is esbuild's own. */
export function transpileNow(path: string, source: string): string {
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(path).href) };
  const { code, map } = esbuild.transformSync(source, { ...OPTIONS, sourcefile: path, define });
  return metered(path, onOriginalLines(code, new SourceMap(JSON.parse(map))));
}

/** Unlike `Promise.all`, this lets the caller say whose failure goes first. */
export function valueOrThrow<T>(result: PromiseSettledResult<T>): T {
  if (result.status === 'rejected') throw result.reason;
  return result.value;
}

/** If several files have a syntax error, it is the first file's that is thrown. */
export async function transpileAll(files: Files, origin: Origin): Promise<Files> {
  const paths = Object.keys(files);
  const results = await Promise.allSettled(paths.map((path) => transpile(path, files[path], origin)));
  return Object.fromEntries(results.map((result, index) => [paths[index], valueOrThrow(result)]));
}

/** Only for the sake of a clear message: the sandbox has no other modules to give. */
export function checkImports(path: string, code: string, exists: (path: string) => boolean): void {
  const tokens = tokenise(code);
  for (const [index, { text, start }] of tokens.entries()) {
    const argument = tokens[index + 2];
    if (text !== 'require' || tokens[index + 1]?.text !== '(' || argument?.kind !== 'literal') continue;
    const target = resolveImport(path, argument.text.slice(1, -1));
    if (target !== undefined && exists(target)) continue;
    const rule = 'a kernel may import only its own files and machine/hardware.ts';
    throw new UserError(`${path}:${lineAt(code, start)}: it imports ${argument.text.slice(0, 100)}, but ${rule}`);
  }
}
