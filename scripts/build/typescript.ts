// The entry of dist/typescript.cjs, a small copy of TypeScript's compiler that starts quickly.

import { readFileSync } from 'node:fs';
// eslint-disable-next-line @typescript-eslint/no-require-imports -- An ES import would copy two thousand exports.
import ts = require('typescript');
import { stripTypes } from '../simulation/kernel-code/strip-types.ts';

export { ts };

// The launcher keeps the bytecode of the functions that a rehearsal calls.
if (process.env.PAGELAB_REHEARSAL) {
  for (const path of process.argv.slice(2)) stripTypes(ts, path, readFileSync(path, 'utf8'));
}
