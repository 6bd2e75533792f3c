// Says where the run is, in the program or in the kernel, with the line of source.

import type { Frame } from '../../userland/toolchain/debug-info/frame.ts';
import { disassemble } from '../../userland/toolchain/disassembler/disassemble.ts';
import { isFile, sourcePath } from '../cc/sources.ts';
import { describeEvent } from '../events/describe.ts';
import { readText } from '../host/input-file.ts';
import { grouped, hex } from '../host/terminal.ts';
import { fromKernelString, shortName } from '../run/boot-disk.ts';
import type { ProgramInfo, Target } from './target.ts';
import type { Stop } from './move.ts';

const sources = new Map<string, string[]>();

/** Empty if the file is not on this computer. */
export function linesOf(file: string): string[] {
  const path = sourcePath(file);
  if (!sources.has(path)) sources.set(path, isFile(path) ? readText(path).split('\n') : []);
  return sources.get(path)!;
}

export function describeFrame({ info }: ProgramInfo, { pc, lookupPc }: Pick<Frame, 'pc' | 'lookupPc'>): string {
  const [symbol, line] = [info.symbolAt(lookupPc), info.lineAt(lookupPc)];
  return `${hex(pc)}${symbol ? ` in ${symbol.name}` : ''}${line ? ` at ${shortName(line.file)}:${line.line}` : ''}`;
}

export function instructionAt(target: Target, address: number): { text: string; length: number } | undefined {
  const process = target.process();
  const memory = target.memoryOf(process);
  const length = ((memory(address, 1)?.[0] ?? 0) & 3) === 3 ? 4 : 2;
  const bytes = memory(address, length);
  return (
    bytes && {
      length,
      text: disassemble(Buffer.from(bytes).readUIntLE(0, length), address, target.programOf(process.pid).info),
    }
  );
}

export function describeStop(target: Target, { kind, words, event, place }: Stop, withInstruction: boolean): string {
  const { now } = target.timeline;
  const lines = words ? [words] : [];
  if (event) lines.push(`event ${now.events}: ${fromKernelString(describeEvent(event))}`);
  if (place) lines.push(`${place.file}:${place.line}  ${linesOf(place.path)[place.line - 1]?.trim() ?? ''}`);

  const process = !now.inKernel && kind !== 'ended' && !place && target.findProcess();
  if (process) {
    const program = target.programOf(process.pid);
    const { pc } = target.registersOf(process);
    const line = program.info.lineAt(pc);
    const text = line && linesOf(line.file)[line.line - 1];
    lines.push(
      `process ${process.pid}, ${describeFrame(program, { pc, lookupPc: pc })}, after ${grouped(now.instructions)} instructions`,
    );
    if (line && text !== undefined) lines.push(`${line.line}\t${text}`);
    if (withInstruction || text === undefined)
      lines.push(`=> ${instructionAt(target, pc)?.text ?? '(no memory there)'}`);
  }
  return lines.join('\n');
}
