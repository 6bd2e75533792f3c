// The processes of a trace: how much each does, and the share of the frames that it gets.

import { UserError } from '../../common/user-error.ts';
import { Kind } from '../trace/batch.ts';
import { type References, total } from './references.ts';

export const ALLOCATIONS = ['global', 'equal', 'proportional'] as const;
export type Allocation = (typeof ALLOCATIONS)[number];

export interface ProcessTotals {
  /** As the trace writes it. */
  readonly process: string;
  readonly references: number;
  /** Different ones. A shared page counts for the first process to use it. */
  readonly pages: number;
}

export class Census {
  private readonly references: number[] = [];
  private readonly pages: number[] = [];
  private nextNewPage = 0;

  add({ pages, kinds, processes }: References): void {
    for (let i = 0; i < pages.length; i++) {
      const process = processes![i];
      while (this.pages.length <= process) this.pages[this.references.push(0) - 1] = 0;
      if (kinds[i] !== Kind.FREE) this.references[process]++;
      // Pages are numbered in order of first use.
      if (pages[i] < this.nextNewPage) continue;
      this.nextNewPage++;
      this.pages[process]++;
    }
  }

  totals(ids: readonly string[]): ProcessTotals[] {
    return ids.map((process, at) => ({ process, references: this.references[at] ?? 0, pages: this.pages[at] ?? 0 }));
  }
}

/** As the textbooks do it: each share is rounded down, and what is left over stays free. No share is below one frame. */
export function quotasOf(allocation: Allocation, frames: number, processes: readonly ProcessTotals[]): number[] {
  const weights = processes.map(({ references, pages }) =>
    references === 0 ? 0 : allocation === 'equal' ? 1 : Math.max(1, pages),
  );
  const count = weights.filter(Boolean).length;
  if (frames < count) {
    throw new UserError(
      `${allocation} allocation needs a frame for each of the ${count} processes; give --frames ${count} or more`,
    );
  }
  // Those whose share would be less than a frame get one, and the others divide the rest.
  let [framesLeft, weightLeft] = [frames, total(weights)];
  for (const weight of weights.filter(Boolean).sort((a, b) => a - b)) {
    if (framesLeft * weight >= weightLeft) break;
    framesLeft--;
    weightLeft -= weight;
  }
  return weights.map((weight) => weight && Math.max(1, Math.floor((framesLeft * weight) / weightLeft)));
}
