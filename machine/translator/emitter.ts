// Writes a region as the source of one JavaScript function. Three rules keep the host's optimiser content:
//  - A result goes both to a local and to the register file, so leaving the region has nothing to save.
//  - An exit only assigns constants. The host discards optimised code when a path that never ran does more.
//  - Counts are summed while writing, and added to the running totals only where paths meet.

import { encode } from '../encoding/encode.ts';
import { fpuEntryFor } from '../fpu/fpu.ts';
import { hex } from '../machine-check.ts';
import { flowGraph, hasLabel, registersOfLoop, type FlowGraph, type Node } from './flow-graph.ts';
import type { Region } from './region.ts';
import { SIGN } from './shortcuts.ts';
import { CONDITIONS, FLOAT_TRANSFERS, LOADS, ON_IMMEDIATE, ON_REGISTERS, STORES } from './templates.ts';
import { isArithmetic, isFloat, registersRead, registersWritten } from './templates.ts';
import type { Tracking } from './tracker.ts';

/** The words of `tally`. Instructions count down; loads count up in the low half of the other, stores in the high. */
export const BUDGET = 0;
export const TRANSFERS = 1;

// What a path has done but not yet counted, packed so that masking out the instructions leaves the transfers.
const ONE_LOAD = 1;
const ONE_INSTRUCTION = 1 << 8;
const ONE_STORE = 1 << 16;
const TRANSFER_BITS = 0xff00ff;

interface Path {
  uncounted: number;
  /** The registers whose locals are valid. */
  inLocals: number;
  /** The block of code in which another fetch would change nothing in the caches. */
  fetchedBlock?: number;
}

const local = (register: number): string => (register === 0 ? '0' : `x${register}`);
const literal = (value: number): string => (value < 0 ? `(${value})` : `${value}`);
const LOCALS = Array.from({ length: 31 }, (_, i) => local(i + 1)).join(', ');

export function emitRegion(region: Region, assisted: ReadonlySet<number>, tracking: Tracking): string {
  return new Emitter(flowGraph(region), assisted, tracking, region.hasLandings).wholeFunction();
}

class Emitter {
  private readonly lines: string[] = [];
  /** For each label, the locals that are valid on every path to it. */
  private readonly inLocalsAt = new Map<Node, number>();
  private currentLoop: Node | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly assisted: ReadonlySet<number>,
    private readonly tracking: Tracking,
    private readonly hasLandings: boolean,
  ) {}

  wholeFunction(): string {
    const { outermost } = this.graph;
    const [start] = this.graph.nodes.keys();
    this.write(`function region_${hex(start)}(pc) {`, `var ${LOCALS}, a, p, d;`);
    this.write(`var budget = tally[${BUDGET}], transfers = tally[${TRANSFERS}], uncounted = 0;`);
    this.write('pc |= 0;', 'dispatch: for (;;) {');
    this.before(outermost, () => {
      const cases = outermost.filter((node) => node.isEntry).map((node) => `case ${node.pc}: break to${node.rank};`);
      this.write('switch (pc) {', ...cases, '}', 'break dispatch;');
    });
    this.write('}', `tally[${BUDGET}] = budget - (uncounted >> 8 & 255) | 0;`);
    this.write(`tally[${TRANSFERS}] = transfers + (uncounted & ${TRANSFER_BITS}) | 0;`, 'return pc;', '}');
    return this.lines.join('\n');
  }

  private write(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** Writes `body` and then each labelled node, nested so that `break toN` goes to the node of rank N. */
  private before(labelled: readonly Node[], body: () => void): void {
    for (const node of labelled.toReversed()) this.write(`to${node.rank}: {`);
    body();
    for (const node of labelled) {
      this.write('}');
      if (node.isEntry) this.entry(node);
      else this.node(node, { uncounted: 0, inLocals: this.inLocalsAt.get(node)! });
    }
  }

  private entry(node: Node): void {
    const path: Path = { uncounted: 0, inLocals: 0 };
    const ofLoop = registersOfLoop(node);
    if (ofLoop !== undefined) {
      this.loadLocals(ofLoop, path);
      this.write('loop: for (;;) {');
      this.currentLoop = node;
    }
    this.write(`if (budget <= 0) { ${exit(node.pc, path)} }`);
    this.node(node, path);
    if (ofLoop !== undefined) this.write('}');
    this.currentLoop = undefined;
  }

  private node(node: Node, path: Path): void {
    this.before(node.labelled, () => this.instruction(node, path));
  }

  private instruction(node: Node, path: Path): void {
    const { pc, instruction } = node;
    const { op, rd, rs1, rs2, imm, length } = instruction;
    const [a, b, next, target] = [local(rs1), local(rs2), (pc + length) | 0, (pc + imm) | 0];
    const address = ON_IMMEDIATE.addi(a, literal(imm));
    const isAssisted = this.assisted.has(pc);
    this.loadLocals(registersRead(instruction), path);
    this.trackFetch(pc, path);

    if (op in LOADS) {
      this.translateAddress(pc, address, LOADS[op].size, false, path);
      this.assign(node, isAssisted ? `view.get${LOADS[op].type}(p, true)` : LOADS[op].cell, path);
    } else if (op in STORES) {
      this.translateAddress(pc, address, STORES[op].size, true, path);
      this.write(isAssisted ? `view.set${STORES[op].type}(p, ${b}, true);` : `${STORES[op].cell} = ${b};`);
    } else if (op in FLOAT_TRANSFERS) {
      const { size, isStore, move } = FLOAT_TRANSFERS[op];
      this.translateAddress(pc, address, size, isStore, path);
      this.write(isStore ? move(rs2) : `${move(rd)} hart.usesFloats = true;`);
    } else if (isFloat(op)) {
      // The unit works on the register file itself.
      this.write(`if (!${fpuEntryFor(op)}(${encode(op, instruction) | 0})) { ${exit(pc | 1, path)} }`);
      this.write('hart.usesFloats = true;');
      if (rd === 0) this.write('registers[0] = 0;');
      path.inLocals &= ~registersWritten(instruction);
      this.loadLocals(registersWritten(instruction), path);
    } else if (op in ON_REGISTERS) this.assign(node, ON_REGISTERS[op](a, b), path);
    else if (op in ON_IMMEDIATE) this.assign(node, ON_IMMEDIATE[op](a, literal(imm)), path);
    else if (op === 'lui') this.assign(node, literal(imm | 0), path);
    else if (op === 'auipc') this.assign(node, literal(target), path);
    else if (op === 'jalr') this.write(`pc = (${address}) & -2;`);
    path.uncounted += ONE_INSTRUCTION;

    if (op === 'jal' || op === 'jalr') this.assign(node, literal(next), path);
    if (op === 'jalr') {
      this.count(path);
      this.write(this.hasLandings ? 'continue dispatch;' : 'break dispatch;');
      return;
    }
    if (op in CONDITIONS) {
      this.write(`if (${CONDITIONS[op](a, b)}) {`);
      this.goTo(node, target, { ...path });
      this.write('}');
    }
    this.goTo(node, op === 'jal' ? target : next, path);
  }

  /** Leaves the physical address in `p`, or leaves the instruction to the interpreter. */
  private translateAddress(pc: number, address: string, size: number, isStore: boolean, path: Path): void {
    const bailOut = exit(pc | 1, path);
    const fails = size === 1 ? 'p < 0' : `(p & ${SIGN | (size - 1)}) !== 0`;
    const help =
      `p = inBurst(a, ${size}, ${isStore}, ${pc}) | 0; ` +
      `if (p < 0) { p = assist(a, ${size}, ${isStore}, ${pc >>> 12}) | 0; if (p < 0) { ${bailOut} } }`;
    this.write(`a = ${address}; p = a ^ ${isStore ? 'store' : 'load'}[a >>> 12];`);
    this.write(`if (${fails}) { ${this.assisted.has(pc) ? help : bailOut} }`);
    this.trackTransfer(pc, Number(isStore), path);
    path.uncounted += isStore ? ONE_STORE : ONE_LOAD;
  }

  private trackFetch(pc: number, path: Path): void {
    const { cacheShape } = this.tracking;
    if (cacheShape === undefined || path.fetchedBlock === (pc & -cacheShape.blockBytes)) return;
    this.write(`if (!cacheFetch(${pc})) { ${exit(pc | 1, path)} }`);
    path.fetchedBlock = pc & -cacheShape.blockBytes;
  }

  private trackTransfer(pc: number, isStore: number, path: Path): void {
    const { cacheShape, noteFrame, notePage } = this.tracking;
    const left = `budget - ${(path.uncounted >> 8) & 255} | 0`;
    if (cacheShape) this.write(`if (!cacheData(a, p, ${isStore})) { ${exit(pc | 1, path)} }`);
    if (cacheShape?.isSplit === false) path.fetchedBlock = undefined;
    if (noteFrame) this.write(`noteFrame(p, ${isStore}, ${left});`);
    if (notePage) this.write(`notePage(a, ${left});`);
  }

  private goTo(from: Node, pc: number, path: Path): void {
    const to = this.graph.nodes.get(pc);
    if (to === undefined) return this.write(exit(pc, path));
    if (!hasLabel(to)) return this.node(to, path);
    this.count(path);
    this.inLocalsAt.set(to, (this.inLocalsAt.get(to) ?? ~0) & path.inLocals);
    if (to === this.currentLoop) this.write('continue loop;');
    else this.write(to.rank > from.rank ? `break to${to.rank};` : `pc = ${pc}; continue dispatch;`);
  }

  private count({ uncounted }: Path): void {
    this.write(`budget = budget - ${(uncounted >> 8) & 255} | 0;`);
    if ((uncounted & TRANSFER_BITS) !== 0) this.write(`transfers = transfers + ${uncounted & TRANSFER_BITS} | 0;`);
  }

  private loadLocals(registers: number, path: Path): void {
    const missing = registers & ~path.inLocals;
    for (let i = 1; i < 32; i++) if (missing & (1 << i)) this.write(`x${i} = registers[${i}];`);
    path.inLocals |= registers;
  }

  private assign(node: Node, value: string, path: Path): void {
    const { rd } = node.instruction;
    if (rd === 0) return;
    // Two statements, because in one the host no longer sees that `registers` is a constant.
    this.write(`x${rd} = ${value};`);
    // With a cache, any fetch may leave the region.
    if (this.tracking.cacheShape || !isOverwrittenUnseen(node)) this.write(`registers[${rd}] = x${rd};`);
    path.inLocals |= 1 << rd;
  }
}

/** Whether the node's result is replaced before control can leave the region. */
function isOverwrittenUnseen(node: Node): boolean {
  let [next] = node.successors;
  for (; next !== undefined && !hasLabel(next) && isArithmetic(next.instruction.op); [next] = next.successors) {
    if (next.instruction.rd === node.instruction.rd) return true;
  }
  return false;
}

function exit(pc: number, { uncounted }: Path): string {
  return `pc = ${pc}; uncounted = ${uncounted}; break dispatch;`;
}
