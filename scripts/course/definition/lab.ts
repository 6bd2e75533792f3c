// A lab, bundled or an instructor's own: its definition, and the starter and solution that follow from it.

import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Files, filesWhere } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';
import { builtInKernel, readOverlay } from '../../common/node/folders.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { covers, isPattern } from '../runner/editable.ts';
import type { Definition, EditableFile } from './definition.ts';
import { firstEdition } from '../editions/editions.ts';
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
  'build-vm',
  'zero-page',
  'page-merging',
  'megapages',
];

/** Each is a whole kernel. */
interface Kernels {
  readonly starter: Files;
  /** The kernel that submissions are measured against. An extension may have no answer, and then it is the starter. */
  readonly solution: Files;
}

export class Lab implements Kernels {
  readonly starter: Files;
  readonly solution: Files;
  /** Those of the starter's paths that a student may change. */
  readonly editable: readonly string[];

  constructor(
    readonly folder: string,
    readonly isBundled: boolean,
    readonly definition: Definition,
    { starter, solution }: Kernels,
  ) {
    this.starter = starter;
    this.solution = solution;
    this.editable = Object.keys(this.ownFilesOf(starter));
  }

  get kind(): NonNullable<Definition['kind']> {
    return kindOf(this.definition);
  }

  get hasSolution(): boolean {
    return this.solution !== this.starter;
  }

  /** This lab on each kernel that it was ever handed out with, newest first. */
  get editions(): Lab[] {
    const { folder, isBundled, definition } = this;
    const earlier = isBundled && definition.version > 1 && firstEdition().labs[definition.name];
    if (!earlier) return [this];
    const { kernel } = firstEdition();
    const kernels = { starter: { ...kernel, ...earlier.starter }, solution: { ...kernel, ...earlier.solution } };
    return [this, new Lab(folder, isBundled, { ...definition, version: 1 }, kernels)];
  }

  mayEdit(path: string): boolean {
    return covers(this.definition.files, path);
  }

  /** In the order of the definition's `files`. */
  ownFilesOf(kernel: Files): Files {
    return Object.assign(
      {},
      ...this.definition.files.map((rule) => filesWhere(kernel, (path) => covers([rule], path))),
    );
  }

  /** What a student's own files are added to. */
  get given(): Files {
    return filesWhere(this.starter, (path) => !this.mayEdit(path));
  }
}

export const kindOf = ({ kind, stages }: Definition): Lab['kind'] => kind ?? (stages ? 'project' : 'guided');

const bundledFolder = (name: string): string => packagePath('scripts', 'course', 'labs', name);

/** A test validates these, which spares every command from loading the validator. */
export const bundledDefinition = (name: string): Definition =>
  JSON.parse(readFileSync(join(bundledFolder(name), 'lab.json'), 'utf8'));

function editedKernel({ version, edits = [] }: Definition): Files {
  const kernel = { ...(version === 1 ? firstEdition().kernel : builtInKernel()) };
  for (const { path, find, replace } of edits) {
    const pieces = kernel[path]?.split(find) ?? [];
    if (pieces.length !== 2) throw new UserError(`${path} should hold ${JSON.stringify(find)} exactly once`);
    kernel[path] = pieces.join(replace);
  }
  return kernel;
}

function kernelsOf(folder: string, definition: Definition): Kernels {
  const { files } = definition;
  const stock = editedKernel(definition);
  const [given, answers] = ['starter', 'solution'].map((name) => readOverlay(join(folder, name)));
  const stray = Object.keys(answers).find((path) => !covers(files, path));
  if (stray) throw new UserError(`solution/${stray} is not among the lab's "files"`);

  // Where the lab starts blank, the answer is in solution/ or else the stock kernel, and never a mixture.
  const blanks = files.filter(({ blank }) => blank);
  const isBlank = (path: string): boolean => covers(blanks, path);
  const outsideBlanks = (kernel: Files): Files => filesWhere(kernel, (path) => !isBlank(path));
  const base = Object.keys(answers).some(isBlank) ? outsideBlanks(stock) : stock;
  const solution = { ...base, ...outsideBlanks(given), ...answers };

  const starter = { ...outsideBlanks(stock), ...given };
  const cutFrom = (file: EditableFile): void => {
    const { path } = file;
    if (!(path in solution)) throw new UserError(`${path} is neither in the kernel nor in starter/`);
    starter[path] = takeOutParts(given[path] ?? solution[path], file);
    if (starter[path] !== answers[path]) return;
    throw new UserError(`students would receive solution/${path}; name its "parts", or write starter/${path}`);
  };
  files.filter(({ path, blank }) => !isPattern(path) && !blank).forEach(cutFrom);

  const isUnsolved = definition.kind === 'extension' && Object.keys(answers).length === 0;
  return { starter, solution: isUnsolved ? starter : solution };
}

/** Takes the name of a bundled lab, or the path of a folder with a lab.json, or of that file. */
export async function openLab(nameOrPath: string): Promise<Lab> {
  if (BUNDLED_LABS.includes(nameOrPath)) {
    const [folder, definition] = [bundledFolder(nameOrPath), bundledDefinition(nameOrPath)];
    return new Lab(folder, true, definition, kernelsOf(folder, definition));
  }
  const folder = basename(nameOrPath) === 'lab.json' ? dirname(nameOrPath) : nameOrPath;
  const path = join(folder, 'lab.json');
  if (!existsSync(path)) {
    throw new UserError(`${nameOrPath} is no folder with a lab.json, and no bundled lab: ${BUNDLED_LABS.join(', ')}`);
  }
  const definition = (await import('./definition.ts')).readDefinition(path);
  try {
    return new Lab(folder, false, definition, kernelsOf(folder, definition));
  } catch (error) {
    throw error instanceof UserError ? new UserError(`${path}: ${error.message}`) : error;
  }
}
