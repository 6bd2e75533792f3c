// Writes a region as the body of one JavaScript function. Three rules keep the host's optimiser content:
//  - A result goes both to a local and to the register file, so leaving the region has nothing to save.
//  - An exit only assigns constants. The host discards optimised code when a path that never ran does more.
//  - Counts are summed while writing, and added to the running totals only where paths meet.

import { encode } from '../encoding/encode.ts';
import { fpuEntryFor } from '../fpu/fpu.ts';
import { BUDGET, TRANSFERS } from './dispatcher.ts';
import { flowGraph, hasLabel, registersOfLoop, type FlowGraph, type Node } from './flow-graph.ts';
import { bailOutIf, budgetLeft, exit, ONE_INSTRUCTION, TRANSFER_BITS, type Path } from './path.ts';
import { fetching, locating } from './references.ts';
import type { Region } from './region.ts';
import { CONDITIONS, FLOAT_TRANSFERS, LOADS, ON_IMMEDIATE, ON_REGISTERS, STORES } from './templates.ts';
import { isArithmetic, isFloat, move, moveFloat, registersRead, registersWritten } from './templates.ts';
import type { Tracking } from './tracker.ts';

const ENTRY_AT_PC = 'entryNumbers[pc >> 1 & 2047]';
const local = (register: number): string => (register === 0 ? '0' : `x${register}`);
const literal = (value: number): string => (value < 0 ? `(${value})` : `${value}`);

export function emitRegion(region: Region, assisted: ReadonlySet<number>, tracking: Tracking): string {
  return new Emitter(flowGraph(region), assisted, tracking, region).body();
}

class Emitter {
  private readonly lines: string[] = [];
  /** For each label, the locals that are valid on every path to it. */
  private readonly inLocalsAt = new Map<Node, number>();
  /** Numbered from 1, as the host makes a jump table only of a switch on neighbouring numbers. */
  private readonly entries: readonly number[];
  private currentLoop: Node | undefined;

  constructor(
    private readonly graph: FlowGraph,
    private readonly assisted: ReadonlySet<number>,
    private readonly tracking: Tracking,
    private readonly region: Region,
  ) {
    this.entries = [...region.entries];
  }

  body(): string {
    const { outermost } = this.graph;
    this.write(`var budget = tally[${BUDGET}], transfers = tally[${TRANSFERS}], uncounted = 0;`);
    this.write(`var entry = ${this.entries.length === 1 ? 1 : ENTRY_AT_PC};`, 'dispatch: for (;;) {');
    this.before(outermost, () => {
      const cases = outermost
        .filter((node) => node.isEntry)
        .map((node) => `case ${this.numberOf(node.pc)}: break to${node.rank};`);
      this.write('switch (entry) {', ...cases, '}', 'break dispatch;');
    });
    this.write('}', `tally[${BUDGET}] = budget - (uncounted >> 8 & 255) | 0;`);
    this.write(`tally[${TRANSFERS}] = transfers + (uncounted & ${TRANSFER_BITS}) | 0;`, 'return pc;');
    return this.lines.join('\n');
  }

  private numberOf(entry: number): number {
    return this.entries.indexOf(entry) + 1;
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
    const locate = (size: number, isStore: boolean): void =>
      this.write(
        ...locating({ pc, next: node.successors[0]?.pc, address, size, isStore, isAssisted }, path, this.tracking),
      );
    this.loadLocals(registersRead(instruction), path);
    this.write(...fetching(pc, path, this.tracking));

    if (op in LOADS) {
      locate(LOADS[op].size, false);
      this.assign(node, isAssisted ? `view.get${LOADS[op].type}(p, true)` : LOADS[op].cell, path);
    } else if (op in STORES) {
      locate(STORES[op].size, true);
      this.write(move(STORES[op], b, true, !isAssisted));
    } else if (op in FLOAT_TRANSFERS) {
      const { size, isStore } = FLOAT_TRANSFERS[op];
      locate(size, isStore);
      this.write(moveFloat(instruction, !isAssisted));
      if (!isStore) this.markFloatsUsed(path);
    } else if (isFloat(op)) {
      // The unit works on the register file itself.
      this.write(bailOutIf(`!${fpuEntryFor(op)}(${encode(op, instruction) | 0})`, pc, path));
      this.markFloatsUsed(path);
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
      const landing = `entry = ${ENTRY_AT_PC}; if (pc >> 12 === ${pc >> 12}) continue dispatch;`;
      this.write(this.region.hasLandings ? landing : '', 'break dispatch;');
      return;
    }
    if (op in CONDITIONS) {
      this.write(`if (${CONDITIONS[op](a, b)}) {`);
      this.goTo(node, target, { ...path });
      this.write('}');
    }
    this.goTo(node, op === 'jal' ? target : next, path);
  }

  private markFloatsUsed(path: Path): void {
    if (!path.hasUsedFloats) this.write('hart.usesFloats = true;');
    path.hasUsedFloats = true;
  }

  private goTo(from: Node, pc: number, path: Path): void {
    const to = this.graph.nodes.get(pc);
    if (to === undefined) return this.write(exit(pc, path));
    if (!hasLabel(to)) return this.node(to, path);
    this.count(path);
    this.inLocalsAt.set(to, (this.inLocalsAt.get(to) ?? ~0) & path.inLocals);
    if (to === this.currentLoop) this.write('continue loop;');
    else this.write(to.rank > from.rank ? `break to${to.rank};` : `entry = ${this.numberOf(pc)}; continue dispatch;`);
  }

  private count(path: Path): void {
    const transfers = path.uncounted & TRANSFER_BITS;
    this.write(`budget = ${budgetLeft(path)};`);
    if (transfers !== 0) this.write(`transfers = transfers + ${transfers} | 0;`);
  }

  private loadLocals(registers: number, path: Path): void {
    const missing = registers & ~path.inLocals;
    for (let i = 1; i < 32; i++) if (missing & (1 << i)) this.write(`x${i} = registers[${i}];`);
    path.inLocals |= registers;
  }

  private assign(node: Node, value: string, path: Path): void {
    const { rd } = node.instruction;
    if (rd === 0) return;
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
