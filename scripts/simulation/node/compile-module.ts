// Compiles a file of a kernel. The rare syntax that the quick compiler lacks goes through TypeScript's own first.

import { createRequire, SourceMap } from 'node:module';
import type TypeScript from 'typescript';
import { tokenise } from '../kernel-code/tokens.ts';
import { lineOfRareSyntax, type Origin, transpile } from '../kernel-code/transpile.ts';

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

function lowered(source: string): string {
  const ts: typeof TypeScript = createRequire(import.meta.url)('typescript');
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, sourceMap: true };
  const { outputText, sourceMapText } = ts.transpileModule(source, { compilerOptions });
  return onOriginalLines(outputText, new SourceMap(JSON.parse(sourceMapText!)));
}

export const compileModule: typeof transpile = (path: string, source: string, origin: Origin) =>
  transpile(path, lineOfRareSyntax(source) ? lowered(source) : source, origin);
