// `npm run build`: bundles the command, the library and the workers into dist/.

import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { packagePath } from '../host/package-root.ts';

const workers = readdirSync(packagePath('scripts'), { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.worker.ts'),
);

await build({
  entryPoints: {
    pagelab: packagePath('scripts/cli/main.ts'),
    library: packagePath('scripts/library.ts'),
    ...Object.fromEntries(workers.map((file) => [basename(file, '.ts'), packagePath('scripts', file)])),
  },
  outdir: packagePath('dist'),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  sourcemap: 'external',
  sourcesContent: false,
  banner: { js: '#!/usr/bin/env node' },
  logLevel: 'warning',
});
