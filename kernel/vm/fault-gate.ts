// The fault gate makes sure that every instruction completes, even with few frames and many processes.
//
// One instruction can need four pages, because the instruction and its operand may each lie across two. If one page
// could be evicted while the process slept for the next, the process might never run. So the pages of its faults stay
// pinned until the instruction completes. But many such processes could pin every frame, and each still want one more.
// So the gate lets in one faulting process for every four frames, and the other processes wait in line.

import type { Process } from '../process/process.ts';
import { Semaphore } from '../process/semaphore.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';

export const PAGES_PER_INSTRUCTION = 4;

export class FaultGate {
  private readonly places = new Semaphore('its turn to fault', 'paging');
  /** For each process that is inside the gate, the pages that are pinned for its present instruction. */
  private readonly pinned = new WeakMap<Process, Page[] | undefined>();
  private lockedPages = 0;

  constructor(private readonly coreMap: CoreMap) {
    this.countLocked(0);
  }

  get processesInside(): number {
    return this.places.holders;
  }

  /** How many more pages mlock may lock, and still leave room for one instruction. */
  get lockable(): number {
    return this.coreMap.frames - this.lockedPages - PAGES_PER_INSTRUCTION;
  }

  /** Adds `change` to the count of locked pages. Locked frames make no room in the gate. */
  countLocked(change: number): void {
    this.lockedPages += change;
    this.places.resize(Math.floor((this.coreMap.frames - this.lockedPages) / PAGES_PER_INSTRUCTION));
  }

  /** Sleeps until there is room for the process in the gate. Returns at once if the process is inside already. */
  *enter(process: Process): Sleeps {
    if (this.pinned.get(process)) return;
    if (!this.places.tryAcquire()) yield* this.places.acquire();
    this.pinned.set(process, []);
  }

  /** Protects the page from eviction until the process leaves the gate. The process must be inside. */
  pin(process: Process, page: Page): void {
    page.pins++;
    this.pinned.get(process)!.push(page);
  }

  /** Unpins the pages of the process, and lets the next process in. Does nothing if the process is not inside. */
  leave(process: Process): void {
    const pages = this.pinned.get(process);
    if (!pages) return;
    for (const page of pages) {
      page.pins--;
      page.residentSet?.noteUnpinned(page);
    }
    this.pinned.set(process, undefined);
    this.places.release();
    this.coreMap.changed.wakeAll();
  }
}
