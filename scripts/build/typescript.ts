// The entry of dist/typescript.cjs, a small copy of TypeScript's compiler that starts quickly.

import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { stripTypes } from '../simulation/kernel-code/strip-types.ts';

export { ts };

// The launcher keeps the bytecode of the functions that a rehearsal calls.
if (process.env.PAGELAB_REHEARSAL) {
  for (const path of process.argv.slice(2)) stripTypes(ts, path, readFileSync(path, 'utf8'));
}
