// Reads a patch against the lab and the edition that it was made for.

import { UserError } from '../../../../common/user-error.ts';
import { BUNDLED_LABS } from '../../../definition/bundled.ts';
import { type Lab, openLab } from '../../../definition/lab.ts';
import { stampIn } from '../../../runner/stamp.ts';
import { type Content, ForAnotherLab } from '../answers/answer.ts';
import { statedEdition } from '../answers/editions.ts';
import { applyChanges, type Change, changesInAll } from './apply.ts';

let bundled: Promise<Lab[]> | undefined;

/** The bundled lab, if any, whose own files take the whole patch, with a misfit of at most `misfit`. */
async function otherLabFitting(lab: Lab, changes: readonly Change[], misfit: number): Promise<string | undefined> {
  const labs = await (bundled ??= Promise.all(BUNDLED_LABS.map(openLab)));
  const fits = (edition: Lab): boolean => {
    const other = applyChanges(edition, changes);
    return !(other.result instanceof UserError) && other.changesOwn && !other.goesOutside && other.misfit <= misfit;
  };
  return labs.find(({ definition, editions }) => definition.name !== lab.definition.name && editions.some(fits))
    ?.definition.name;
}

/** `patches` are texts by name, in the order in which they apply. */
export async function readPatches(lab: Lab, patches: ReadonlyMap<string, string>, isChosen: boolean): Promise<Content> {
  const [[source, text]] = patches;
  const stamp = stampIn(text);
  const otherLab = stamp && stamp.lab !== lab.definition.name && !isChosen ? stamp.lab : undefined;
  if (otherLab && lab.isBundled) throw new ForAnotherLab(source, otherLab);

  const changes = changesInAll(patches);
  // An empty patch fits every edition, and earns nothing more on one than on another.
  const unstated = changes.length === 0 ? [lab] : lab.editions;
  const editions = stamp ? [statedEdition(lab, stamp.edition, source)] : unstated;
  const tries = editions.map((edition) => ({ edition, ...applyChanges(edition, changes) }));
  tries.sort((a, b) => a.misfit - b.misfit);
  const applied = tries.flatMap(({ result, ...rest }) => (result instanceof UserError ? [] : { ...rest, ...result }));
  const [best] = applied;
  const isAtHome = best !== undefined && !best.goesOutside;
  // An instructor's lab may be a bundled one under another name, and then both hand out the same files.
  if (otherLab && !(isAtHome && best.misfit === 0)) throw new ForAnotherLab(source, otherLab);
  if (!stamp && !isChosen && !isAtHome) {
    const fitting = await otherLabFitting(lab, changes, best?.misfit ?? Infinity);
    if (fitting) throw new ForAnotherLab(source, `which may be ${fitting}`);
  }
  if (!best) throw tries[0].result;
  const works = applied
    .filter(({ misfit }) => misfit === best.misfit)
    .map(({ edition, own }) => ({ lab: edition, own }));
  return { works, ignored: best.ignored };
}
