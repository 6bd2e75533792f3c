// Why every workload makes progress, however few the frames and however many the processes.
//
// An instruction needs up to four pages at once: it may straddle two, and so may its operand. If each page could be
// stolen while the process slept for the next, it might never run. So a process keeps the pages that it has faulted in
// pinned until its instruction completes. If everybody could do that, all frames might be pinned by processes that
// each want one more. So the gate lets in one faulting process for every four frames, and the others queue.

import type { Process } from '../process/process.ts';
import { Semaphore } from '../process/semaphore.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';

export const PAGES_PER_INSTRUCTION = 4;

export class FaultGate {
  private readonly places = new Semaphore('its turn to fault', 'paging');
  /** For each process that is inside: what it has faulted in for its present instruction. */
  private readonly pinned = new WeakMap<Process, Page[] | undefined>();
  private lockedPages = 0;

  constructor(private readonly coreMap: CoreMap) {
    this.countLocked(0);
  }

  get processesInside(): number {
    return this.places.holders;
  }

  /** How many more pages mlock may take while leaving room for one instruction. */
  get lockable(): number {
    return this.coreMap.frames - this.lockedPages - PAGES_PER_INSTRUCTION;
  }

  countLocked(change: number): void {
    this.lockedPages += change;
    this.places.resize(Math.floor((this.coreMap.frames - this.lockedPages) / PAGES_PER_INSTRUCTION));
  }

  *enter(process: Process): Sleeps {
    if (this.pinned.get(process)) return;
    if (!this.places.tryAcquire()) yield* this.places.acquire();
    this.pinned.set(process, []);
  }

  /** Keeps the page from eviction until the process leaves. */
  pin(process: Process, page: Page): void {
    page.pins++;
    this.pinned.get(process)!.push(page);
  }

  leave(process: Process): void {
    const pages = this.pinned.get(process);
    if (!pages) return;
    for (const page of pages) page.pins--;
    this.pinned.set(process, undefined);
    this.places.release();
    this.coreMap.changed.wakeAll();
  }
}
