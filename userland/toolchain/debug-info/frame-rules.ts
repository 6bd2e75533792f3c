// Reads .debug_frame: for each address, where the frame starts and where the caller's registers were saved.
import { FRAME } from '../dwarf.ts';
import { ByteReader, damaged, unlessDamaged } from './byte-reader.ts';
import type { ElfFile } from './elf-file.ts';

/** At an offset from the frame's base, in another register, or nowhere. */
export type Saved = { offset: number } | { register: number } | 'lost';

export interface FrameRules {
  baseRegister: number;
  baseOffset: number;
  readonly saved: Map<number, Saved>;
}

export interface Procedure {
  readonly address: number;
  readonly size: number;
  /** Where the entry is that holds what many procedures share. */
  readonly common: number;
  readonly program: Uint8Array;
}

const COMMON_ENTRY = 0xffffffff;
const copy = (rules: FrameRules): FrameRules => ({ ...rules, saved: new Map(rules.saved) });

export function readProcedures(elf: ElfFile): Procedure[] {
  const procedures: Procedure[] = [];
  const section = elf.reader('.debug_frame');
  unlessDamaged(() => {
    while (!section.done) {
      const entry = section.record();
      const common = entry.u32();
      if (common === COMMON_ENTRY) continue;
      const [address, size] = [entry.u32(), entry.u32()];
      if (elf.sectionAt(address)) procedures.push({ address, size, common, program: entry.data.subarray(entry.at) });
    }
  });
  return procedures;
}

export function rulesAt(elf: ElfFile, procedure: Procedure, pc: number): FrameRules | undefined {
  return unlessDamaged(() => {
    const common = elf.reader('.debug_frame', procedure.common).record();
    if (common.u32() !== COMMON_ENTRY) damaged();
    const version = common.u8();
    if (common.string() !== '') damaged();
    if (version >= 4) common.u16(); // The sizes of an address and a segment.
    const factors = { code: common.uleb(), data: common.sleb() };
    common.uleb(); // Which register holds the return address.
    const initial = run(common, { baseRegister: 2, baseOffset: 0, saved: new Map() }, factors, Infinity);
    return run(new ByteReader(procedure.program), initial, factors, pc - procedure.address);
  });
}

/** Follows the program until it has described the code `distance` bytes into the procedure. */
function run(
  program: ByteReader,
  initial: FrameRules,
  factors: { code: number; data: number },
  distance: number,
): FrameRules {
  let rules = copy(initial);
  const remembered: FrameRules[] = [];
  let reached = 0;
  const save = (register: number, where: Saved | undefined): unknown =>
    where && register < 64 ? rules.saved.set(register, where) : rules.saved.delete(register);
  const restore = (register: number): unknown => save(register, initial.saved.get(register));

  while (!program.done && reached * factors.code <= distance) {
    const byte = program.u8();
    const [op, operand] = [byte & 0xc0 || byte, byte & 0x3f];
    if (op === FRAME.advance) reached += operand;
    else if (op === FRAME.advance1) reached += program.u8();
    else if (op === FRAME.advance2) reached += program.u16();
    else if (op === FRAME.advance4) reached += program.u32();
    else if (op === FRAME.offset) save(operand, { offset: program.uleb() * factors.data });
    else if (op === FRAME.offsetExtended) save(program.uleb(), { offset: program.uleb() * factors.data });
    else if (op === FRAME.offsetExtendedSigned) save(program.uleb(), { offset: program.sleb() * factors.data });
    else if (op === FRAME.register) save(program.uleb(), { register: program.uleb() });
    else if (op === FRAME.undefined) save(program.uleb(), 'lost');
    else if (op === FRAME.sameValue) save(program.uleb(), undefined);
    else if (op === FRAME.restore) restore(operand);
    else if (op === FRAME.restoreExtended) restore(program.uleb());
    else if (op === FRAME.rememberState) remembered.push(copy(rules));
    else if (op === FRAME.restoreState) rules = remembered.pop() ?? damaged();
    else if (op === FRAME.define) [rules.baseRegister, rules.baseOffset] = [program.uleb(), program.uleb()];
    else if (op === FRAME.defineSigned)
      [rules.baseRegister, rules.baseOffset] = [program.uleb(), program.sleb() * factors.data];
    else if (op === FRAME.defineRegister) rules.baseRegister = program.uleb();
    else if (op === FRAME.defineOffset) rules.baseOffset = program.uleb();
    else if (op === FRAME.defineOffsetSigned) rules.baseOffset = program.sleb() * factors.data;
    else if (op !== FRAME.nop) damaged();
  }
  return rules;
}
