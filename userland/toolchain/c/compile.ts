// The C compiler: from a source file to RV32IMFD assembly. A mistake in the program throws a SourceError.

import type { SourceFile } from '../source.ts';
import { emitUnit } from './emit/unit.ts';
import { parseUnit } from './parse/declarations.ts';
import { preprocess, type CompileOptions } from './preprocess/preprocessor.ts';
import { tokensAsText } from './preprocess/text.ts';

export type { CompileOptions };

export function compile(source: SourceFile, options: CompileOptions): string {
  return emitUnit(parseUnit(preprocess(source, options)), source.name);
}

export function preprocessToText(source: SourceFile, options: CompileOptions): string {
  return tokensAsText(preprocess(source, options));
}
