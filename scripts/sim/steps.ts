// The table that a lecture draws, as plain data: what memory looks like after each reference.

import type { PolicyFactory } from '../../kernel/replacement/policy.ts';
import type { Frame } from '../../machine/hardware.ts';
import { isWrite, Kind } from '../trace/batch.ts';
import type { PageIndex } from './references.ts';
import { Simulator, type SimulatorOptions } from './simulator.ts';
import type { Stretch } from './tape.ts';

export interface Slot {
  readonly page: string;
  readonly used: boolean;
  readonly dirty: boolean;
  /** The policy's own, such as a count. */
  readonly note?: string;
}

export interface Step {
  readonly page: string;
  readonly isWrite: boolean;
  readonly outcome: 'hit' | 'soft-fault' | 'fault' | 'free';
  /** Where the page is now. */
  readonly frame?: number;
  readonly victim?: string;
  readonly reason?: string;
  /** How many pages were written back during this step. */
  readonly writes: number;
  /** By frame; null for an empty one. */
  readonly slots: readonly (Slot | null)[];
  readonly hand?: number;
  /** The policy's lists of pages, oldest first. */
  readonly lists: Readonly<Record<string, readonly string[]>>;
  readonly values: Readonly<Record<string, number | string>>;
}

export interface StepTable {
  readonly policy: string;
  readonly frames: number;
  /** Whether the policy looks at use bits. */
  readonly needsUseBits: boolean;
  readonly steps: readonly Step[];
}

function picture(simulator: Simulator, index: PageIndex): Pick<Step, 'slots' | 'hand' | 'lists' | 'values'> {
  const { hand, lists = {}, notes, values = {} } = simulator.policy.describe?.() ?? {};
  const slots = Array.from({ length: simulator.frames }, (_, frame) => {
    const contents = simulator.contents(frame);
    return contents ? { ...contents, page: index.label(contents.page), note: notes?.get(frame as Frame) } : null;
  });
  const pagesOf = (frames: readonly Frame[]): string[] => frames.map((frame) => slots[frame]?.page ?? '?');
  const named = Object.entries(lists).map(([name, frames]) => [name, pagesOf(frames)]);
  return { slots, hand, lists: Object.fromEntries(named), values: { ...values } };
}

export function stepTable(
  factory: PolicyFactory,
  frames: number,
  stretches: readonly Stretch[],
  index: PageIndex,
  options: SimulatorOptions,
): StepTable {
  let eviction: Pick<Step, 'victim' | 'reason'>;
  const simulator = new Simulator(factory, frames, index, {
    ...options,
    onEviction: (page, reason) => (eviction = { victim: index.label(page), reason }),
  });

  const step = ({ pages, kinds, nextUses }: Stretch, i: number): Step => {
    const { faults, softFaults, writes } = simulator;
    eviction = {};
    simulator.run({ pages: pages.subarray(i, i + 1), kinds: kinds.subarray(i, i + 1) }, nextUses.subarray(i, i + 1));
    const hit = simulator.softFaults > softFaults ? 'soft-fault' : 'hit';
    return {
      page: index.label(pages[i]),
      isWrite: isWrite(kinds[i]),
      outcome: kinds[i] === Kind.FREE ? 'free' : simulator.faults > faults ? 'fault' : hit,
      frame: simulator.frameOf(pages[i]),
      ...eviction,
      writes: simulator.writes - writes,
      ...simulator.blamingPolicy(() => picture(simulator, index)),
    };
  };
  const steps = stretches.flatMap((stretch) => Array.from(stretch.pages, (_, i) => step(stretch, i)));
  return { policy: factory.name, frames, needsUseBits: simulator.needsUseBits, steps };
}
