// Spells one instruction in assembly, fetching spilled inputs into the scratch registers.

import { holdsFloat, type Allocation, type Home } from '../allocate/allocate.ts';
import type { Frame } from '../allocate/frame.ts';
import { isLoad, isStore, type BasicBlock, type Branch, type Instruction, type Register } from '../ir/ir.ts';
import { fitsImmediate, FLOAT_SCRATCH, nameOf, SCRATCH } from '../ir/machine.ts';
import { plus, type Output } from './output.ts';

const ADDRESS_SCRATCH = nameOf(SCRATCH[1]);
const OPPOSITE: Record<Branch, Branch> = { beq: 'bne', bne: 'beq', blt: 'bge', bge: 'blt', bltu: 'bgeu', bgeu: 'bltu' };
const INTEGER = { load: 'lw', store: 'sw', move: 'mv', scratch: SCRATCH.map(nameOf) };
const FLOATING = { load: 'fld', store: 'fsd', move: 'fmv.d', scratch: FLOAT_SCRATCH.map(nameOf) };

const kindOf = (home: Home): typeof INTEGER => (holdsFloat(home) ? FLOATING : INTEGER);

export const addTo = (result: string, base: string, bytes: number): string[] =>
  fitsImmediate(bytes)
    ? [`addi ${result}, ${base}, ${bytes}`]
    : [`li ${ADDRESS_SCRATCH}, ${bytes | 0}`, `add ${result}, ${base}, ${ADDRESS_SCRATCH}`];

export class Speller {
  private lines: string[] = [];

  constructor(
    private readonly out: Output,
    private readonly allocation: Allocation,
    private readonly frame: Frame,
    private readonly labelOf: (block: BasicBlock) => string,
  ) {}

  /** `following` is the block that needs no jump. Gives nothing for an instruction that has become needless. */
  spell(instruction: Instruction, following: BasicBlock | undefined): string[] {
    this.lines = [];
    const { operation, inputs, symbol, targets } = instruction;
    if (operation === 'jumpTo') this.add(`jr ${this.input(inputs[0])}`);
    else if (targets.length > 0) this.jump(instruction, following);
    else if (operation === 'move') this.move(instruction.result, inputs[0]);
    else if (operation === 'call') this.add(symbol ? `call ${symbol}` : `jalr ${this.input(inputs[0])}`);
    else if (operation === 'asm') this.add(symbol!);
    else if (operation === 'trap') this.add('ebreak');
    else if (isStore(operation)) this.add(`${operation} ${this.input(inputs[0])}, ${this.address(instruction)}`);
    else this.produce(instruction);
    return this.lines;
  }

  private add(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** `position` tells an instruction's first input from its second. */
  private input(register: Register, position = 0, into?: string): string {
    const home = this.allocation.homeOf(register)!;
    if (typeof home === 'number') return nameOf(home);
    const { load, scratch } = kindOf(home);
    const name = into ?? scratch[position];
    this.add(`${load} ${name}, ${this.inFrame(home.offset, INTEGER.scratch[position])}`);
    return name;
  }

  private inputs(registers: readonly Register[]): string {
    return registers.map((register, position) => this.input(register, position)).join(', ');
  }

  private inFrame(offsetFromCaller: number, scratch = ADDRESS_SCRATCH): string {
    const [base, offset] = [nameOf(this.frame.base), this.frame.size + offsetFromCaller];
    if (fitsImmediate(offset)) return `${offset}(${base})`;
    const low = (offset << 20) >> 20;
    this.add(`lui ${scratch}, ${(offset - low) >>> 12}`, `add ${scratch}, ${scratch}, ${base}`);
    return `${low}(${scratch})`;
  }

  private atSymbol(symbol: string): string {
    this.add(`lui ${ADDRESS_SCRATCH}, %hi(${symbol})`);
    return `%lo(${symbol})(${ADDRESS_SCRATCH})`;
  }

  private address({ slot, symbol, immediate, inputs }: Instruction): string {
    if (slot) return this.inFrame(slot.offset + immediate);
    return symbol ? this.atSymbol(plus(symbol, immediate)) : `${immediate}(${this.input(inputs.at(-1)!, 1)})`;
  }

  private move(result: Register, source: Register): void {
    const to = this.allocation.homeOf(result)!;
    if (to === this.allocation.homeOf(source)) return;
    const { store, move } = kindOf(to);
    if (typeof to !== 'number') return this.add(`${store} ${this.input(source)}, ${this.inFrame(to.offset)}`);
    const from = this.input(source, 0, nameOf(to));
    if (from !== nameOf(to)) this.add(`${move} ${nameOf(to)}, ${from}`);
  }

  private produce(instruction: Instruction): void {
    const home = this.allocation.homeOf(instruction.result)!;
    const { store, scratch } = kindOf(home);
    this.calculate(instruction, typeof home === 'number' ? nameOf(home) : scratch[0]);
    if (typeof home !== 'number') this.add(`${store} ${scratch[0]}, ${this.inFrame(home.offset)}`);
  }

  private calculate(instruction: Instruction, to: string): void {
    const { operation, inputs, immediate, symbol, slot } = instruction;
    const { base, size, outgoingSize } = this.frame;
    switch (operation) {
      case 'constant':
        return this.add(`li ${to}, ${immediate}`);
      case 'address':
        return this.add(`lui ${to}, %hi(${symbol})`, `addi ${to}, ${to}, %lo(${symbol})`);
      case 'slot':
        return this.add(...addTo(to, nameOf(base), size + slot!.offset + immediate));
      case 'double':
        return this.add(`fld ${to}, ${this.atSymbol(this.out.doubleLabel(symbol!))}`);
      case 'join':
        inputs.forEach((word, index) => this.add(`sw ${this.input(word)}, ${this.inFrame(slot!.offset + 4 * index)}`));
        return this.add(`fld ${to}, ${this.inFrame(slot!.offset)}`);
      case 'grow':
        return this.add(`sub sp, sp, ${this.input(inputs[0])}`, ...addTo(to, 'sp', outgoingSize));
    }
    if (isLoad(operation)) this.add(`${operation} ${to}, ${this.address(instruction)}`);
    else if (operation.startsWith('fcvt.w')) this.add(`${operation} ${to}, ${this.inputs(inputs)}, rtz`);
    else if (inputs.length === 2 || operation.startsWith('f')) this.add(`${operation} ${to}, ${this.inputs(inputs)}`);
    else this.add(`${operation === 'sltu' ? 'sltiu' : `${operation}i`} ${to}, ${this.inputs(inputs)}, ${immediate}`);
  }

  private jump({ operation, inputs, targets }: Instruction, following: BasicBlock | undefined): void {
    const inverts = targets[0] === following;
    const [taken, otherwise] = inverts ? targets.toReversed() : targets;
    if (otherwise) {
      const branch = inverts ? OPPOSITE[operation as Branch] : operation;
      this.add(`${branch} ${this.inputs(inputs)}, ${this.labelOf(taken)}`);
    }
    const last = otherwise ?? taken;
    if (last !== following) this.add(`j ${this.labelOf(last)}`);
  }
}
