// `npm run build`: makes dist/. With --no-types it leaves out the library's declarations, which take longest.

import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packagePath } from '../host/package-root.ts';
import { bundlePage, PAGE_KINDS, prebuiltPath } from '../report/html.ts';

const { dependencies } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const workers = readdirSync(packagePath('scripts'), { recursive: true, encoding: 'utf8' }).filter((file) =>
  file.endsWith('.worker.ts'),
);
const node = (...args: string[]): unknown =>
  execFileSync(process.execPath, args, { cwd: packagePath(), stdio: 'inherit' });

const { metafile } = await build({
  entryPoints: {
    pagelab: packagePath('scripts/cli/main.ts'),
    library: packagePath('scripts/library.ts'),
    prebuild: packagePath('scripts/build/prebuild.ts'),
    ...Object.fromEntries(workers.map((file) => [basename(file, '.ts'), packagePath('scripts', file)])),
  },
  outdir: packagePath('dist'),
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Every start needs commander, which loads quicker from the bundle. It is CommonJS, and so wants a `require`.
  external: Object.keys(dependencies).filter((name) => name !== 'commander'),
  minifyWhitespace: true,
  sourcemap: 'external',
  sourcesContent: false,
  banner: {
    js: `#!/usr/bin/env node
import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);`,
  },
  logLevel: 'warning',
  metafile: true,
});

// Chunks are named after their contents, so those of earlier builds would pile up.
const fresh = new Set(Object.keys(metafile.outputs).map((path) => basename(path)));
for (const file of readdirSync(packagePath('dist'))) {
  if (/\.js(\.map)?$/.test(file) && !fresh.has(file)) rmSync(packagePath('dist', file));
}

for (const kind of PAGE_KINDS) writeFileSync(prebuiltPath(kind), JSON.stringify(bundlePage(kind)));

node(packagePath('dist/prebuild.js'));
rmSync(packagePath('dist/prebuild.js'));

if (!process.argv.includes('--no-types')) {
  node(fileURLToPath(import.meta.resolve('typescript/bin/tsc')), '--project', '.config/tsconfig.types.json');
}
