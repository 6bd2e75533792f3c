// The mean quota of each process over the time in which it had the most rivals. Its last quota is often one that it
// had alone, which says nothing about how memory was shared.

export class QuotaMeans {
  private living = 0;
  private readonly current = new Map<number, { quota: number; since: number }>();
  private readonly sums = new Map<number, { living: number; cycles: number; quotaCycles: number }>();

  constructor(private readonly clock: { readonly cycles: number }) {}

  set(pid: number, quota: number | undefined): void {
    this.addUp(pid);
    if (quota === undefined) this.current.delete(pid);
    else this.current.set(pid, { quota, since: this.clock.cycles });
  }

  setLiving(processes: number): void {
    for (const pid of this.current.keys()) this.addUp(pid);
    this.living = processes;
  }

  meanOf(pid: number): number | undefined {
    this.addUp(pid);
    const sum = this.sums.get(pid);
    return sum && Math.round(sum.quotaCycles / sum.cycles);
  }

  private addUp(pid: number): void {
    const [current, { living }] = [this.current.get(pid), this];
    if (!current || current.since === this.clock.cycles) return;
    const cycles = this.clock.cycles - current.since;
    current.since += cycles;
    let sum = this.sums.get(pid);
    if (!sum || living > sum.living) this.sums.set(pid, (sum = { living, cycles: 0, quotaCycles: 0 }));
    if (living < sum.living) return;
    sum.cycles += cycles;
    sum.quotaCycles += cycles * current.quota;
  }
}
