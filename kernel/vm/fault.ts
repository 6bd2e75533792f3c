// The page-fault handler.

import { type Access, pageOf, Pte, type Timer, type VirtualAddress } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { type Announce, type FaultKind, isMajor } from '../events.ts';
import { ProcessEnds, Signal } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { beyondEndOfFile, type LegalAccesses } from './legal-access.ts';
import type { CopyOnWrite } from './copy-on-write.ts';
import type { FaultGate } from './fault-gate.ts';
import type { PageIn } from './page-in.ts';
import { COPY_ON_WRITE } from './page-table.ts';
import type { ReadAhead } from './read-ahead.ts';

export class FaultHandler {
  constructor(
    private readonly legal: LegalAccesses,
    private readonly gate: FaultGate,
    private readonly copyOnWrite: CopyOnWrite,
    private readonly readAhead: ReadAhead,
    private readonly pageIn: PageIn,
    private readonly timer: Timer,
    private readonly announce: Announce,
  ) {}

  /** Makes the access possible, or ends the process. The page stays pinned until the process leaves the gate. */
  *handle(process: Process, address: VirtualAddress, access: Access): Sleeps {
    const { pid, space } = process;
    const pageNumber = pageOf(address);
    const started = this.timer.now();
    this.announce({ type: 'fault', pid, address, access, pc: process.context.pc });

    try {
      // 1. Is the reference legal? If not, the process ends here.
      const region = this.legal.regionFor(process, address, access);
      yield* this.gate.enter(process);

      // 2. Which page belongs at that address?
      const found = space.pageAt(region, pageNumber);
      if (!found) throw beyondEndOfFile(address, access);

      // 3. A write to a page that others can see needs a copy of its own.
      const copyFirst = access === 'store' && space.mustCopy(region, pageNumber, found);
      const page = copyFirst ? yield* this.copyOnWrite.copy(process, region, pageNumber, found) : found;

      // 4. Bring the page into a frame. This may evict another page, and may sleep on the disk.
      this.gate.pin(process, page);
      const wasInvalidated = page.invalidated;
      let kind = yield* this.pageIn.bringIn(process, page, this.readAhead.after(space, region, pageNumber));
      if (page.state === 'freed') throw beyondEndOfFile(address, access);
      if (kind === 'resident') {
        kind = page === found ? whyResidentPageFaulted(space.mapper.entryFor(pageNumber), wasInvalidated) : 'copied';
      }

      // 5. Enter it in the page table. The instruction then starts again.
      space.map(region, pageNumber, page, access);

      process.usage[isMajor(kind) ? 'majorFaults' : 'minorFaults']++;
      const cycles = this.timer.now() - started;
      this.announce({ type: 'fault-done', pid, pageNumber, page: page.id, frame: page.heldFrame, kind, cycles });
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      // An instruction cannot be handed an error number.
      const signal = error.code === 'EIO' ? Signal.SIGBUS : Signal.SIGKILL;
      throw new ProcessEnds({ signal, address, reason: error.detail });
    }
  }
}

function whyResidentPageFaulted(entry: number, wasInvalidated: boolean): FaultKind {
  if (entry === 0) return 'resident';
  if (!(entry & Pte.VALID)) return wasInvalidated ? 'invalidated' : 'use-bit';
  return entry & COPY_ON_WRITE ? 'last-owner' : 'dirty-bit';
}
