// Finds the lines of the kernel that `fault.ts:30`, `Mapper.unmap` or `unmapAll` means.

import { UserError } from '../../common/user-error.ts';
import type { Site } from '../../simulation/kernel-code/sites.ts';
import type { TracedKernel } from './traced.ts';

/** A C name has no dot, and a C file does not end in .ts. */
export const isKernelPlace = (place: string): boolean => /\.ts(:\d+)?$|^[a-z_$][\w$]*\.#?[\w$]+$/i.test(place);

export function kernelFile({ code }: TracedKernel, name: string): string {
  const path = `/${name.replaceAll('\\', '/').replace(/^\.\//, '')}`;
  const files = Object.keys(code.sources).filter((file) => `/${file}`.endsWith(path) || path.endsWith(`/${file}`));
  if (files.length > 1) throw new UserError(`"${name}" could be ${files.sort().join(' or ')}.`);
  if (files.length === 0) throw new UserError(`The kernel has no file ${name}.`);
  return files[0];
}

/** Those of the first line from `line` on that has any. A callback on that line is left out, unless it is all there is. */
export function sitesOfLine(kernel: TracedKernel, file: string, line: number): Site[] {
  const later = kernel.sites.filter((site) => site.function.file === file && site.line >= line && !site.isHead);
  const first = later.reduce((least, site) => Math.min(least, site.line), Infinity);
  const sites = later.filter((site) => site.line === first);
  if (sites.length === 0) throw new UserError(`${file} has no code inside a function at or after line ${line}.`);
  return sites.filter((site) => site.function === sites[0].function);
}

/** The heads of the functions of that name, with or without their class. */
export const headsNamed = (kernel: TracedKernel, name: string): Site[] =>
  kernel.sites.filter(
    ({ isHead, function: own }) => isHead && own.name.replace(/^[\w$]+\./, name.includes('.') ? '$&' : '') === name,
  );
