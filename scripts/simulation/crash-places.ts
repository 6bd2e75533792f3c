// Says where in its source a process was when it was killed.

import type { VirtualAddress } from '../../machine/hardware.ts';
import type { ReadMemory } from '../../userland/toolchain/debug-info/frame.ts';
import { type DebugInfo, readDebugInfo } from '../../userland/toolchain/debug-info/read.ts';
import { Unwinder } from '../../userland/toolchain/debug-info/unwind.ts';
import { hex } from '../common/text.ts';
import { isLibrarySource } from '../cc/sources.ts';
import { shortName } from './boot-disk.ts';
import type { Simulation } from './simulation.ts';

const MOST_CALLS = 20;

function functionAndLine(info: DebugInfo, pc: number): string {
  const [symbol, line] = [info.symbolAt(pc), info.lineAt(pc)];
  return `${symbol ? ` in ${symbol.name}` : ''}${line ? ` (${shortName(line.file)}:${line.line})` : ''}`;
}

function isOwnCode(info: DebugInfo, pc: number): boolean {
  const line = info.lineAt(pc);
  return line !== undefined && !isLibrarySource(line.file);
}

export class CrashPlaces {
  private readonly debugInfo = new Map<Uint8Array, DebugInfo>();

  constructor(private readonly simulation: Simulation) {}

  /** Call it while the process still has its memory. A place in the C library comes with the program's own call. */
  describe(pid: number, program: string, pc: number): string {
    const image = this.simulation.contents.get(program);
    if (!image) return hex(pc);
    if (!this.debugInfo.has(image)) this.debugInfo.set(image, readDebugInfo(image));
    const info = this.debugInfo.get(image)!;
    const call = isOwnCode(info, pc) ? undefined : this.ownCall(pid, info, pc);
    return (
      hex(pc) + functionAndLine(info, pc) + (call === undefined ? '' : `, after a call${functionAndLine(info, call)}`)
    );
  }

  private ownCall(pid: number, info: DebugInfo, pc: number): number | undefined {
    const { machine } = this.simulation;
    const process = this.simulation.inspectProcesses().find((each) => each.pid === pid);
    if (!process) return undefined;
    // A part of the stack that is not mapped just now ends the search.
    const memory: ReadMemory = (address, size) => {
      const { mapping } = machine.inspect.explain(address as VirtualAddress, { root: process.pageTable, asid: -1 });
      const bytes = mapping && machine.inspect.frame(mapping.frame).slice(mapping.offset, mapping.offset + size);
      return bytes?.length === size ? bytes : undefined;
    };
    const frames = new Unwinder(info).frames(pc, process.registers, memory, MOST_CALLS);
    return frames.find(({ lookupPc }) => isOwnCode(info, lookupPc))?.lookupPc;
  }
}
