// Finds work that was exported from the web page. Unlike a patch, an export holds whole files.

import type { Files } from '../../../../common/files.ts';
import { UserError } from '../../../../common/user-error.ts';
import type { Lab } from '../../../definition/lab.ts';
import { ownFilesBy } from '../../../runner/own-files.ts';
import type { Tree } from '../tree.ts';
import { type Answer, checkCount, type Content, ForAnotherLab } from './answer.ts';
import { editionsFitting, statedEdition } from './editions.ts';

export const isExport = (text: string): boolean => /^\s*\{\s*"format":\s*"pagelab-work"/.test(text);

function parsed(path: string, text: string): { lab?: unknown; edition?: unknown; files: Record<string, unknown> } {
  try {
    const work = JSON.parse(text);
    return { ...work, files: { ...work.files } };
  } catch {
    throw new UserError(`${path} is damaged: it is not whole JSON`);
  }
}

function readExport(lab: Lab, path: string, text: string, isChosen: boolean): Content {
  const { lab: name = 'the page with no lab', edition, files } = parsed(path, text);
  if (name !== lab.definition.name && !isChosen) throw new ForAnotherLab(path, `${name}`);
  const texts = Object.fromEntries(Object.entries(files).filter(([, each]) => typeof each === 'string')) as Files;
  const editions = typeof edition === 'string' ? [statedEdition(lab, edition, path)] : editionsFitting(lab, texts);
  const works = editions.map((each) => {
    // Null stands for a file that the student has deleted.
    const find = (file: string): string | undefined => (file in files ? texts[file] : each.starter[file]);
    return { lab: each, own: ownFilesBy(each, find) };
  });
  return { works, ignored: [] };
}

/** A patch is what students are told to hand in, so an export beside one does not count. */
export function exportAnswers(tree: Tree, lab: Lab, paths: readonly string[]): Answer[] {
  const found = paths.filter((path) => isExport(tree.textIfAny(path) ?? ''));
  checkCount(found, 'exports');
  return found.map((path) => ({
    sources: [path],
    paths: [path],
    standing: 'doubtful',
    read: async (isChosen) => readExport(lab, path, tree.textOf(path), isChosen),
  }));
}
