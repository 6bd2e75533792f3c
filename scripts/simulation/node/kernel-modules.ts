// Kernels as metered JavaScript. The build compiles the files that come with pagelab, so a run need not load the compiler.

import { cached, cachedAlready } from '../../common/node/disk-cache.ts';
import type { Files } from '../../common/files.ts';
import { builtInKernel, digestOf } from '../../common/node/folders.ts';

let builtIn: Promise<Files> | undefined;
/** By their text. Labs and earlier editions have files of their own, which every submission needs again. */
const others = new Map<string, string>();

export async function compileAll(files: Files, origin: 'kernel' | 'unmetered'): Promise<Files> {
  const { compileModule } = await import('./compile-module.ts');
  const options = { isMetered: origin === 'kernel' };
  return Object.fromEntries(
    Object.entries(files).map(([path, source]) => [path, compileModule(path, source, options)]),
  );
}

const entryName = (source: string): string => `module-${digestOf(source)}`;

/** Returns the modules of those files that are just as pagelab has them, or that `modulesOf` has kept. */
export async function knownModules(files: Files): Promise<Files> {
  const sources = builtInKernel();
  const modules = await (builtIn ??= cached('kernel', sources, () => compileAll(sources, 'kernel')));
  const known = Object.entries(files).flatMap(([path, source]) => {
    const code =
      source === sources[path] ? modules[path] : (others.get(source) ?? cachedAlready<string>(entryName(source)));
    return code === undefined ? [] : [[path, code]];
  });
  return Object.fromEntries(known);
}

/**
 * Compiles the other files too, and keeps their modules on disk. So it is only for files that students are given:
 * those are no secret, and are trusted not to overwhelm the compiler.
 */
export async function modulesOf(files: Files): Promise<Files> {
  const modules = { ...(await knownModules(files)) };
  for (const [path, source] of Object.entries(files)) {
    const compile = async (): Promise<string> => (await compileAll({ [path]: source }, 'kernel'))[path];
    modules[path] ??= await cached(entryName(source), undefined, compile);
    others.set(source, modules[path]);
  }
  return modules;
}
