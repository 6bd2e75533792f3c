// The guided labs' tests against one-line mutants of their solutions. The reasons below are model-labelled.

import { expect, test } from 'vitest';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { mutantsOf } from '../../../scripts/course/author/mutants.ts';
import { GUIDED_LABS } from './attempts.ts';
import { countOf, expectStrength, type Harmless, MOST_SURVIVING } from './survivors.ts';

const HARMLESS: Record<string, Harmless> = {
  'page-tables': {},
  swap: {
    'it only drops a panic for a call that the kernel never makes': [
      'free-list.ts: made `this.next[frame] === NOT_FREE` false',
      'free-list.ts: made `this.next[frame] !== NOT_FREE` false',
      'block-pool.ts: made `this.free === 0` false',
      'block-pool.ts: made `this.sharersOf(block) === 0` false',
    ],
    'the search takes one more step, and ends at the same place': [
      'free-list.ts: put <= in `tried < this.colours`',
      'block-pool.ts: put > in `this.cursor >= this.extent`',
    ],
  },
  clock: { "the count is only for the victim's explanation": ['clock.ts: dropped `cleared++;`'] },
  'reverse-map': {
    'it differs only for a mapping that was never added': [
      'reverse-map.ts: made `index >= 0` true',
      'reverse-map.ts: put > in `index >= 0`',
      'reverse-map.ts: made `index < 0` false',
    ],
  },
  'copy-on-write': {
    "the handout leaves it open which of the parent's entries a child starts with": [
      'copy-on-write.ts: made `region.shared` false',
      'copy-on-write.ts: dropped `child.mapper.map(pageNumber, parent.mapper.pageAt(pageNumber), flags);`',
    ],
    'the copy shares the block of a page that is on its way in, and reads it for itself': [
      "copy-on-write.ts: made `original.state === 'arriving'` false",
    ],
    'it waits for a frame that the fault is about to need, or asks what it already knows': [
      'copy-on-write.ts: made `wantsFrame` true',
      'copy-on-write.ts: made `wantsFrame` true',
    ],
    'a frame is copied onto itself': ['copy-on-write.ts: made `from !== to` true'],
  },
  daemon: {
    'the daemon wakes, finds nothing to take, and sleeps again': [
      'daemon.ts: made `this.allocator.surplusHolders().length > 0` true',
      'daemon.ts: put >= in `this.allocator.surplusHolders().length > 0`',
    ],
  },
  thrashing: {
    'a threshold of thousands of instructions moves by one': [
      'working-set.ts: put <= in `now - estimate.sampledAt < window / SAMPLES_PER_WINDOW`',
      'working-set.ts: put >= in `now - time > window`',
      'page-fault-frequency.ts: put <= in `quietTime(client) < grow`',
      'page-fault-frequency.ts: put < in `quietTime(client) <= shrink`',
    ],
  },
  'software-tlb': {
    'an entry is written back unchanged': ['tlb-refill.ts: made `marked !== entry` true'],
    'it sets a bit that the hardware is about to': [
      'address-space.ts: made `!this.mmu.hasDirtyBit` true',
      'address-space.ts: made `this.mmu.hasUseBit` false',
    ],
  },
  'own-policy': {
    'whole times never equal the threshold at these sizes': [
      'own.ts: put >= in `this.now - time > LONG * this.context.capacity()`',
    ],
  },
};

test.each(GUIDED_LABS)(
  'in %s, empty bodies earn little, and every mutant that earns full marks is harmless',
  async (name) => {
    const lab = await openLab(name);
    await expectStrength(lab, lab.ownFilesOf(lab.solution), HARMLESS[name]);
  },
);

test('those are at most 12% of all the mutants', async () => {
  const labs = await Promise.all(GUIDED_LABS.map(openLab));
  const mutants = labs.flatMap((lab) => mutantsOf(lab.ownFilesOf(lab.solution), lab.starter));
  const survivors = GUIDED_LABS.reduce((count, name) => count + countOf(HARMLESS[name]), 0);
  expect(survivors / mutants.length).toBeLessThanOrEqual(MOST_SURVIVING);
});
