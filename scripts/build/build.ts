// `npm run build`: bundles the command and the library into dist/.

import { build } from 'esbuild';
import { packagePath } from '../host/package-root.ts';

await build({
  entryPoints: { pagelab: packagePath('scripts/cli/main.ts') },
  outdir: packagePath('dist'),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  banner: { js: '#!/usr/bin/env node' },
  logLevel: 'warning',
});
