// The intermediate form: RISC-V's operations on any number of 32-bit registers, in basic blocks.

import type { Entity } from '../check/tree.ts';
import type { Token } from '../lex/token.ts';

/** Those below FIRST_VIRTUAL are the machine's own. None of them carries a value from one block to the next. */
export type Register = number;
export const NONE = -1;
export const FIRST_VIRTUAL = 32;
export const isVirtual = (register: Register): boolean => register >= FIRST_VIRTUAL;

/** With one input, the second operand is the immediate. */
export type Calculation =
  | 'add'
  | 'sub'
  | 'mul'
  | 'mulhu'
  | 'div'
  | 'divu'
  | 'rem'
  | 'remu'
  | 'and'
  | 'or'
  | 'xor'
  | 'sll'
  | 'srl'
  | 'sra'
  | 'slt'
  | 'sltu';
/** The address is the immediate plus the slot, the symbol or the last input. A store's first input is the value. */
export type Access = 'lb' | 'lbu' | 'lh' | 'lhu' | 'lw' | 'sb' | 'sh' | 'sw';
export type Branch = 'beq' | 'bne' | 'blt' | 'bge' | 'bltu' | 'bgeu';
/** `address` and `slot` give the address of a symbol and of a stack slot. A call without a symbol goes to its first input. */
export type Operation =
  | Calculation
  | Access
  | Branch
  | 'constant'
  | 'address'
  | 'slot'
  | 'move'
  | 'call'
  | 'asm'
  | 'jump'
  | 'return'
  | 'trap';

export const isLoad = (operation: Operation): boolean => /^l[bhw]/.test(operation);
export const isStore = (operation: Operation): boolean =>
  operation === 'sb' || operation === 'sh' || operation === 'sw';

/** Room in the stack frame. */
export interface Slot {
  readonly size: number;
  readonly alignment: number;
  /** From the caller's stack pointer. It is known early for arguments, and for the rest when the frame is laid out. */
  offset: number;
}

/** A block of the source that declares variables. */
export interface LexicalScope {
  readonly parent: LexicalScope | undefined;
  readonly variables: readonly Entity[];
  readonly children: LexicalScope[];
}

export interface Instruction {
  operation: Operation;
  result: Register;
  inputs: Register[];
  immediate: number;
  /** For `asm`, its text. */
  symbol: string | undefined;
  slot: Slot | undefined;
  /** The machine registers that it overwrites, a bit each. */
  clobbers: number;
  /** Only a block's last instruction has any. A branch goes to the first if its test holds. */
  targets: BasicBlock[];
  at: Token;
  scope: LexicalScope;
}

/** Loads are not counted as pure: the program's references to memory are the whole point, so none is dropped or moved. */
export const isPure = ({ operation, result }: Instruction): boolean => result !== NONE && !isLoad(operation);

export interface BasicBlock {
  /** Its place in the function's list. */
  index: number;
  instructions: Instruction[];
  predecessors: BasicBlock[];
  loopDepth: number;
}

export const lastOf = (block: BasicBlock): Instruction => block.instructions[block.instructions.length - 1];

export interface Loop {
  /** The block that jumps into it. */
  readonly entry: BasicBlock;
  readonly blocks: readonly BasicBlock[];
}

/** Where an automatic variable lives. One aligned beyond the stack's own alignment floats within a larger slot. */
export type Storage =
  | { readonly kind: 'registers'; readonly registers: readonly Register[] }
  | { readonly kind: 'slot'; readonly slot: Slot; readonly realignment?: number }
  | { readonly kind: 'indirect'; readonly registers: readonly [pointer: Register] };

export interface Procedure {
  readonly entity: Entity;
  /** In the order of the source, which is also the order of the output. */
  blocks: BasicBlock[];
  /** Inner ones come first. */
  readonly loops: Loop[];
  registerCount: number;
  /** The registers that hold the author's variables. The rest are temporaries. */
  readonly variableRegisters: Set<Register>;
  readonly storage: Map<Entity, Storage>;
  readonly slots: Slot[];
  /** The most bytes of arguments that any call passes on the stack. */
  outgoingBytes: number;
  readonly scope: LexicalScope;
  /** The functions and static objects that it mentions. */
  readonly references: Set<Entity>;
}
