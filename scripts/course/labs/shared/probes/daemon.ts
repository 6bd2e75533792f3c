// daemon LOW HIGH RULE: watches every eviction of a run. RULE says what is checked: when the daemon `starts`, when it
// `stops`, which `task` evicts, or from which `sets`. Whatever the rule, the daemon must have done some work.

import { FrameAllocator } from '../kernel/allocation/frame-allocator.ts';
import { Scheduler, type Task } from '../kernel/process/scheduler.ts';
import { CoreMap } from '../kernel/vm/core-map.ts';
import { FrameSupply } from '../kernel/vm/frame-supply.ts';
import { ResidentSet } from '../kernel/vm/resident-set.ts';
import { type Bench, watch } from './bench.ts';

export default function (bench: Bench): void {
  const [low, high] = bench.args.map(Number);
  const require = (rule: string, holds: boolean, problem: string): void => {
    if (!holds && rule === bench.args[2]) bench.fail(problem);
  };
  let daemon: Task, coreMap: CoreMap, allocator: FrameAllocator;
  let running: 'daemon' | 'wakeIfShort' | 'other' = 'other';
  let [isWanted, evictions] = [false, 0];

  const soon = (): number => coreMap.free + coreMap.leaving;
  const supply = (): string => `${coreMap.free} frames free and ${coreMap.leaving} being written`;
  const hasVictim = (set: ResidentSet): boolean => set.pages.some((page) => set['context'].isEvictable(page.heldFrame));
  const couldEvict = (): boolean => allocator.surplusHolders().some(hasVictim);

  watch(CoreMap, 'assignFrame', (part, proceed) => ((coreMap = part), proceed()));
  watch(FrameAllocator, 'setOf', (part, proceed) => ((allocator = part), proceed()));

  watch(FrameSupply, 'takeFrame', (_, proceed) => {
    const before = running;
    running = 'wakeIfShort';
    const frame = proceed();
    running = before;
    if (soon() >= low) return frame;
    isWanted = true;
    require('starts', !daemon.sleepsOn ||
      !couldEvict(), `the daemon is still asleep with ${supply()}, which together are below the low watermark of ${low}`);
    return frame;
  });

  watch(Scheduler, 'start', (_, proceed, { urgent, body }) => {
    if (!urgent) return proceed();
    const resume = body.next.bind(body);
    const next: typeof resume = () => {
      running = 'daemon';
      const step = resume();
      running = 'other';
      // A bare `yield` does not end the pass.
      if (!isWanted || !(step.done || step.value)) return step;
      isWanted = false;
      require('stops', soon() >= high ||
        !couldEvict(), `the daemon stops with ${supply()}, which together are below the high watermark of ${high}`);
      return step;
    };
    Object.defineProperty(body, 'next', { value: next });
    return (daemon = proceed());
  });

  watch(ResidentSet, 'takeVictim', (set, proceed) => {
    const isSurplus = running !== 'daemon' || allocator.surplusHolders().includes(set) || set.size === 0;
    require('sets', isSurplus, `the daemon takes a frame from process ${set.owner}, which is within its quota`);
    return proceed();
  });

  watch(CoreMap, 'beginLeaving', (_, proceed) => {
    require('task', running !==
      'wakeIfShort', "wakeIfShort evicts a page in the faulting process. Only the daemon's own task may evict");
    if (running !== 'daemon') return proceed();
    evictions++;
    require('starts', isWanted, `the daemon evicts a page with ${supply()}, but the available frames have not fallen below the low watermark of ${low}`);
    require('stops', soon() <
      high, `the daemon evicts another page with ${supply()}, which together reach the high watermark of ${high}`);
    return proceed();
  });

  bench.atEnd(() => evictions > 0 || bench.fail("memory ran short, but the daemon's own task never evicted a page"));
}
