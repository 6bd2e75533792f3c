// The page-fault handler.

import { type Access, pageOf, type VirtualAddress } from '../../machine/hardware.ts';
import { beyondEndOfFile } from '../process/ending.ts';
import type { LegalAccesses } from '../process/legal-access.ts';
import type { Process } from '../process/process.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import type { AddressSpace } from './address-space.ts';
import type { CopyOnWrite } from './copy-on-write.ts';
import type { FaultGate } from './fault-gate.ts';
import type { PageIn } from './page-in.ts';
import type { ReadAhead } from './read-ahead.ts';
import type { FaultLog } from './statistics.ts';

export class FaultHandler {
  constructor(
    private readonly legal: LegalAccesses,
    private readonly gate: FaultGate,
    private readonly copyOnWrite: CopyOnWrite,
    private readonly readAhead: ReadAhead,
    private readonly pageIn: PageIn,
    private readonly log: FaultLog,
  ) {}

  /** Makes the access possible, or throws. May sleep. The page stays pinned until the process leaves the gate. */
  *handle(process: Process<AddressSpace>, address: VirtualAddress, access: Access): Sleeps {
    const { space } = process;
    const pageNumber = pageOf(address);
    const started = this.log.begin(process, address, access);

    // 1. Is the reference legal? If not, this throws a BadAccess.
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
    const source = yield* this.pageIn.bringIn(process, page, this.readAhead.after(space, region, pageNumber));
    if (page.state === 'freed') return; // Its file was truncated while we slept. The access will fault again.
    const kind = this.log.classify(space, pageNumber, source, page !== found);

    // 5. Enter the page in the page table. The instruction then starts again.
    space.map(region, pageNumber, page, access);
    this.log.end(process, pageNumber, page, kind, started);
  }
}
