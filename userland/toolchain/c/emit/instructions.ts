// Spells one instruction in assembly, fetching spilled inputs into the scratch registers.

import { REGISTER_NAMES } from '../../../../machine/encoding/registers.ts';
import type { Allocation } from '../allocate/allocate.ts';
import type { Frame } from '../allocate/frame.ts';
import { isLoad, isStore, type BasicBlock, type Branch, type Instruction, type Register } from '../ir/ir.ts';
import { fitsImmediate, SCRATCH } from '../ir/machine.ts';
import { plus } from './output.ts';

const [VALUE_SCRATCH, ADDRESS_SCRATCH] = SCRATCH.map((register) => REGISTER_NAMES[register]);
const OPPOSITE: Record<Branch, Branch> = { beq: 'bne', bne: 'beq', blt: 'bge', bge: 'blt', bltu: 'bgeu', bgeu: 'bltu' };

export const addToStackPointer = (result: string, bytes: number): string[] =>
  fitsImmediate(bytes)
    ? [`addi ${result}, sp, ${bytes}`]
    : [`li ${ADDRESS_SCRATCH}, ${bytes | 0}`, `add ${result}, sp, ${ADDRESS_SCRATCH}`];

export class Speller {
  private lines: string[] = [];

  constructor(
    private readonly allocation: Allocation,
    private readonly frame: Frame,
    private readonly labelOf: (block: BasicBlock) => string,
  ) {}

  /** `following` is the block that needs no jump. Gives nothing for an instruction that has become needless. */
  spell(instruction: Instruction, following: BasicBlock | undefined): string[] {
    this.lines = [];
    const { operation, inputs, symbol, targets } = instruction;
    if (targets.length > 0) this.jump(instruction, following);
    else if (operation === 'move') this.move(instruction.result, inputs[0]);
    else if (operation === 'call') this.add(symbol ? `call ${symbol}` : `jalr ${this.input(inputs[0])}`);
    else if (operation === 'asm') this.add(symbol!);
    else if (operation === 'trap') this.add('ebreak');
    else if (isStore(operation)) this.add(`${operation} ${this.input(inputs[0])}, ${this.address(instruction)}`);
    else this.produce(instruction);
    return this.lines;
  }

  private add(line: string): void {
    this.lines.push(line);
  }

  private input(register: Register, scratch = VALUE_SCRATCH): string {
    const home = this.allocation.homeOf(register)!;
    if (typeof home === 'number') return REGISTER_NAMES[home];
    this.add(`lw ${scratch}, ${this.inFrame(home.offset, scratch)}`);
    return scratch;
  }

  private inFrame(offsetFromCaller: number, scratch = ADDRESS_SCRATCH): string {
    return this.offsetFrom('sp', this.frame.size + offsetFromCaller, scratch);
  }

  private offsetFrom(base: string, offset: number, scratch: string): string {
    if (fitsImmediate(offset)) return `${offset}(${base})`;
    const low = (offset << 20) >> 20;
    this.add(`lui ${scratch}, ${(offset - low) >>> 12}`);
    this.add(`add ${scratch}, ${scratch}, ${base}`);
    return `${low}(${scratch})`;
  }

  private address({ slot, symbol, immediate, inputs }: Instruction): string {
    if (slot) return this.inFrame(slot.offset + immediate);
    if (!symbol) return `${immediate}(${this.input(inputs[inputs.length - 1], ADDRESS_SCRATCH)})`;
    this.add(`lui ${ADDRESS_SCRATCH}, %hi(${plus(symbol, immediate)})`);
    return `%lo(${plus(symbol, immediate)})(${ADDRESS_SCRATCH})`;
  }

  private move(result: Register, source: Register): void {
    const to = this.allocation.homeOf(result)!;
    if (to === this.allocation.homeOf(source)) return;
    if (typeof to !== 'number') return this.add(`sw ${this.input(source)}, ${this.inFrame(to.offset)}`);
    const from = this.input(source, REGISTER_NAMES[to]);
    if (from !== REGISTER_NAMES[to]) this.add(`mv ${REGISTER_NAMES[to]}, ${from}`);
  }

  private produce(instruction: Instruction): void {
    const { operation, inputs, immediate, symbol, slot } = instruction;
    const home = this.allocation.homeOf(instruction.result)!;
    const to = typeof home === 'number' ? REGISTER_NAMES[home] : VALUE_SCRATCH;
    if (operation === 'constant') this.add(`li ${to}, ${immediate}`);
    else if (operation === 'address') this.lines.push(`lui ${to}, %hi(${symbol})`, `addi ${to}, ${to}, %lo(${symbol})`);
    else if (operation === 'slot')
      this.lines.push(...addToStackPointer(to, this.frame.size + slot!.offset + immediate));
    else if (isLoad(operation)) this.add(`${operation} ${to}, ${this.address(instruction)}`);
    else if (inputs.length === 2) this.add(`${operation} ${to}, ${this.twoInputs(inputs)}`);
    else this.add(`${operation === 'sltu' ? 'sltiu' : `${operation}i`} ${to}, ${this.input(inputs[0])}, ${immediate}`);
    if (typeof home !== 'number') this.add(`sw ${to}, ${this.inFrame(home.offset)}`);
  }

  private twoInputs([a, b]: readonly Register[]): string {
    return `${this.input(a)}, ${this.input(b, ADDRESS_SCRATCH)}`;
  }

  private jump({ operation, inputs, targets }: Instruction, following: BasicBlock | undefined): void {
    const inverts = targets[0] === following;
    const [taken, otherwise] = inverts ? targets.toReversed() : targets;
    if (otherwise) {
      const branch = inverts ? OPPOSITE[operation as Branch] : operation;
      this.add(`${branch} ${this.twoInputs(inputs)}, ${this.labelOf(taken)}`);
    }
    const last = otherwise ?? taken;
    if (last !== following) this.add(`j ${this.labelOf(last)}`);
  }
}
