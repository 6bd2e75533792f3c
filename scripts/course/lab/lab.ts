// A lab, bundled or an instructor's own: its definition, and the starter and solution that follow from it.

import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { packagePath } from '../../host/package-root.ts';
import { UserError } from '../../host/user-error.ts';
import { builtInKernel, type Files, readOverlay } from '../files.ts';
import type { Definition } from './definition.ts';
import { takeOutParts } from './starter.ts';

/** In teaching order. */
export const BUNDLED_LABS = [
  'page-tables',
  'swap',
  'clock',
  'reverse-map',
  'copy-on-write',
  'daemon',
  'thrashing',
  'software-tlb',
  'own-policy',
];

export interface Lab {
  readonly folder: string;
  readonly isBundled: boolean;
  readonly definition: Definition;
  /** The paths that a student may change. */
  readonly editable: readonly string[];
  /** Each is a whole kernel. */
  readonly starter: Files;
  readonly solution: Files;
}

const bundledFolder = (name: string): string => packagePath('scripts', 'course', 'labs', name);

/** A test validates these, which spares every command from loading the validator. */
export const bundledDefinition = (name: string): Definition =>
  JSON.parse(readFileSync(join(bundledFolder(name), 'lab.json'), 'utf8'));

function editedKernel({ edits = [] }: Definition): Files {
  const kernel = { ...builtInKernel() };
  for (const { path, find, replace } of edits) {
    const pieces = kernel[path]?.split(find) ?? [];
    if (pieces.length !== 2) throw new UserError(`${path} should hold ${JSON.stringify(find)} exactly once`);
    kernel[path] = pieces.join(replace);
  }
  return kernel;
}

function assemble(folder: string, definition: Definition, isBundled: boolean): Lab {
  const editable = definition.files.map(({ path }) => path);
  const given = readOverlay(join(folder, 'starter'));
  const answers = readOverlay(join(folder, 'solution'));
  const solution = { ...editedKernel(definition), ...given, ...answers };
  const starter = { ...solution, ...given };
  for (const file of definition.files) {
    if (!(file.path in solution)) throw new UserError(`${file.path} is neither in the kernel nor in starter/`);
    starter[file.path] = takeOutParts(starter[file.path], file);
  }
  for (const path of Object.keys(answers)) {
    if (!editable.includes(path)) throw new UserError(`solution/${path} is not among the lab's "files"`);
    if (starter[path] === answers[path]) {
      throw new UserError(`students would receive solution/${path}; name its "parts", or write starter/${path}`);
    }
  }
  return { folder, isBundled, definition, editable, starter, solution };
}

/** Takes the name of a bundled lab, or the path of a folder with a lab.json, or of that file. */
export async function openLab(nameOrPath: string): Promise<Lab> {
  if (BUNDLED_LABS.includes(nameOrPath))
    return assemble(bundledFolder(nameOrPath), bundledDefinition(nameOrPath), true);
  const folder = basename(nameOrPath) === 'lab.json' ? dirname(nameOrPath) : nameOrPath;
  const path = join(folder, 'lab.json');
  if (!existsSync(path)) {
    throw new UserError(`${nameOrPath} is no folder with a lab.json, and no bundled lab: ${BUNDLED_LABS.join(', ')}`);
  }
  const definition = (await import('./definition.ts')).readDefinition(path);
  try {
    return assemble(folder, definition, false);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${path}: ${error.message}`) : error;
  }
}
