// The laws that the lectures teach, each as a check of the live kernel on the program and options of one seed.

import { expect } from 'vitest';
import { run } from '../../scripts/library.ts';
import { loneProgram, pollers } from '../support/paging-programs.ts';
import { seeded } from '../support/seeded.ts';
import { POLICIES, randomSettings } from '../support/workload.ts';

/** A student's own policy at its worst: it evicts a dirty page if it can, and the newest of those. */
const newestDirty = {
  name: 'newest-dirty',
  create(context) {
    const frames = [];
    const remove = (frame) => void frames.splice(frames.indexOf(frame), 1);
    function evict() {
      const candidates = frames.filter(context.isEvictable);
      const victim = candidates.findLast(context.isDirty) ?? candidates.at(-1);
      if (victim !== undefined) remove(victim);
      return victim;
    }
    return { admit: (frame) => void frames.push(frame), remove, evict };
  },
};

/** A disk request lasts up to 30 time slices. The CPU is slow, so that polling costs the host little. */
export function pollingSettings(seed: number) {
  const { pick, below, chance } = seeded(seed ^ 0x5107);
  const settings = randomSettings(seed);
  const quantum = pick([200_000, 2_000_000]);
  const cost = { instruction: 1000, trap: quantum / 20, diskRequest: quantum * pick([0.1, 3, 30]) };
  const policy = chance(0.2) ? newestDirty : settings.policy;
  return { ...settings, frames: 4 + below(13), policy, quantum, cost, maxInstructions: 5e7 };
}

/** How many times a page had to be given a frame. Unlike the count of faults, it leaves out the emulation of bits. */
async function missesOf(program, settings) {
  let misses = 0;
  const onEvent = ({ type }) => (misses += Number(type === 'frame-assigned'));
  expect((await run({ programs: [program], ...settings, onEvent })).status).toBe(0);
  return misses;
}

/** Random hardware, with nothing that moves pages ahead of need. */
function onDemand(seed: number) {
  const { pick, below } = seeded(seed ^ 0xde3a);
  const allocation = pick(['global', 'global', 'equal', 'proportional', 'priority']);
  return { ...randomSettings(seed), frames: 4 + below(14), allocation, pageout: false, prefetch: 0 };
}

export const LAWS = {
  async 'every process finishes, also one that polls shared memory'(seed: number) {
    const { outcome, stdout } = await run({ programs: [pollers(seed)], ...pollingSettings(seed) });
    expect({ outcome, stdout }).toEqual({ outcome: 'finished', stdout: 'turns 2\n' });
  },

  async 'a lone program that fits in memory writes nothing to swap, under any allocation'(seed: number) {
    const program = loneProgram(seed);
    const settings = randomSettings(seed);
    // The daemon's free frames are not there for the program.
    const frames = program.pages + (settings.pageout ? 2 : 0);
    for (const allocation of new Set([settings.allocation, 'working-set:window=100', 'pff:grow=10:shrink=60'])) {
      const { status, stats } = await run({ programs: [program], ...settings, frames, allocation });
      expect([allocation, status, stats.disk.swap.requests, stats.evictions]).toEqual([allocation, 0, 0, 0]);
    }
  },

  async 'for one process with no daemon, no policy beats MIN'(seed: number) {
    const [program, settings] = [loneProgram(seed), onDemand(seed)];
    const fewest = await missesOf(program, { ...settings, policy: 'min' });
    for (const policy of new Set([settings.policy, 'lru', POLICIES[seed % POLICIES.length]]))
      expect(await missesOf(program, { ...settings, policy }), policy).toBeGreaterThanOrEqual(fewest);
  },

  async 'for one process with no daemon, LRU and MIN never fault more with more frames'(seed: number) {
    const [program, settings] = [loneProgram(seed), onDemand(seed)];
    for (const policy of ['lru', 'min']) {
      const misses = [];
      for (const more of [0, 1, 2 + (seed % 7)])
        misses.push(await missesOf(program, { ...settings, policy, frames: settings.frames + more }));
      expect(misses, policy).toEqual(misses.toSorted((a, b) => b - a));
    }
  },

  async 'emulating a bit or refilling the TLB in software does not change the count of references'(seed: number) {
    const [program, settings] = [loneProgram(seed), { ...randomSettings(seed), tlb: 8, tlbWays: 0 }];
    const cache = seed % 2 === 0 ? '8k:split' : '32k:ways=2:index=vipt';
    async function countsWith(overhead) {
      const { status, stats } = await run({ programs: [program], ...settings, cache, ...overhead });
      return [status, stats.references, stats.tlb.hits + stats.tlb.misses, stats.cache.accesses];
    }
    const plain = { useBits: 'hardware', tlbRefill: 'hardware', trapPage: 'none' };
    const expected = await countsWith(plain);
    for (const overhead of [
      { useBits: ['emulated', 'use-only', 'dirty-only'][seed % 3] },
      { tlbRefill: 'software', trapPage: 'locked' },
      { useBits: 'emulated', tlbRefill: 'software' },
    ])
      expect(await countsWith({ ...plain, ...overhead }), JSON.stringify(overhead)).toEqual(expected);
  },

  async 'a second-chance list faults as FIFO does with no inactive pages, and as LRU does with all'(seed: number) {
    // The kernel cannot see in which order the pages of one instruction are used while they are all valid.
    const [program, settings] = [loneProgram(seed, { crossesPages: false }), onDemand(seed)];
    const under = (policy) => missesOf(program, { ...settings, policy });
    expect(await under('second-chance-list:inactive=0')).toBe(await under('fifo'));
    expect(await under('second-chance-list:inactive=100')).toBe(await under('lru'));
  },
};
