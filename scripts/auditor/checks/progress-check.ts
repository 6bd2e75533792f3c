// Stops a kernel that serves the same trap for ever.

import { type Access, frameOf, type MemoryTrap, Pte, type Trap } from '../../../machine/hardware.ts';
import type { Inspector } from '../../../machine/inspector.ts';
import { grouped, hex } from '../../common/text.ts';
import type { ProcessModel } from '../model/process.ts';
import type { ReportViolation } from '../rules.ts';
import { describeTrap } from '../view/describe.ts';
import { letters } from '../view/table.ts';

/** The very same trap, with no instruction, other fault or work of the disk in between. */
const MOST_REPEATS = 100;
/** Far more than the unluckiest instruction needs, even with a tiny TLB that replaces at random. */
const MOST_TRAPS_FOR_AN_INSTRUCTION = 5000;
const NEEDED: Record<Access, [bit: number, letter: string]> = {
  fetch: [Pte.EXECUTE, 'x'],
  load: [Pte.READ, 'r'],
  store: [Pte.WRITE, 'w'],
};

export class ProgressCheck {
  private latest: MemoryTrap | undefined;
  private latestProcess: ProcessModel | undefined;
  private repeats = 0;
  private kernelFaults = 0;

  constructor(
    private readonly inspect: Inspector,
    private readonly report: ReportViolation,
  ) {}

  /** An instruction has run, or the disk has finished something. */
  somethingHappened(): void {
    this.latest = undefined;
  }

  kernelGotThrough(): void {
    this.kernelFaults = 0;
    this.somethingHappened();
  }

  afterTrap(process: ProcessModel, trap: Trap, hasProgressed: boolean): void {
    this.kernelFaults = 0;
    if (hasProgressed) process.trapsWithoutProgress = 0;
    if (hasProgressed) this.somethingHappened();
    if ('access' in trap)
      this.count(process, trap, ++process.trapsWithoutProgress, `the instruction at ${hex(this.inspect.pc)}`);
  }

  /** The faults of all processes are counted together, so they get ten times the tries. */
  afterKernelFault(process: ProcessModel | undefined, trap: MemoryTrap): void {
    this.count(process, trap, ++this.kernelFaults / 10, "the kernel's own access to user memory");
  }

  private count(process: ProcessModel | undefined, trap: MemoryTrap, tries: number, what: string): void {
    const { latest } = this;
    const isRepeat =
      latest?.address === trap.address && latest.access === trap.access && process === this.latestProcess;
    this.repeats = isRepeat ? this.repeats + 1 : 1;
    [this.latest, this.latestProcess] = [trap, process];
    if (this.repeats < MOST_REPEATS && tries < MOST_TRAPS_FOR_AN_INSTRUCTION) return;
    const times = grouped(this.repeats < MOST_REPEATS ? MOST_TRAPS_FOR_AN_INSTRUCTION : MOST_REPEATS);
    const seen = `${what} has trapped ${times} times in a row. The last trap was ${describeTrap(trap)}. ${this.why(process, trap)}`;
    this.report({ rule: 'no-progress', seen, process, pageNumber: trap.address >>> 12 });
  }

  private why(process: ProcessModel | undefined, { address, access, cause }: MemoryTrap): string {
    if (
      process?.space.outcomeOf(address >>> 12, access, process.ranAt) === 'forbidden' &&
      process.call?.name !== 'execve'
    )
      return 'No region allows that access, so the kernel should have refused it';
    const { mapping, tlb } = this.inspect.explain(address);
    if (!mapping) return 'The page table has no valid entry for the page';
    const [bit, letter] = NEEDED[access];
    const table = `The page table maps the page to frame ${frameOf(mapping.entry)} with rights ${letters(mapping.entry)}`;
    if (!(mapping.entry & Pte.USER)) return `${table}, but the entry lacks Pte.USER`;
    if (!(mapping.entry & bit)) return `${table}, but the access needs ${letter}`;
    if (tlb.length === 0) return `${table}, but the TLB has no entry for the page`;
    const [{ entry }] = tlb;
    if (!(entry & Pte.VALID)) return `${table}, but the TLB's entry is not valid`;
    if (cause === 'tlb-miss') return `${table}, but the TLB's entry lacks Pte.DIRTY, which a store needs`;
    return `${table}, but the TLB's entry has rights ${letters(entry)}${entry & Pte.USER ? '' : ' and lacks Pte.USER'}`;
  }
}
