// Counts the kernel's events, which spares the kernel from keeping statistics.

import type { EvictionCause, FaultKind, KernelEvent } from '../../kernel/events.ts';
import type { Ending } from '../../kernel/process/ending.ts';
import type { Usage } from '../../kernel/process/process.ts';

export interface ProcessRecord {
  readonly pid: number;
  readonly parent: number;
  program: string;
  zeroFill: number;
  cowCopies: number;
  faultCycles: number;
  quota: number | undefined;
  /** The quota added up over the cycles in which the most processes were alive, of those in which it had one. */
  contest: { living: number; cycles: number; quotaCycles: number };
  /** The cycle up to which `contest` has been added up. */
  weighedAt: number;
  swapOuts: number;
  exit: { readonly ending: Ending; readonly usage: Usage; readonly cycle: number } | undefined;
}

const zeros = <Key extends string>(...keys: Key[]): Record<Key, number> =>
  Object.fromEntries(keys.map((key) => [key, 0])) as Record<Key, number>;

function newRecord(pid: number, parent: number, program: string): ProcessRecord {
  const counts = { zeroFill: 0, cowCopies: 0, faultCycles: 0, swapOuts: 0, weighedAt: 0 };
  return {
    pid,
    parent,
    program,
    ...counts,
    quota: undefined,
    contest: { living: 0, cycles: 0, quotaCycles: 0 },
    exit: undefined,
  };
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

  /** How many use bits the policy read to choose its victims. Undefined if the kernel does not say. */
  pagesScanned: number | undefined = undefined;
  /** The first reads of the programs' own files: how long they took, the CPU's wait, and the time in their faults. */
  readonly startUp = { cycles: 0, idleCycles: 0, faultCycles: 0 };
  private readonly loading = new Set<number>();
  private readonly justLoaded = new Set<number>();
  private loadingSince = { cycles: 0, idleCycles: 0 };
  private readonly withQuotas = new Set<ProcessRecord>();

  /** The files of the plan's programs lie below `endOfPrograms` on the disk. */
  constructor(
    private readonly clock: { readonly cycles: number; readonly idleCycles: number },
    private readonly endOfPrograms: number,
  ) {}

  /** The process's mean quota while it had the most rivals. Its last quota is often one that it had alone. */
  competingQuota(record: ProcessRecord): number | undefined {
    if (this.withQuotas.has(record)) this.weigh(record);
    const { cycles, quotaCycles } = record.contest;
    return cycles > 0 ? Math.round(quotaCycles / cycles) : record.quota;
  }

  count(event: KernelEvent): void {
    switch (event.type) {
      case 'fault-done': {
        this.faults[event.kind]++;
        const record = this.recordOf(event.pid);
        record.faultCycles += event.cycles;
        if (event.kind === 'zero-fill') record.zeroFill++;
        if (this.justLoaded.has(event.page) && (event.kind === 'file-in' || event.kind === 'in-transit')) {
          this.startUp.faultCycles += event.cycles;
        }
        break;
      }
      case 'evict':
        this.evictions[event.cause]++;
        this.justLoaded.delete(event.page);
        if (event.scanned !== undefined) this.pagesScanned = (this.pagesScanned ?? 0) + event.scanned;
        break;
      case 'page-in':
        if (event.again) this.countReread();
        else this.firstReads++;
        if (!event.again && event.area === 'file' && event.block < this.endOfPrograms) this.beginLoading(event.page);
        break;
      case 'page-in-done':
        if (this.loading.delete(event.page)) this.addLoadingTime();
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
      case 'quota': {
        const record = this.recordOf(event.pid);
        this.weigh(record);
        record.quota = event.frames;
        if (!record.exit) this.withQuotas.add(record);
        break;
      }
      case 'process-swap-out':
        this.recordOf(event.pid).swapOuts++;
        break;
      case 'spawn':
        this.processes.set(event.pid, newRecord(event.pid, event.parent, event.program));
        this.changeLiving(1);
        break;
      case 'exec':
        this.recordOf(event.pid).program = event.program;
        break;
      case 'exit':
        this.recordOf(event.pid).exit = { ending: event.ending, usage: event.usage, cycle: this.clock.cycles };
        this.changeLiving(-1);
        this.withQuotas.delete(this.recordOf(event.pid));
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

  private changeLiving(by: number): void {
    for (const record of this.withQuotas) this.weigh(record);
    this.living += by;
  }

  private weigh(record: ProcessRecord): void {
    const [cycles, living] = [this.clock.cycles - record.weighedAt, this.living];
    record.weighedAt = this.clock.cycles;
    if (record.quota === undefined || cycles === 0 || living < record.contest.living) return;
    if (living > record.contest.living) record.contest = { living, cycles: 0, quotaCycles: 0 };
    record.contest.cycles += cycles;
    record.contest.quotaCycles += cycles * record.quota;
  }

  private beginLoading(page: number): void {
    if (this.loading.size === 0) this.loadingSince = { cycles: this.clock.cycles, idleCycles: this.clock.idleCycles };
    this.loading.add(page);
    this.justLoaded.add(page);
  }

  private addLoadingTime(): void {
    if (this.loading.size > 0) return;
    this.startUp.cycles += this.clock.cycles - this.loadingSince.cycles;
    this.startUp.idleCycles += this.clock.idleCycles - this.loadingSince.idleCycles;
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
