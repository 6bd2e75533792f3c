// Times the first read of each page of the programs' own files. Those are the reads that --warm leaves out.

export class StartUpTimer {
  /** How long the reads took, how long the CPU was idle meanwhile, and the time of the faults that waited for them. */
  readonly totals = { cycles: 0, idleCycles: 0, faultCycles: 0 };
  private readonly readOnce = new Set<number>();
  private readonly beingRead = new Set<number>();
  private since = { cycles: 0, idleCycles: 0 };

  /** On the disk, the programs' files lie below the block `endOfPrograms`. */
  constructor(
    private readonly clock: { readonly cycles: number; readonly idleCycles: number },
    private readonly endOfPrograms: number,
  ) {}

  readBegan(page: number, block: number, isAgain: boolean): void {
    if (isAgain || block >= this.endOfPrograms) return void this.readOnce.delete(page);
    if (this.beingRead.size === 0) this.since = { cycles: this.clock.cycles, idleCycles: this.clock.idleCycles };
    this.beingRead.add(page);
    this.readOnce.add(page);
  }

  readEnded(page: number): void {
    if (this.beingRead.size === 0 || !this.beingRead.delete(page) || this.beingRead.size > 0) return;
    this.totals.cycles += this.clock.cycles - this.since.cycles;
    this.totals.idleCycles += this.clock.idleCycles - this.since.idleCycles;
  }

  faulted(page: number, cycles: number): void {
    if (this.readOnce.has(page)) this.totals.faultCycles += cycles;
  }
}
