// A kernel's source, with the JavaScript that is made of it.

import type { Files } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';

// The library's declarations reach this file. So it imports no type of TypeScript's, which is not installed with pagelab.
export interface CompileOptions {
  /** Whether the code counts its work. A kernel does, and a probe does not. */
  readonly isMetered?: boolean;
  /** With this, an import of any other file is refused at once. That only makes the message clearer. */
  exists?(path: string): boolean;
}

export type Compile = (path: string, source: string, options?: CompileOptions) => string;

export interface KernelCode {
  /** TypeScript, by paths such as `kernel/vm/fault.ts`. */
  readonly sources: Files;
  /** The same as modules for loader.ts that count their work, with each statement on its own line. */
  readonly modules: Files;
  /** The comments that tell the JavaScript engine where a module came from. */
  originOf(path: string): string;
  /** Serves an import that is not among the modules, or throws. */
  importOther(from: string, specifier: string): object;
}

/** `known` has the modules that need no compiling. A file with an error matters only if something imports it. */
export function compileKernel(
  sources: Files,
  known: Files,
  compile: Compile,
): { modules: Files; errors: Map<string | undefined, string> } {
  const modules: Record<string, string> = {};
  const errors = new Map<string | undefined, string>();
  for (const [path, source] of Object.entries(sources)) {
    try {
      modules[path] = known[path] ?? compile(path, source);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      errors.set(path, error.message);
    }
  }
  return { modules, errors };
}
