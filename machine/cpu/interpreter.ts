// The plain interpreter, which defines what the CPU does: fetch, decode, execute, one instruction at a time.

import type { Board } from '../board.ts';
import { decode, type Instruction } from '../encoding/decode.ts';
import { floatingPointUnit, fpuEntryFor, type Fpu, type FpuEntry } from '../fpu/fpu.ts';
import { PAGE_SIZE, type Trap } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import { FAILED, TO_FETCH, type Mmu } from '../mmu/mmu.ts';
import { ATOMIC_UPDATES, div, divu, mulh, mulhsu, mulhu, rem, remu } from './arithmetic.ts';
import { byWord } from './by-word.ts';
import { accessCsr } from './csr.ts';
import { DataPort } from './data-port.ts';
import type { Engine, Hart } from './hart.ts';
import type { Stops } from './stops.ts';

// A switch on numbers is one jump for the host; a switch on names is a search.
// prettier-ignore
enum Op {
  illegal, lui, auipc, jal, jalr, beq, bne, blt, bge, bltu, bgeu, lb, lh, lw, lbu, lhu, sb, sh, sw,
  addi, slti, sltiu, xori, ori, andi, slli, srli, srai, add, sub, sll, slt, sltu, xor, srl, sra, or, and,
  mul, mulh, mulhsu, mulhu, div, divu, rem, remu, atomic, fence, ecall, ebreak, flw, fld, fsw, fsd, float, csr,
}

interface Decoded extends Instruction {
  readonly word: number;
  readonly code: Op;
  readonly fpuEntry: FpuEntry | undefined;
}

function codeOf(op: string): Op {
  if (op === 'lr.w' || op === 'sc.w' || op in ATOMIC_UPDATES) return Op.atomic;
  return op.startsWith('fence') ? Op.fence : op.startsWith('csr') ? Op.csr : (Op[op as keyof typeof Op] ?? Op.float);
}

function decodeFully(word: number): Decoded {
  const { op, rd, rs1, rs2, rs3, imm, length } = decode(word >>> 0);
  return { op, rd, rs1, rs2, rs3, imm: imm | 0, length, word, code: codeOf(op), fpuEntry: fpuEntryFor(op) };
}

const decoded = byWord(decodeFully);

const SYSTEM_CALL: Trap = Object.freeze({ cause: 'system-call' });
const BREAKPOINT: Trap = Object.freeze({ cause: 'breakpoint' });
const ILLEGAL_INSTRUCTION: Trap = Object.freeze({ cause: 'illegal-instruction' });

export class Interpreter implements Engine {
  /** The instruction fetched last. */
  last: Decoded = decoded(0);
  readonly port: DataPort;
  readonly fpu: Fpu;

  constructor(
    private readonly board: Board,
    private readonly hart: Hart,
    private readonly memory: Memory,
    private readonly mmu: Mmu,
    private readonly stops: Stops,
    private readonly instructionCost: number,
  ) {
    this.port = new DataPort(board, hart, memory, mmu);
    this.fpu = floatingPointUnit(hart);
  }

  /** Whether the last instruction is of a kind that the translator leaves out. */
  get lastWasRare(): boolean {
    return this.last.code === Op.atomic || this.last.code === Op.csr;
  }

  /** The page that the last instruction used, if it is a plain load or store. Otherwise -1. */
  get lastDataPage(): number {
    return this.last.code >= Op.lb && this.last.code <= Op.sw ? this.port.page : -1;
  }

  run(untilInstruction: number, untilCycle: number): Trap | undefined {
    const { board } = this;
    while (board.instructions < untilInstruction && board.cycles < untilCycle && !board.mustReturn) {
      if (this.stops.breaksAt(this.hart.pc)) break;
      const trap = this.step();
      if (trap !== undefined) return trap;
    }
    return undefined;
  }

  step(): Trap | undefined {
    const { board } = this;
    const before = board.translations;
    const instruction = this.fetch(this.hart.pc);
    const fetched = board.translations;
    const trap = instruction === undefined ? this.mmu.trap() : this.execute((this.last = instruction));
    this.hart.registers[0] = 0;
    if (trap === undefined || trap === SYSTEM_CALL) {
      board.instructions++;
      board.cycles += this.instructionCost;
      if (board.referenceCost > 0) board.chargeTracking(board.translations > fetched ? 2 : 1);
    } else {
      this.mmu.takeBack(fetched - before, board.translations - fetched);
    }
    return trap;
  }

  /** One translation, or two for an instruction that lies on two pages. */
  private fetch(pc: number): Decoded | undefined {
    const { mmu } = this;
    const { halves } = this.memory;
    const physical = mmu.locate(pc, TO_FETCH, false);
    if (physical === FAILED) return undefined;
    let word = halves[physical >>> 1];
    const isLong = (word & 3) === 3;
    const endsPage = (pc & (PAGE_SIZE - 1)) === PAGE_SIZE - 2;
    if (mmu.isTraced) mmu.trace(pc, physical, 'fetch', isLong && !endsPage ? 4 : 2, false);
    if (isLong) {
      const rest = endsPage ? mmu.access((pc + 2) | 0, TO_FETCH, 2, false) : physical + 2;
      if (rest === FAILED) return undefined;
      word |= halves[rest >>> 1] << 16;
    }
    return decoded(word);
  }

  // prettier-ignore
  private execute(instruction: Decoded): Trap | undefined {
    const { code, op, rd, rs1, rs2, imm, length } = instruction;
    const { hart, port } = this;
    const { registers: x, pc } = hart;
    const a = x[rs1], b = x[rs2], address = (a + imm) | 0, target = (pc + imm) | 0;
    let next = (pc + length) | 0;
    let trap: Trap | undefined;
    switch (code) {
      case Op.lui: x[rd] = imm; break;
      case Op.auipc: x[rd] = target; break;
      case Op.jal: x[rd] = next; next = target; break;
      case Op.jalr: x[rd] = next; next = address & ~1; break;

      case Op.beq: if (a === b) next = target; break;
      case Op.bne: if (a !== b) next = target; break;
      case Op.blt: if (a < b) next = target; break;
      case Op.bge: if (a >= b) next = target; break;
      case Op.bltu: if (a >>> 0 < b >>> 0) next = target; break;
      case Op.bgeu: if (a >>> 0 >= b >>> 0) next = target; break;

      case Op.lb: case Op.lbu: trap = port.load(rd, address, 1, code === Op.lb); break;
      case Op.lh: case Op.lhu: trap = port.load(rd, address, 2, code === Op.lh); break;
      case Op.lw: trap = port.load(rd, address, 4, true); break;
      case Op.sb: trap = port.store(address, 1, b); break;
      case Op.sh: trap = port.store(address, 2, b); break;
      case Op.sw: trap = port.store(address, 4, b); break;
      case Op.atomic: trap = port.atomic(op, rd, a, b); break;

      case Op.addi: x[rd] = address; break;
      case Op.slti: x[rd] = a < imm ? 1 : 0; break;
      case Op.sltiu: x[rd] = a >>> 0 < imm >>> 0 ? 1 : 0; break;
      case Op.xori: x[rd] = a ^ imm; break;
      case Op.ori: x[rd] = a | imm; break;
      case Op.andi: x[rd] = a & imm; break;
      case Op.slli: x[rd] = a << imm; break;
      case Op.srli: x[rd] = a >>> imm; break;
      case Op.srai: x[rd] = a >> imm; break;

      case Op.add: x[rd] = a + b; break;
      case Op.sub: x[rd] = a - b; break;
      case Op.slt: x[rd] = a < b ? 1 : 0; break;
      case Op.sltu: x[rd] = a >>> 0 < b >>> 0 ? 1 : 0; break;
      case Op.xor: x[rd] = a ^ b; break;
      case Op.or: x[rd] = a | b; break;
      case Op.and: x[rd] = a & b; break;
      case Op.sll: x[rd] = a << b; break;
      case Op.srl: x[rd] = a >>> b; break;
      case Op.sra: x[rd] = a >> b; break;

      case Op.mul: x[rd] = Math.imul(a, b); break;
      case Op.mulh: x[rd] = mulh(a, b); break;
      case Op.mulhsu: x[rd] = mulhsu(a, b); break;
      case Op.mulhu: x[rd] = mulhu(a, b); break;
      case Op.div: x[rd] = div(a, b); break;
      case Op.divu: x[rd] = divu(a, b); break;
      case Op.rem: x[rd] = rem(a, b); break;
      case Op.remu: x[rd] = remu(a, b); break;

      case Op.flw: trap = port.loadFloat(rd, address, 4); break;
      case Op.fld: trap = port.loadFloat(rd, address, 8); break;
      case Op.fsw: trap = port.storeFloat(rs2, address, 4); break;
      case Op.fsd: trap = port.storeFloat(rs2, address, 8); break;
      case Op.float:
        if (!this.fpu[instruction.fpuEntry!](instruction.word)) return ILLEGAL_INSTRUCTION;
        hart.usesFloats = true;
        break;
      case Op.csr: if (!accessCsr(instruction, hart, this.board)) return ILLEGAL_INSTRUCTION; break;

      case Op.fence: break; // One hart, whose fetches always see the latest store.
      case Op.ecall: return SYSTEM_CALL;
      case Op.ebreak: return BREAKPOINT;
      case Op.illegal: return ILLEGAL_INSTRUCTION;
    }
    if (trap === undefined) hart.pc = next;
    return trap;
  }
}
