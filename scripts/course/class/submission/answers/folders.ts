// Finds the lab's folder, or just its kernel, wherever it lies in what a student handed in.

import type { Files } from '../../../../common/files.ts';
import { digestOf, HARDWARE_FILE } from '../../../../common/node/folders.ts';
import { isKernelSource } from '../../../runner/editable.ts';
import { editionOf, extrasAmong, isSameText, ownFilesBy } from '../../../runner/own-files.ts';
import { MANIFEST } from '../../../student/manifest.ts';
import { isBackup } from '../names.ts';
import type { Tree } from '../tree.ts';
import { type Answer, type Assignment, checkCount } from './answer.ts';

/** What `lab start` writes beside the kernel. */
const HANDED_OUT =
  /^((README|TYPESCRIPT|stage-\d+)\.md|package\.json|tsconfig\.json|console\.d\.ts|\.pagelab\/.*|tests\/.*\.(c|h|elf|ts))$/;

export interface FolderAnswer extends Answer {
  readonly root: string;
  /** That it is another lab's folder. */
  readonly warning?: string;
}

/** It says how the folder was when the student received it. A forged one gains nothing. */
function manifestIn(tree: Tree, root: string): { lab?: unknown; digests?: Files } {
  try {
    return { ...JSON.parse(tree.textIfAny(root + MANIFEST) ?? '{}') };
  } catch {
    return {};
  }
}

function rootsIn(tree: Tree, { editions }: Assignment): string[] {
  const roots = tree.paths.flatMap((name) => {
    const start = `/${name}`.lastIndexOf('/kernel/');
    const path = name.slice(start);
    const isTheLabs = start >= 0 && editions.some((edition) => path in edition.starter && edition.mayEdit(path));
    return isTheLabs ? name.slice(0, start) : [];
  });
  return [...new Set(roots)];
}

export function folderAnswers(tree: Tree, lab: Assignment): FolderAnswer[] {
  const roots = rootsIn(tree, lab);
  checkCount(roots, 'kernels');
  return roots.map((root) => {
    const manifest = manifestIn(tree, root);
    const [name, digests] = [typeof manifest.lab === 'string' ? manifest.lab : lab.definition.name, manifest.digests];
    const inside = tree.paths.filter((path) => path.startsWith(root)).map((path) => path.slice(root.length));
    const sources = inside.filter((path) => isKernelSource(path) || path === HARDWARE_FILE);
    const present = new Set(sources);

    const read: Answer['read'] = async () => {
      const texts = Object.fromEntries(sources.map((path) => [path, tree.textIfAny(root + path) ?? '']));
      const edition = editionOf(lab.editions, texts);
      const own = ownFilesBy(edition, (path) => (present.has(path) ? tree.textOf(root + path) : undefined));
      const isAsGiven = (path: string): boolean =>
        isSameText(texts[path], edition.starter[path]) || digestOf(texts[path].trimEnd()) === digests?.[path];
      const extras = extrasAmong(sources, edition, own, isAsGiven);
      return { own, ignored: extras.map(({ path, reason }) => ({ path: root + path, reason })) };
    };
    const isInAnother = roots.some((other) => other !== root && root.startsWith(other));
    return {
      root,
      warning: name === lab.definition.name ? undefined : `this is the folder of another lab, ${name.slice(0, 60)}`,
      sources: [`${root}kernel/`],
      paths: [...sources, ...inside.filter((path) => HANDED_OUT.test(path))].map((path) => root + path),
      standing: isInAnother || isBackup(root) ? 'doubtful' : 'meant',
      read,
    };
  });
}
