// Compiles a test's program. It is a module of its own so that the compiler is loaded only when it is needed.

import { SourceError } from '../../../userland/toolchain/source.ts';
import { buildExecutable } from '../../cc/node/build.ts';
import type { Files } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';

/** The first file is the program, and the others are its headers. */
export function compileInMemory(sources: Files): Uint8Array {
  const [program, ...headers] = Object.entries(sources).map(([name, text]) => ({ name, text }));
  try {
    return buildExecutable([program], { headers });
  } catch (error) {
    throw error instanceof SourceError ? new UserError(error.message.replace(/^tests\//, 'programs/')) : error;
  }
}
