// Kernels as metered JavaScript. The one that comes with pagelab is compiled once, and kept.

import { cached } from '../../common/node/disk-cache.ts';
import { type Files, filesWhere } from '../../common/files.ts';
import { builtInKernel } from '../../common/node/folders.ts';

/** By path and text. Labs and earlier editions have files of their own, which every submission needs again. */
const compiled = new Map<string, string>();
let builtIn: Promise<Files> | undefined;

export async function compileAll(files: Files, origin: 'kernel' | 'unmetered'): Promise<Files> {
  const modules: Record<string, string> = {};
  for (const [path, source] of Object.entries(files)) {
    const key = `${origin} ${path} ${source}`;
    if (!compiled.has(key))
      compiled.set(key, (await import('./compile-module.ts')).compileModule(path, source, origin));
    modules[path] = compiled.get(key)!;
  }
  return modules;
}

/** For those of the files that are just as pagelab has them. */
export async function knownModules(files: Files): Promise<Files> {
  const sources = builtInKernel();
  const modules = await (builtIn ??= cached('kernel', sources, () => compileAll(sources, 'kernel')));
  return filesWhere(modules, (path) => files[path] === sources[path]);
}

/** For a kernel that is trusted not to overwhelm the compiler. */
export async function modulesOf(files: Files): Promise<Files> {
  const known = await knownModules(files);
  return {
    ...known,
    ...(await compileAll(
      filesWhere(files, (path) => !Object.hasOwn(known, path)),
      'kernel',
    )),
  };
}
