// Reads a submission, in whichever form it came, as the student's version of the lab's editable files.

import { statSync } from 'node:fs';
import { basename, posix } from 'node:path';
import { decodeText, readBytes } from '../../host/input-file.ts';
import { fileError, UserError } from '../../host/user-error.ts';
import { digestOf, type Files, HARDWARE_FILE, pick } from '../files.ts';
import { MANIFEST } from '../lab/manifest.ts';
import type { Lab } from '../lab/lab.ts';
import { isPatchName, isSeries, MAX_SOURCE_LENGTH, outsideTheLab } from './rules.ts';
import { folderTree, MAX_FILE_SIZE, MAX_ZIP_SIZE, type Tree, zipTree } from './tree.ts';

type Start = Pick<Lab, 'starter' | 'editable'>;

const textOf = (tree: Tree, path: string): string => decodeText(tree.get(path)!());

/** The kernel as the student received it, perhaps from another release. A forged list gains nothing. */
function digestsAtStart(tree: Tree, root: string): Files {
  try {
    return { ...JSON.parse(textOf(tree, root + MANIFEST)).digests };
  } catch {
    return {};
  }
}

function firstDifference(a: string, b: string = ''): number {
  const lines = b.split('\n');
  return (
    1 +
    Math.max(
      0,
      a.split('\n').findIndex((line, index) => line !== lines[index]),
    )
  );
}

function fromKernelFolder({ starter, editable }: Start, tree: Tree, root: string): Files {
  const digests = digestsAtStart(tree, root);
  const files = { ...pick(starter, editable) };
  for (const name of tree.keys()) {
    const path = name.slice(root.length);
    if (!name.startsWith(root) || !(/^kernel\/.*\.ts$/.test(path) || path === HARDWARE_FILE)) continue;
    const text = textOf(tree, name);
    if (editable.includes(path)) files[path] = text;
    else if (text.trimEnd() !== starter[path]?.trimEnd() && digestOf(text.trimEnd()) !== digests[path]) {
      throw new UserError(`${path}:${firstDifference(text, starter[path])}: ${outsideTheLab(path, editable)}`);
    }
  }
  return files;
}

async function fromPatches({ starter, editable }: Start, tree: Tree, names: readonly string[]): Promise<Files> {
  const { applyPatchText } = await import('./patch.ts');
  return names
    .toSorted()
    .reduce((files, name) => applyPatchText(files, textOf(tree, name), name), pick(starter, editable));
}

async function fromTree(lab: Start, tree: Tree): Promise<Files> {
  const names = [...tree.keys()];
  const rootsOf = (path: string): string[] =>
    names.filter((name) => `/${name}`.endsWith(`/${path}`)).map((name) => name.slice(0, -path.length));
  const depthOf = (root: string): number => root.split('/').length;
  const roots = [...new Set(lab.editable.flatMap(rootsOf))].sort((a, b) => depthOf(a) - depthOf(b));
  if (roots.length > 1 && depthOf(roots[0]) === depthOf(roots[1])) {
    throw new UserError(`it holds more than one kernel, in ${roots[0]} and ${roots[1]}`);
  }
  if (roots.length > 0) return fromKernelFolder(lab, tree, roots[0]);

  const patches = names.filter(isPatchName);
  if (patches.length === 1 || isSeries(patches)) return fromPatches(lab, tree, patches);
  if (patches.length > 1) {
    throw new UserError(`it holds several patches, such as ${patches[0]} and ${patches[1]}; a class must be unzipped`);
  }

  const loose = lab.editable.flatMap((path) => {
    const found = names.filter((name) => posix.basename(name) === posix.basename(path));
    if (found.length > 1) throw new UserError(`it holds both ${found[0]} and ${found[1]}`);
    return found.map((name) => [path, textOf(tree, name)]);
  });
  if (loose.length > 0) return { ...pick(lab.starter, lab.editable), ...Object.fromEntries(loose) };
  throw new UserError(`it holds no .patch file, and none of ${lab.editable.join(', ')}`);
}

async function fromFile(lab: Start, path: string): Promise<Files> {
  const bytes = readBytes(path, MAX_ZIP_SIZE);
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9) return fromTree(lab, await zipTree(bytes));
  const name = basename(path);
  if (bytes.length > MAX_FILE_SIZE)
    throw new UserError(`${name} is larger than the limit of ${MAX_FILE_SIZE >> 20} MiB`);
  const tree = new Map([[name, () => bytes]]);
  return name.endsWith('.ts') ? fromTree(lab, tree) : fromPatches(lab, tree, [name]);
}

/** A UserError says what is wrong with the submission, with the file and line. */
export async function readSubmission(lab: Start, path: string): Promise<Files> {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw fileError('read', path, error);
  }
  const files = await (isFolder ? fromTree(lab, folderTree(path)) : fromFile(lab, path));
  for (const [name, text] of Object.entries(files)) {
    if (text.length > MAX_SOURCE_LENGTH)
      throw new UserError(`${name} is longer than the limit of ${MAX_SOURCE_LENGTH >> 10} KiB`);
  }
  return files;
}
