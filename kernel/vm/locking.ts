// Serves mlock. The pages of a locked region are brought in at once, and each entry that maps one of them pins it.

import { addressOf, type PageNumber } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { BadAccess, fatalFault } from '../process/ending.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from './address-space.ts';
import type { FaultHandler } from './fault.ts';
import type { FaultGate } from './fault-gate.ts';
import { pageNumbersIn, type PageRange, pageRange } from './layout.ts';
import { allows, type Region, totalSize } from './region.ts';

export class Locker {
  constructor(
    private readonly faults: FaultHandler,
    private readonly gate: FaultGate,
  ) {}

  /** Locks the range, and sleeps until its pages are resident. Throws ENOMEM if too few frames would stay unlocked. */
  *lock(process: Process<AddressSpace>, range: PageRange): Sleeps {
    const { space } = process;
    const unlocked = space.regions.within(range).filter((region) => !region.locked);
    if (totalSize(unlocked) > this.gate.lockable) {
      throw new SystemError('ENOMEM');
    }
    space.changeRange(range, { locked: true });
    for (const region of space.regions.within(range).filter((region) => allows(region, 'load'))) {
      for (const pageNumber of pageNumbersIn(region)) yield* this.lockPage(process, region, pageNumber);
    }
  }

  /** Unlocks the range, so that its pages can be evicted again. It never sleeps. */
  unlock(space: AddressSpace, range: PageRange): void {
    space.changeRange(range, { locked: false });
    space.refreshRights(range);
  }

  /** Brings in one page. A private page that may be written is copied now, so that it never faults again. */
  private *lockPage(process: Process<AddressSpace>, region: Region, pageNumber: PageNumber): Sleeps {
    const { space } = process;
    const access = allows(region, 'store') && !region.shared ? 'store' : 'load';
    // The gate has shrunk. Entering it waits for the faults that were let in before that.
    yield* this.gate.enter(process);
    try {
      const mapped = space.mapper.entryFor(pageNumber) !== 0 && space.mapper.pageAt(pageNumber);
      if (mapped && !(access === 'store' && space.mustCopy(region, pageNumber, mapped))) {
        space.refreshRights(pageRange(pageNumber, pageNumber + 1));
      } else {
        yield* this.faults.handle(process, addressOf(pageNumber), access);
      }
    } catch (error) {
      throw error instanceof BadAccess ? new SystemError('ENOMEM') : fatalFault(error, addressOf(pageNumber));
    } finally {
      this.gate.leave(process);
    }
  }
}
