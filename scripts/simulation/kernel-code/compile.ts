// Compiles one TypeScript file into a module for loader.ts, with each statement still on its line.

import type { AnyNode } from 'acorn';
import MagicString from 'magic-string';
import { lineAt } from '../../common/text.ts';
import { rewriteModule } from './es-module.ts';
import { IMPORT_RULE, resolveImport } from './imports.ts';
import type { Compile, CompileOptions } from './kernel-code.ts';
import { addMeters } from './metering.ts';
import { adaptToSes } from './ses-workarounds.ts';
import { type Compiler, stripTypes } from './strip-types.ts';
import { parseScript, SourceProblem } from './syntax.ts';

export type { Compile };

function compile(ts: Compiler, path: string, source: string, { isMetered = true, exists }: CompileOptions): string {
  // A file of declarations has no code, and TypeScript reads it by rules of its own.
  const stripped = stripTypes(ts, path, path.endsWith('.d.ts') ? '' : source);
  const refuse = ({ start }: AnyNode, reason: string): never => {
    throw new SourceProblem(reason, path, lineAt(stripped.code, start));
  };
  const checkImport = (node: AnyNode, specifier: string): void => {
    const target = resolveImport(path, specifier);
    if (!exists || (target !== undefined && exists(target))) return;
    refuse(node, `it imports "${specifier.slice(0, 100)}", but ${IMPORT_RULE}`);
  };
  const [tree, text] = [parseScript(stripped.code), new MagicString(stripped.code)];
  if (isMetered) addMeters(tree, text);
  rewriteModule(tree, text, stripped, { refuse, checkImport });
  return adaptToSes(text.toString());
}

/** `load` is called when the first file has to be compiled. A file that cannot be compiled gives a SourceProblem. */
export function compilerOf(load: () => Compiler): Compile {
  let ts: Compiler | undefined;
  return (path, source, options = {}) => {
    ts ??= load();
    try {
      return compile(ts, path, source, options);
    } catch (error) {
      if (error instanceof SourceProblem) throw error;
      // The compiler can also fail on source that is far from valid, and that must not pass for a broken grader.
      const reason = error instanceof RangeError ? 'its code is nested too deeply' : `${error}`.split('\n')[0];
      throw new SourceProblem(`the file could not be compiled: ${reason}`, path);
    }
  };
}
