// Disassembles all the code of an executable, with its symbols and source lines.
import { decode, type Instruction } from '../../../machine/encoding/decode.ts';
import { INSTRUCTIONS } from '../../../machine/encoding/instructions.ts';
import type { ElfSection } from '../debug-info/elf-file.ts';
import type { DebugInfo } from '../debug-info/read.ts';
import { describeAddress, disassemble, hexDigits } from './disassemble.ts';

export function* listing(info: DebugInfo): Generator<string> {
  for (const section of info.elf.sections.filter(({ isCode }) => isCode)) {
    yield `Disassembly of section ${section.name}:`;
    yield* sectionListing(info, section);
  }
}

function* sectionListing(info: DebugInfo, { bytes, address: start }: ElfSection): Generator<string> {
  let lastPlace = '';
  let previous: Instruction | undefined;
  for (let offset = 0; offset + 2 <= bytes.length; offset += previous.length) {
    const address = start + offset;
    const symbol = info.symbolAt(address);
    if (symbol?.offset === 0) yield `\n${hexDigits(address, 8)} <${symbol.name}>:`;
    const line = info.lineAt(address);
    const place = line ? `${line.file}:${line.line}` : lastPlace;
    if (place !== lastPlace) yield (lastPlace = place);

    const word = bytes[offset] | (bytes[offset + 1] << 8) | (bytes[offset + 2] << 16) | (bytes[offset + 3] << 24);
    const instruction = decode(word);
    const code = instruction.length === 2 ? hexDigits(word & 0xffff, 4) : hexDigits(word, 8);
    const text = disassemble(word, address, info).replace(/^\S+ /, (name) => name.padEnd(8));
    const formed = previous && addressFormed(previous, instruction, address);
    const note = formed !== undefined && info.symbolAt(formed) ? `  # ${describeAddress(formed, info)}` : '';
    yield `${hexDigits(address).padStart(8)}:  ${code.padEnd(8)}  ${text}${note}`;
    previous = instruction;
  }
}

/** The address that a lui or auipc makes together with the instruction after it, which is at `address`. */
function addressFormed(upper: Instruction, { op, rs1, imm }: Instruction, address: number): number | undefined {
  if ((upper.op !== 'lui' && upper.op !== 'auipc') || op === 'illegal' || rs1 !== upper.rd) return undefined;
  if (op !== 'addi' && !['load', 'store'].includes(INSTRUCTIONS[op].format)) return undefined;
  return (upper.op === 'auipc' ? address - upper.length : 0) + upper.imm + imm;
}
