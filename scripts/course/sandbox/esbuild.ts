// esbuild by `require`. An import would first scan all its text for exports, at every start of a sandbox.

import type * as Esbuild from 'esbuild';
import { createRequire } from 'node:module';

export const esbuild: typeof Esbuild = createRequire(import.meta.url)('esbuild');
