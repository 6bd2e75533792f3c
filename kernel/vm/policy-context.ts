// Answers a replacement policy's questions from the page tables. The trace simulator has its own answers.

import { type Frame, Pte } from '../../machine/hardware.ts';
import type { KernelOptions } from '../options.ts';
import { panic } from '../panic.ts';
import type { PolicyContext } from '../replacement/policy.ts';
import type { CoreMap } from './core-map.ts';
import { LOCKED } from './mapper.ts';
import type { Page } from './page.ts';
import type { ResidentSet } from './resident-set.ts';
import type { Mapping, ReverseMap } from './reverse-map.ts';
import type { WriteBack } from './write-back.ts';

/** Makes the object through which the policy of `set` looks at its own frames, and at no others. */
export function policyContext(
  set: ResidentSet,
  coreMap: CoreMap,
  reverseMap: ReverseMap,
  writeBack: WriteBack,
  random: (bound: number) => number,
  { explain, nextUse }: KernelOptions,
): PolicyContext {
  const pageIn = (frame: Frame): Page => {
    const page = coreMap.occupant(frame);
    if (page?.residentSet !== set)
      throw new RangeError(`it asked about frame ${frame}, which is not one of its frames`);
    return page;
  };

  // An instruction needs all its pages valid at once, so a pinned page stays valid until `ResidentSet.noteUnpinned`.
  // Code is made to fault a second time, which pins it twice. The policy then sees that the fetch is the latest use.
  const isCode = ({ mapper, pageNumber }: Mapping): boolean =>
    (mapper.entryFor(pageNumber) & (Pte.EXECUTE | LOCKED)) === Pte.EXECUTE;
  const mustStayValid = (page: Page): boolean =>
    page.pins > 1 || (page.pins === 1 && !reverseMap.mappingsOf(page.heldFrame).some(isCode));

  return {
    capacity: () => Math.max(1, Math.min(set.quota, coreMap.frames)),
    isEvictable: (frame) => writeBack.isEvictable(pageIn(frame)),
    isUsed: (frame) => reverseMap.isUsed(pageIn(frame)),
    setUsed(frame, used) {
      const page = pageIn(frame);
      if (!used) reverseMap.gatherUseBits(page);
      page.used = used;
    },
    isDirty: (frame) => reverseMap.isDirty(pageIn(frame)),
    clean(frame) {
      const page = pageIn(frame);
      if (set.policyMayWrite) writeBack.clean(page);
    },
    invalidate(frame) {
      const page = pageIn(frame);
      set.invalidated.add(page);
      if (!mustStayValid(page)) reverseMap.invalidate(page);
    },
    random,
    nextUse: (frame) => nextUse?.(pageIn(frame).id) ?? panic('the policy needs the future, and no run was recorded'),
    explain: explain ? (reason) => (set.latestReason = reason) : undefined,
  };
}
