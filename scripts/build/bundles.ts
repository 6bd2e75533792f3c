// Bundles the library, and each program in the form that Node starts soonest: one function, and a launcher to call it.

import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packagePath } from '../common/node/package-root.ts';
import type { Bundle } from './launcher.ts';

/** npm installs these beside pagelab. Every other package that the code imports is bundled. */
const INSTALLED = Object.keys(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).dependencies);
/** These packages are large, and few commands need them. Each gets a file of its own, which is read on demand. */
const SELDOM_NEEDED = ['fflate', 'markdown-it', 'tar', 'yaml', 'zod'];
/** The quick tools need these only for a user's own kernel or lab, and start sooner without them. */
const SOURCE_TOOLS = ['acorn', 'acorn-walk'];

/** Every file that has gone into a bundle so far. */
export const bundledFiles: string[] = [];

async function bundle(options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: packagePath(),
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: INSTALLED,
    minifyWhitespace: true,
    // Node prints the line of an uncaught error.
    lineLimit: 200,
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'warning',
    ...options,
    metafile: true,
  });
  bundledFiles.push(...Object.keys(metafile.inputs));
  return metafile;
}

/** Makes dist/NAME.js from NAME.ts. With `splitting`, what it imports on demand goes into other files. */
export async function buildModule(entry: string, splitting: boolean): Promise<void> {
  await bundle({ entryPoints: [entry], format: 'esm', splitting });
}

const separateFiles = new Map<string, Promise<unknown>>();

/** Bundles each of those packages once, as dist/packages/NAME.cjs, and makes the importer load that file. */
const separately = (packages: readonly string[]): Plugin => ({
  name: 'separately',
  setup: (builder) =>
    builder.onResolve({ filter: new RegExp(`^(${packages.join('|')})$`) }, async ({ path: name }) => {
      const path = `./packages/${name}.cjs`;
      const stdin = { contents: `module.exports = require('${name}')`, resolveDir: packagePath() };
      const options = { stdin, outdir: undefined, outfile: `dist/${path}` };
      if (!separateFiles.has(name)) separateFiles.set(name, bundle(options));
      await separateFiles.get(name);
      return { path, external: true };
    }),
});

/** The type checker and the mutation tester use the same copy of TypeScript as the kernel's loader, dist/typescript.cjs. */
const withBuiltCompiler: Plugin = {
  name: 'with-built-compiler',
  setup(builder) {
    builder.onResolve({ filter: /^typescript$/ }, ({ path }) => ({ path, namespace: 'compiler' }));
    builder.onLoad({ filter: /./, namespace: 'compiler' }, () => ({
      contents: `module.exports = require('./typescript.cjs').ts`,
    }));
    builder.onResolve({ filter: /./, namespace: 'compiler' }, () => ({ external: true }));
  },
};

/** Leaves out the tools that `scripts/cli/tools.ts` could load, but for the one in `command`. */
const onlyTool = (command: string): Plugin => ({
  name: 'only-tool',
  setup: (builder) =>
    builder.onResolve({ filter: /command\.ts$/ }, ({ path, importer }) =>
      basename(importer) === 'tools.ts' && !path.endsWith(command) ? { external: true } : null,
    ),
});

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
  /** Whether every start needs acorn. */
  readonly readsSource?: boolean;
}

/** Returns the bundle's file name. */
async function buildBundle(name: string, entry: string, plugins: Plugin[] = [], more?: BuildOptions): Promise<string> {
  const { outputs } = await bundle({
    entryPoints: [entry],
    entryNames: `${name}-[hash]`,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: {
      js: `(function (require, path, module) { 'use strict'; const bundleUrl = require('node:url').pathToFileURL(path).href;`,
    },
    footer: { js: '})' },
    plugins: [withoutSubprograms, withBuiltCompiler, separately(SELDOM_NEEDED), ...plugins],
    ...more,
  });
  const path = packagePath(Object.keys(outputs).find((each) => each.endsWith('.js'))!);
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
    ...Object.entries(quickTools).map(async ([tool, { command, rehearsal, readsSource }]) => [
      tool,
      {
        file: await buildBundle(tool, entry, [onlyTool(command), ...(readsSource ? [] : [separately(SOURCE_TOOLS)])]),
        rehearsal,
      },
    ]),
  ]);
  await buildLauncher(name, whole, byTool);
}

/** Makes dist/typescript.cjs. A compiler that takes itself to be in a browser does not load Node's modules. */
export async function buildCompiler(rehearsal: readonly string[]): Promise<void> {
  const options = { plugins: [], minify: true, sourcemap: false, define: { 'process.browser': 'true' } };
  const file = await buildBundle('typescript', 'scripts/build/typescript.ts', [], options);
  await buildLauncher('typescript', { file, rehearsal }, []);
  // The type checker reads the declarations of the standard library. A kernel has no use for those of a browser.
  const declarations = dirname(fileURLToPath(import.meta.resolve('typescript')));
  for (const name of readdirSync(declarations).filter((each) => /^lib\.(es|decorators).*\.d\.ts$/.test(each))) {
    cpSync(join(declarations, name), packagePath('dist', 'typescript-lib', name));
  }
}

async function buildLauncher(name: string, whole: Bundle, byTool: unknown[]): Promise<void> {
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
