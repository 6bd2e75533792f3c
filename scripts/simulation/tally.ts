// Counts the kernel's events, which spares the kernel from keeping statistics.

import type { EvictionCause, FaultKind, KernelEvent } from '../../kernel/events.ts';
import type { Ending } from '../../kernel/process/ending.ts';
import type { Usage } from '../../kernel/process/process.ts';
import { QuotaMeans } from './quota-means.ts';
import { StartUpTimer } from './start-up-timer.ts';

export interface ProcessRecord {
  readonly pid: number;
  readonly parent: number;
  program: string;
  zeroFill: number;
  cowCopies: number;
  faultCycles: number;
  quota: number | undefined;
  swapOuts: number;
  exit: { readonly ending: Ending; readonly usage: Usage; readonly cycle: number } | undefined;
}

const zeros = <Key extends string>(...keys: Key[]): Record<Key, number> =>
  Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;

function newRecord(pid: number, parent: number, program: string): ProcessRecord {
  const counts = { zeroFill: 0, cowCopies: 0, faultCycles: 0, swapOuts: 0 };
  return { pid, parent, program, ...counts, quota: undefined, exit: undefined };
}

export class Tally {
  readonly processes = new Map<number, ProcessRecord>();
  living = 0;
  // prettier-ignore
  readonly faults: Record<FaultKind, number> = zeros(
    'swap-in', 'file-in', 'zero-fill', 'copied', 'in-transit', 'reclaimed', 'resident', 'last-owner',
    'invalidated', 'use-bit', 'dirty-bit',
  );
  readonly evictions: Record<EvictionCause, number> = zeros(
    'daemon',
    'direct-reclaim',
    'quota',
    'read-ahead',
    'swap-out',
    'madvise',
  );
  // prettier-ignore
  readonly events = zeros(
    'switch', 'syscall', 'oom', 'tlb-refill', 'prefetch', 'prefetch-used', 'prefetch-wasted', 'daemon-start',
    'process-swap-in', 'zero-fill',
  );
  clusteredPages = 0;
  wrongColours = 0;
  firstReads = 0;
  /** Reads of pages that had been in memory before, and the cycles of the first and last of them. */
  readonly rereads = { count: 0, first: 0, last: 0 };

  /** How many use bits the policy has read. Undefined if the kernel does not say. */
  pagesScanned: number | undefined = undefined;
  readonly quotas: QuotaMeans;
  readonly startUp: StartUpTimer;

  constructor(
    private readonly clock: { readonly cycles: number; readonly idleCycles: number },
    endOfPrograms: number,
  ) {
    this.quotas = new QuotaMeans(clock);
    this.startUp = new StartUpTimer(clock, endOfPrograms);
  }

  count(event: KernelEvent): void {
    switch (event.type) {
      case 'fault-done': {
        this.faults[event.kind]++;
        const record = this.recordOf(event.pid);
        record.faultCycles += event.cycles;
        if (event.kind === 'zero-fill') record.zeroFill++;
        if (event.kind === 'file-in' || event.kind === 'in-transit') this.startUp.faulted(event.page, event.cycles);
        break;
      }
      case 'evict':
        this.evictions[event.cause]++;
        if (event.scanned !== undefined) this.pagesScanned = (this.pagesScanned ?? 0) + event.scanned;
        break;
      case 'page-in':
        if (event.again) this.countReread();
        else this.firstReads++;
        if (event.area === 'file') this.startUp.readBegan(event.page, event.block, event.again);
        break;
      case 'page-in-done':
        this.startUp.readEnded(event.page);
        break;
      case 'write-back':
        if (event.clustered) this.clusteredPages++;
        break;
      case 'frame-assigned':
        if (event.wrongColour) this.wrongColours++;
        break;
      case 'cow-copy':
        this.recordOf(event.pid).cowCopies++;
        break;
      case 'quota':
        this.recordOf(event.pid).quota = event.frames;
        this.quotas.set(event.pid, event.frames);
        break;
      case 'process-swap-out':
        this.recordOf(event.pid).swapOuts++;
        break;
      case 'spawn':
        this.processes.set(event.pid, newRecord(event.pid, event.parent, event.program));
        this.quotas.setLiving(++this.living);
        break;
      case 'exec':
        this.recordOf(event.pid).program = event.program;
        break;
      case 'exit':
        this.recordOf(event.pid).exit = { ending: event.ending, usage: event.usage, cycle: this.clock.cycles };
        this.quotas.set(event.pid, undefined);
        this.quotas.setLiving(--this.living);
        break;
      case 'switch':
      case 'syscall':
      case 'oom':
      case 'tlb-refill':
      case 'prefetch':
      case 'prefetch-used':
      case 'prefetch-wasted':
      case 'daemon-start':
      case 'process-swap-in':
      case 'zero-fill':
        this.events[event.type]++;
    }
  }

  private countReread(): void {
    this.rereads.last = this.clock.cycles;
    if (this.rereads.count++ === 0) this.rereads.first = this.rereads.last;
  }

  /** An event of a process that was never announced counts for none. */
  private recordOf(pid: number): ProcessRecord {
    return this.processes.get(pid) ?? newRecord(pid, 0, '');
  }
}
