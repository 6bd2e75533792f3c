// `--kernel DIR`: loads a kernel from its TypeScript, with no build step. It runs with the user's own rights, like any
// program of theirs; only the grader puts a kernel in a sandbox.

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Files } from '../../common/files.ts';
import { messageOf, UserError } from '../../common/user-error.ts';
import { compileModule } from './compile-module.ts';
import { builtInKernel, HARDWARE_FILE, pathsUnder } from '../../common/node/folders.ts';
import { readText } from '../../common/node/input-file.ts';
import { kernelPlaces } from './kernel-place.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { compileKernel, type KernelCode } from '../kernel-code/kernel-code.ts';
import { Linker } from '../kernel-code/link.ts';
import type { KernelClass } from '../plan.ts';
import { resolveImport } from '../kernel-code/imports.ts';
import { knownModules } from './kernel-modules.ts';

/** Each line is its own, which lets an editor's debugger show the TypeScript. */
function lineForLine(url: string, source: string): string {
  const map = { version: 3, sources: [url], names: [], mappings: `AAAA${';AACA'.repeat(source.split('\n').length)}` };
  return `data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}

/** `folder` is the one that holds `kernel.ts`, whatever its name. */
async function compile(folder: string, sources: Files): Promise<KernelCode> {
  const onDisk = (path: string): string =>
    resolve(folder, path.replace(/^(?!kernel\/)/, '../').replace(/^kernel\//, ''));
  const shown = (path: string): string => relative('.', onDisk(path));
  const { modules, errors } = compileKernel(sources, await knownModules(sources), compileModule);

  return {
    sources,
    modules,
    originOf(path) {
      const url = pathToFileURL(onDisk(path)).href;
      return `//# sourceURL=${url}?${path}\n//# sourceMappingURL=${lineForLine(url, sources[path])}`;
    },
    importOther(from, specifier) {
      const path = resolveImport(from, specifier);
      if (errors.has(path)) throw new UserError(shown(path!) + errors.get(path)!.slice(path!.length));
      try {
        return createRequire(import.meta.url)('tsx/cjs/api').require(specifier, onDisk(from));
      } catch (cause) {
        throw new UserError(`${shown(from)}: the kernel could not be loaded: ${messageOf(cause).split('\n')[0]}`, {
          cause,
        });
      }
    },
  };
}

export const builtInCode = (): Promise<KernelCode> => compile(packagePath('kernel'), builtInKernel());

/** `given` is a lab's folder, any other that holds `kernel/kernel.ts`, or that `kernel` folder itself. */
async function readKernelCode(given: string): Promise<KernelCode> {
  const folder = [join(given, 'kernel'), given].find((path) => existsSync(join(path, 'kernel.ts')));
  if (!folder) {
    const cause = existsSync(given) ? 'it holds no kernel/kernel.ts' : 'no such folder';
    throw new UserError(`--kernel ${given}: ${cause}; \`pagelab lab start\` makes a folder with a kernel`);
  }
  const paths = pathsUnder(folder, '.').filter(
    (path) => /\/[^./][^/]*\.ts$/.test(path) && !path.includes('/node_modules/'),
  );
  const sources = Object.fromEntries(paths.map((path) => [`kernel${path.slice(1)}`, readText(join(folder, path))]));
  const hardware = join(folder, '..', HARDWARE_FILE);
  sources[HARDWARE_FILE] = readText(existsSync(hardware) ? hardware : packagePath(HARDWARE_FILE));
  const code = await compile(folder, sources);
  new Linker(code).check(kernelPlaces, given);
  return code;
}

/** For a plan. With no folder it is the built-in kernel, from its source. */
export async function kernelFor(
  folder: string | undefined,
  workLimit?: number,
): Promise<{ code: KernelCode; kernel: KernelClass }> {
  const code = await (folder === undefined ? builtInCode() : readKernelCode(folder));
  return { code, kernel: new Linker(code).kernel(workLimit) };
}

export const loadKernel = async (folder: string): Promise<KernelClass> => (await kernelFor(folder)).kernel;
