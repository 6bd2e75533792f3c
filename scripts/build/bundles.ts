// Bundles the library, and each program in the form that Node starts soonest: one function, and a launcher to call it.

import { build, type BuildOptions, type Plugin } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { BUNDLED_PACKAGES } from '../common/node/bundled-packages.ts';
import { packagePath } from '../common/node/package-root.ts';
import type { Bundle } from './launcher.ts';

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

/** The quick tools need these only for a user's own kernel or lab, and start sooner without them. */
const withoutSourceTools: Plugin = {
  name: 'without-source-tools',
  setup: (builder) => builder.onResolve({ filter: /^(acorn|acorn-walk|sucrase)$/ }, () => ({ external: true })),
};

/** commander could start a command as a program of its own. pagelab has none such, and Node is slow to load the means. */
const withoutSubprograms: Plugin = {
  name: 'without-subprograms',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path, namespace: 'nothing' } : null,
    );
    builder.onLoad({ filter: /./, namespace: 'nothing' }, () => ({ contents: 'module.exports = {}' }));
  },
};

export interface QuickTool extends Pick<Bundle, 'rehearsal'> {
  /** The end of the path of its command's file. */
  readonly command: string;
}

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
    absWorkingDir: packagePath(),
    plugins: [withoutSubprograms, ...plugins],
    metafile: true,
  });
  const path = packagePath(Object.keys(metafile.outputs).find((each) => each.endsWith('.js'))!);
  // ASCII is read soonest. esbuild has escaped everything but regular expressions.
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\x80-\uffff]/g, escaped));
  return basename(path);
}

/** Makes dist/NAME.cjs. Each of `quickTools` gets a bundle of its own. */
export async function buildProgram(
  name: string,
  entry: string,
  quickTools: Record<string, QuickTool> = {},
): Promise<void> {
  const [whole, ...byTool] = await Promise.all([
    buildBundle(name, entry).then((file) => ({ file })),
    ...Object.entries(quickTools).map(async ([tool, { command, rehearsal }]) => [
      tool,
      { file: await buildBundle(tool, entry, [onlyTool(command), withoutSourceTools]), rehearsal },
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
