// The kernels that come with pagelab, as JavaScript. They are compiled once, and kept.

import { remembered } from '../cache.ts';
import { builtInKernel, type Files } from '../files.ts';
import { filesWhere } from '../lab/editable.ts';
import { firstEdition } from '../lab/editions.ts';

const transpileAll = async (files: Files): Promise<Files> =>
  Object.keys(files).length > 0 ? (await import('./transpile.ts')).transpileAll(files, 'kernel') : {};

const compiled = new Map<Files, Promise<Files>>();

function modulesOfEdition(name: string, sources: Files): Promise<Files> {
  if (!compiled.has(sources))
    compiled.set(
      sources,
      remembered(name, sources, () => transpileAll(sources)),
    );
  return compiled.get(sources)!;
}

/** The metered JavaScript of those of the files that are just as pagelab has them, or once had. */
export async function knownModules(files: Files): Promise<Files> {
  const isOld = files['kernel/kernel.ts'] !== builtInKernel()['kernel/kernel.ts'];
  const isFirst = isOld && files['kernel/kernel.ts'] === firstEdition().kernel['kernel/kernel.ts'];
  const sources = isFirst ? firstEdition().kernel : builtInKernel();
  const modules = await modulesOfEdition(isFirst ? 'first-kernel' : 'kernel', sources);
  return filesWhere(modules, (path) => files[path] === sources[path]);
}

/** The metered JavaScript of a kernel that is trusted not to overwhelm the compiler. */
export async function modulesOf(files: Files): Promise<Files> {
  const known = await knownModules(files);
  return { ...known, ...(await transpileAll(filesWhere(files, (path) => !Object.hasOwn(known, path)))) };
}
