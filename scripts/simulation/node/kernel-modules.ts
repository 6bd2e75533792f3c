// Kernels as metered JavaScript. The build compiles the files that come with pagelab, so a run need not load the compiler.

import { cached, cachedAlready } from '../../common/node/disk-cache.ts';
import { type Files, filesWhere } from '../../common/files.ts';
import { builtInKernel, digestOf } from '../../common/node/folders.ts';

/** By path and text. Labs and earlier editions have files of their own, which every submission needs again. */
const compiled = new Map<string, string>();
let builtIn: Promise<Files> | undefined;

export async function compileAll(files: Files, origin: 'kernel' | 'unmetered'): Promise<Files> {
  const modules: Record<string, string> = {};
  for (const [path, source] of Object.entries(files)) {
    const key = `${origin} ${path} ${source}`;
    if (!compiled.has(key)) {
      const { compileModule } = await import('./compile-module.ts');
      compiled.set(key, compileModule(path, source, { isMetered: origin === 'kernel' }));
    }
    modules[path] = compiled.get(key)!;
  }
  return modules;
}

const entryName = (source: string): string => `module-${digestOf(source)}`;

/** Returns the modules of those files that are just as pagelab has them, in its kernel or by `keepModules`. */
export async function knownModules(files: Files): Promise<Files> {
  const sources = builtInKernel();
  const modules = await (builtIn ??= cached('kernel', sources, () => compileAll(sources, 'kernel')));
  const known = Object.entries(files).flatMap(([path, source]) => {
    const code = source === sources[path] ? modules[path] : cachedAlready<string>(entryName(source));
    return code === undefined ? [] : [[path, code]];
  });
  return Object.fromEntries(known);
}

/** For the build: compiles these files, and keeps their modules on disk, where `knownModules` finds them by their text. */
export async function keepModules(files: Files): Promise<void> {
  for (const [path, code] of Object.entries(await modulesOf(files))) {
    if (files[path] !== builtInKernel()[path]) await cached(entryName(files[path]), undefined, async () => code);
  }
}

/** For a kernel that is trusted not to overwhelm the compiler. */
export async function modulesOf(files: Files): Promise<Files> {
  const known = await knownModules(files);
  const rest = filesWhere(files, (path) => !Object.hasOwn(known, path));
  return { ...known, ...(await compileAll(rest, 'kernel')) };
}
