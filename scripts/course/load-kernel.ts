// `--kernel DIR`: loads a kernel from its TypeScript, with no build step. It runs with the user's own rights, like any
// program of theirs; only the grader puts a kernel in a sandbox.

import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { kernelPlaces } from '../host/kernel-place.ts';
import { messageOf, UserError } from '../host/user-error.ts';
import type { KernelClass } from '../run/plan.ts';

function explain(error: unknown, folder: string): string {
  const message = messageOf(error);
  const syntax = /^(.+):(\d+):(\d+): ERROR: (.*)$/m.exec(message);
  if (syntax) return `${relative('.', syntax[1])}:${syntax[2]}:${Number(syntax[3]) + 1}: syntax error: ${syntax[4]}`;
  const [place] = error instanceof Error ? kernelPlaces(error) : [];
  const where = place ? `${relative('.', place.path)}:${place.line}` : folder;
  return `${where}: the kernel could not be loaded: ${message.split('\n')[0]}`;
}

/** `folder` is a lab's folder, any other that holds `kernel/kernel.ts`, or that `kernel` folder itself. */
export async function loadKernel(folder: string): Promise<KernelClass> {
  const entry = [join(folder, 'kernel', 'kernel.ts'), join(folder, 'kernel.ts')].find((path) => existsSync(path));
  if (!entry) {
    const cause = existsSync(folder) ? 'it holds no kernel/kernel.ts' : 'no such folder';
    throw new UserError(`--kernel ${folder}: ${cause}; \`pagelab lab start\` makes a folder with a kernel`);
  }
  process.setSourceMapsEnabled(true);
  let exported: { Kernel?: unknown };
  try {
    exported = requireTypeScript(resolve(entry), import.meta.url);
  } catch (error) {
    throw new UserError(explain(error, folder), { cause: error });
  }
  if (typeof exported.Kernel !== 'function') throw new UserError(`${entry} must export a class called Kernel`);
  return exported.Kernel as KernelClass;
}
