// The .cfi_* directives, which say how to find a function's caller, and the .debug_frame section made from them.
import { floatRegisterNumber } from '../../../machine/encoding/registers.ts';
import { alignUp, ByteWriter } from '../byte-writer.ts';
import { FIRST_FLOAT_REGISTER, FRAME } from '../dwarf.ts';
import type { Assembly, Directive } from './assembly.ts';
import type { Cursor } from './cursor.ts';
import type { DebugSection, OpenDebugSection } from './debug-section.ts';
import { parseRegister } from './operands.ts';
import { offsetOf, type Position } from './section.ts';
import { Mistake, type Statement } from './statements.ts';

interface Procedure {
  readonly statement: Statement;
  readonly start: Position;
  readonly rules: { position: Position; bytes: Uint8Array }[];
  /** The distance from the frame's base register to the caller's stack pointer, and those that were remembered. */
  frameOffset: number;
  readonly remembered: number[];
}

export interface CallFrames {
  readonly finished: (Procedure & { end: Position })[];
  open: Procedure | undefined;
}

const RA = 1;
const SP = 2;

function current({ frames, section }: Assembly): Procedure {
  if (frames.open?.start.section !== section)
    throw new Mistake('there is no .cfi_startproc before this in its section');
  return frames.open;
}

/** A directive with `count` operands, registers or numbers, that adds one rule. */
function rule(count: number, write: (out: ByteWriter, operands: number[], procedure: Procedure) => void): Directive {
  return (assembly, cursor) => {
    const procedure = current(assembly);
    const operands: number[] = [];
    cursor.list(() => operands.push(operand(assembly, cursor)));
    if (count !== Infinity && operands.length !== count) throw new Mistake(`expected ${count} operands`);
    const out = new ByteWriter();
    write(out, operands, procedure);
    procedure.rules.push({ position: assembly.section.here(), bytes: out.contents() });
  };
}

function operand(assembly: Assembly, cursor: Cursor): number {
  const { at } = cursor;
  const name = cursor.optionalName();
  const isRegister = name !== undefined && !assembly.symbols.byName.get(name)?.isDefined;
  const floating = isRegister ? floatRegisterNumber(name) : undefined;
  if (floating !== undefined) return FIRST_FLOAT_REGISTER + floating;
  cursor.at = at;
  return isRegister ? parseRegister(cursor) : assembly.constant(cursor, -(2 ** 31), 2 ** 32);
}

const saved = (out: ByteWriter, register: number, offset: number): ByteWriter =>
  out.u8(FRAME.offsetExtendedSigned).uleb(register).sleb(offset);
const moved = (out: ByteWriter, procedure: Procedure, offset: number): ByteWriter =>
  out.u8(FRAME.defineOffsetSigned).sleb((procedure.frameOffset = offset));
const eachRegister = (opcode: number): Directive =>
  rule(Infinity, (out, registers) => registers.forEach((register) => out.u8(opcode).uleb(register)));

export const FRAME_DIRECTIVES: Record<string, Directive> = {
  '.cfi_startproc': ({ frames, section, statement }, cursor) => {
    if (frames.open) throw new Mistake('the .cfi_startproc before this one has no .cfi_endproc');
    cursor.accept('simple');
    frames.open = { statement, start: section.here(), rules: [], frameOffset: 0, remembered: [] };
  },
  '.cfi_endproc': (assembly) => {
    assembly.frames.finished.push({ ...current(assembly), end: assembly.section.here() });
    assembly.frames.open = undefined;
  },
  '.cfi_def_cfa': rule(2, (out, [register, offset], procedure) =>
    out
      .u8(FRAME.defineSigned)
      .uleb(register)
      .sleb((procedure.frameOffset = offset)),
  ),
  '.cfi_def_cfa_register': rule(1, (out, [register]) => out.u8(FRAME.defineRegister).uleb(register)),
  '.cfi_def_cfa_offset': rule(1, (out, [offset], procedure) => moved(out, procedure, offset)),
  '.cfi_adjust_cfa_offset': rule(1, (out, [change], procedure) =>
    moved(out, procedure, procedure.frameOffset + change),
  ),
  '.cfi_offset': rule(2, (out, [register, offset]) => saved(out, register, offset)),
  '.cfi_rel_offset': rule(2, (out, [register, offset], { frameOffset }) => saved(out, register, offset - frameOffset)),
  '.cfi_register': rule(2, (out, [register, holder]) => out.u8(FRAME.register).uleb(register).uleb(holder)),
  '.cfi_restore': eachRegister(FRAME.restoreExtended),
  '.cfi_undefined': eachRegister(FRAME.undefined),
  '.cfi_same_value': eachRegister(FRAME.sameValue),
  '.cfi_remember_state': rule(0, (out, _, procedure) => {
    procedure.remembered.push(procedure.frameOffset);
    out.u8(FRAME.rememberState);
  }),
  '.cfi_restore_state': rule(0, (out, _, procedure) => {
    if (procedure.remembered.length === 0) throw new Mistake('there is no .cfi_remember_state before this');
    procedure.frameOffset = procedure.remembered.pop()!;
    out.u8(FRAME.restoreState);
  }),
  '.cfi_escape': rule(Infinity, (out, bytes) => out.bytes(bytes)),
};

function entry(out: DebugSection, body: () => void): void {
  out.withLength(() => {
    body();
    out.fill(alignUp(out.length, 4) - out.length, FRAME.nop);
  });
}

export function writeCallFrames({ finished }: CallFrames, open: OpenDebugSection): void {
  if (finished.length === 0) return;
  const out = open('.debug_frame');
  const commonEntry = out.length;
  entry(out, () => {
    const [version, codeFactor, dataFactor] = [1, 1, 1];
    out.u32(-1).u8(version).string('').uleb(codeFactor).sleb(dataFactor).u8(RA).u8(FRAME.define, SP, 0);
  });
  for (const { start, end, rules } of finished) {
    entry(out, () => {
      let offset = offsetOf(start);
      out
        .address(out.section, commonEntry)
        .address(start.section, offset)
        .u32(offsetOf(end) - offset);
      for (const { position, bytes } of rules) {
        const step = offsetOf(position) - offset;
        if (step >= 0x40) out.u8(FRAME.advance4).u32(step);
        else if (step > 0) out.u8(FRAME.advance | step);
        out.bytes(bytes);
        offset += step;
      }
    });
  }
  out.close();
}
