// Bundles the library, and each program in the form that Node starts soonest: one function, and a launcher to call it.

import { build, type BuildOptions, type Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { BUNDLED_PACKAGES } from '../host/bundled-packages.ts';
import { packagePath } from '../host/package-root.ts';

const { dependencies } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));

const COMMON = {
  outdir: packagePath('dist'),
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !BUNDLED_PACKAGES.includes(name)),
  minifyWhitespace: true,
  // Node prints the line of an uncaught error.
  lineLimit: 200,
  sourcemap: 'external',
  sourcesContent: false,
  logLevel: 'warning',
} satisfies BuildOptions;

export async function buildModules(entries: readonly string[]): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: entries.map((entry) => packagePath(entry)),
    entryNames: '[name]',
    format: 'esm',
    splitting: true,
  });
}

/** Leaves out the tools that `scripts/cli/tools.ts` could load, but for the one in `command`. */
const onlyTool = (command: string): Plugin => ({
  name: 'only-tool',
  setup: (builder) =>
    builder.onResolve({ filter: /command\.ts$/ }, ({ path, importer }) =>
      basename(importer) === 'tools.ts' && !path.endsWith(command) ? { external: true } : null,
    ),
});

/** `run` needs these only for a user's own kernel, and starts sooner without their bytecode. */
const withoutSourceTools: Plugin = {
  name: 'without-source-tools',
  setup: (builder) => builder.onResolve({ filter: /^(acorn|acorn-walk|diff|sucrase)$/ }, () => ({ external: true })),
};

/** Returns the bundle's file name. */
async function buildBundle(name: string, entry: string, plugins: Plugin[] = []): Promise<string> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: [packagePath(entry)],
    entryNames: `${name}-[hash]`,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: `(function (require, path) { 'use strict'; const bundleUrl = require('node:url').pathToFileURL(path).href;`,
    },
    footer: { js: '})' },
    plugins,
    metafile: true,
  });
  return basename(Object.keys(metafile.outputs).find((path) => path.endsWith('.js'))!);
}

/** Makes dist/NAME.cjs. Each of `quickTools`, given with its command's file, gets a bundle of its own. */
export async function buildProgram(
  name: string,
  entry: string,
  quickTools: Record<string, string> = {},
): Promise<void> {
  const [whole, ...byTool] = await Promise.all([
    buildBundle(name, entry),
    ...Object.entries(quickTools).map(async ([tool, file]) => [
      tool,
      await buildBundle(tool, entry, [onlyTool(file), ...(tool === 'run' ? [withoutSourceTools] : [])]),
    ]),
  ]);
  await build({
    entryPoints: [packagePath('scripts/build/launcher.ts')],
    outfile: packagePath('dist', `${name}.cjs`),
    bundle: true,
    platform: 'node',
    // An old Node must be able to parse it, to say which one is needed.
    target: 'node10',
    define: { BUNDLES: JSON.stringify({ whole, byTool }) },
    banner: { js: '#!/usr/bin/env node' },
  });
}
