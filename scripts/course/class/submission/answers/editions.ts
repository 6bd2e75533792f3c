// Finds the editions of a lab on which an answer is graded.

import type { Files } from '../../../../common/files.ts';
import { UserError } from '../../../../common/user-error.ts';
import type { Lab } from '../../../definition/lab.ts';
import { distance, isSameText } from '../../../runner/own-files.ts';
import { bestOf } from '../names.ts';
import { Undecided } from './answer.ts';

/** It is not the student's fault if this pagelab cannot grade their edition, so they get no mark of zero for it. */
export function statedEdition(lab: Lab, name: string, source: string): Lab {
  try {
    return lab.inEdition(name);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new Undecided(`${source} was made for edition ${name.slice(0, 60)}, but ${error.message}`);
  }
}

/** For files that state no edition: the editions with which they share the most untouched files, the closest first. */
export function editionsFitting(lab: Lab, files: Files): Lab[] {
  const entries = Object.entries(files);
  const untouched = ({ starter }: Lab): number =>
    entries.filter(([path, text]) => isSameText(text, starter[path])).length;
  const distanceTo = ({ starter }: Lab): number =>
    entries.reduce((sum, [path, text]) => sum + distance(text, starter[path]), 0);
  return bestOf(lab.editions, (edition) => 1 + untouched(edition)).sort((a, b) => distanceTo(a) - distanceTo(b));
}
