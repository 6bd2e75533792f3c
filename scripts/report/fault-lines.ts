// Counts faults by the line of source that made them.

import { isMajor } from '../../kernel/events.ts';
import { readDebugInfo } from '../../userland/toolchain/debug-info/read.ts';
import { hex } from '../common/text.ts';
import { fromKernelString, shortName } from '../simulation/boot-disk.ts';
import type { Simulation } from '../simulation/simulation.ts';
import type { FaultLine } from './data.ts';
import type { ReportEvent } from './memory-source.ts';

const MAX_LINES = 20;

type Counts = { major: number; minor: number };

export class FaultLines {
  private readonly byProgram = new Map<string, Map<number, Counts>>();
  private readonly programs = new Map<number, string>();
  private readonly faultingAt = new Map<number, number>();

  constructor(private readonly simulation: Simulation) {}

  note(event: ReportEvent): void {
    if (event.type === 'spawn' || event.type === 'exec') this.programs.set(event.pid, event.program);
    if (event.type === 'fault') this.faultingAt.set(event.pid, event.pc);
    if (event.type !== 'fault-done') return;
    const program = this.programs.get(event.pid) ?? '';
    const pc = this.faultingAt.get(event.pid) ?? 0;
    const byPc = this.byProgram.get(program) ?? new Map<number, Counts>();
    const counts = byPc.get(pc) ?? { major: 0, minor: 0 };
    counts[isMajor(event.kind) ? 'major' : 'minor']++;
    this.byProgram.set(program, byPc.set(pc, counts));
  }

  /** The worst first. */
  lines(): FaultLine[] {
    const lines = new Map<string, FaultLine>();
    for (const [program, byPc] of this.byProgram) {
      const info = readDebugInfo(this.simulation.contents.get(program) ?? new Uint8Array());
      for (const [pc, counts] of byPc) {
        const line = info.lineAt(pc);
        const place = line
          ? `${shortName(line.file)}:${line.line}`
          : `${shortName(fromKernelString(program))} ${hex(pc)}`;
        const { major = 0, minor = 0 } = lines.get(place) ?? {};
        const inFunction = info.symbolAt(pc)?.name ?? '';
        lines.set(place, { place, inFunction, major: major + counts.major, minor: minor + counts.minor });
      }
    }
    return [...lines.values()].sort((a, b) => b.major - a.major || b.minor - a.minor).slice(0, MAX_LINES);
  }
}
