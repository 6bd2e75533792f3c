// Answers a replacement policy's questions from the page tables. The trace simulator has its own answers.

import type { Frame } from '../../machine/hardware.ts';
import type { KernelOptions } from '../options.ts';
import { panic } from '../panic.ts';
import type { PolicyContext } from '../replacement/policy.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';
import type { ResidentSet } from './resident-set.ts';
import type { ReverseMap } from './reverse-map.ts';
import type { WriteBack } from './write-back.ts';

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
    clean: (frame) => writeBack.clean(pageIn(frame)),
    invalidate(frame) {
      const page = pageIn(frame);
      // An instruction that needs four pages must be able to have them all valid at once.
      if (page.pins > 0) return;
      set.invalidated.add(page);
      reverseMap.invalidate(page);
    },
    random,
    nextUse: (frame) => nextUse?.(pageIn(frame).id) ?? panic('the policy needs the future, and no run was recorded'),
    explain: explain ? (reason) => (set.latestReason = reason) : undefined,
  };
}
