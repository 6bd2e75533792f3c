// Compiles a file with TypeScript's compiler, which is loaded when the first file needs it.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packagePath } from '../../common/node/package-root.ts';
import { type Compile, compilerOf } from '../kernel-code/compile.ts';
import type { Compiler } from '../kernel-code/strip-types.ts';

/** The build's copy loads several times sooner than the package does, because its bytecode is kept. */
export function loadCompiler(): Compiler {
  const built = packagePath('dist', 'typescript.cjs');
  const require = createRequire(import.meta.url);
  return existsSync(built) ? require(built).ts : require('typescript');
}

export const compileModule: Compile = compilerOf(loadCompiler);
