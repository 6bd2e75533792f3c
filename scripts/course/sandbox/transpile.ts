// Turns a file of the kernel into a module for the sandbox, with each statement still on its TypeScript line.

import type { TransformFailure } from 'esbuild';
import { SourceMap } from 'node:module';
import { posix } from 'node:path';
import { UserError } from '../../host/user-error.ts';
import type { Files } from '../files.ts';
import { closingBracket, lineAt, opensBracket, type Token, tokenise } from '../tokens.ts';
import { esbuild } from './esbuild.ts';

/** The function that each turn of a metered loop calls. */
export const LOOP_METER = '$turn';

/** At the top level, and none of esbuild's own. */
const CHANGING_VARIABLE = /^(?:let|var) (?!__|stdin_|import_)/m;
/** esbuild's exports are slow getters, which a module that has no such variable can do without. */
const PLAIN_EXPORTS = ';module.exports = Object.freeze({ __esModule: true, ...module.exports });';

export const resolveImport = (from: string, specifier: string): string | undefined =>
  specifier.startsWith('.') ? posix.join(posix.dirname(from), specifier).replace(/(\.[jt]s)?$/, '.ts') : undefined;

/** Where to insert what, so that the test of every `while` and `for (;;)` first calls the meter. */
function meterCalls(tokens: readonly Token[]): Map<number, string> {
  const calls = new Map<number, string>();
  for (const [index, { text }] of tokens.entries()) {
    if ((text !== 'while' && text !== 'for') || tokens[index + 1]?.text !== '(') continue;
    if (tokens[index - 1]?.text === '.') continue;
    let before = index + 1;
    if (text === 'for') {
      const end = closingBracket(tokens, before);
      for (before++; before < end && tokens[before].text !== ';'; before++) {
        if (opensBracket(tokens[before])) before = closingBracket(tokens, before);
      }
      if (before >= end) continue;
    }
    calls.set(before, tokens[before + 1].text === ';' ? `${LOOP_METER}()` : `${LOOP_METER}(),`);
  }
  return calls;
}

/** Stacks then name the right lines, with no source map, which the sandbox could not read. */
function onOriginalLines(code: string, map: SourceMap, metered: boolean): string {
  const tokens = tokenise(code);
  const calls = metered ? meterCalls(tokens) : undefined;
  const pieces: string[] = [];
  let [generatedLine, writtenLine, previousEnd] = [0, 0, 0];
  for (const [index, { text, start, end }] of tokens.entries()) {
    const gap = code.slice(previousEnd, start).split('\n');
    generatedLine += gap.length - 1;
    const entry = gap.length > 1 ? map.findEntry(generatedLine, gap.at(-1)!.length) : {};
    const breaks = 'originalLine' in entry ? Math.max(0, Number(entry.originalLine) - writtenLine) : 0;
    pieces.push('\n'.repeat(breaks), start > previousEnd ? ' ' : '', text, calls?.get(index) ?? '');
    const breaksWithin = text.split('\n').length - 1;
    generatedLine += breaksWithin;
    writtenLine += breaks + breaksWithin;
    previousEnd = end;
  }
  return pieces.join('');
}

/** CommonJS text. A syntax error is a UserError with the file and line. */
export async function transpile(path: string, source: string, metered: boolean): Promise<string> {
  const { code, map } = await esbuild
    .transform(source, {
      loader: 'ts',
      format: 'cjs',
      target: 'node20',
      sourcemap: true,
      sourcesContent: false,
      supported: { 'dynamic-import': false },
      logLevel: 'silent',
    })
    .catch((error: Partial<TransformFailure>) => {
      if (!error.errors?.[0]?.location) throw error;
      const [{ location, text }] = error.errors;
      throw new UserError(`${path}:${location!.line}:${location!.column + 1}: syntax error: ${text}`);
    });
  const lines = onOriginalLines(code, new SourceMap(JSON.parse(map)), metered);
  return metered || CHANGING_VARIABLE.test(code) ? lines : lines + PLAIN_EXPORTS;
}

/** Unlike `Promise.all`, this lets the caller say whose failure goes first. */
export function valueOrThrow<T>(result: PromiseSettledResult<T>): T {
  if (result.status === 'rejected') throw result.reason;
  return result.value;
}

/** If several files have a syntax error, it is the first file's that is thrown. */
export async function transpileAll(files: Files, metered: boolean): Promise<Files> {
  const paths = Object.keys(files);
  const results = await Promise.allSettled(paths.map((path) => transpile(path, files[path], metered)));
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
