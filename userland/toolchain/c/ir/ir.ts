// The intermediate form: RISC-V's operations on any number of registers, in basic blocks.

import type { Entity } from '../check/tree.ts';
import type { Token } from '../lex/token.ts';
import type { VariableLength } from '../types/types.ts';

/**
 * Those below FIRST_VIRTUAL are the machine's own, numbered as in DWARF: the integer ones, then the floating ones.
 * None of them carries a value from one block to the next.
 */
export type Register = number;
export const NONE = -1;
export const FIRST_FLOATING = 32;
export const FIRST_VIRTUAL = 64;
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
/** An instruction of F or D on registers alone, such as `fadd.d` or `fcvt.w.s`. */
export type FloatCalculation = `f${string}.${string}`;
/** The address is the immediate plus the slot, the symbol or the last input. A store's first input is the value. */
export type Access = 'lb' | 'lbu' | 'lh' | 'lhu' | 'lw' | 'sb' | 'sh' | 'sw' | 'flw' | 'fld' | 'fsw' | 'fsd';
export type Branch = 'beq' | 'bne' | 'blt' | 'bge' | 'bltu' | 'bgeu';
/**
 * `address` and `slot` give the address of a symbol and of a stack slot. A call without a symbol goes to its first input.
 * `double` is a constant whose symbol spells its bits, and `join` makes a double of two words by way of its slot.
 * `grow` takes as many bytes from the stack as its input says, and gives their address.
 * `jumpTo` goes to the address in its input, which is that of one of its targets.
 */
export type Operation =
  | Calculation
  | FloatCalculation
  | Access
  | Branch
  | 'constant'
  | 'address'
  | 'slot'
  | 'double'
  | 'join'
  | 'grow'
  | 'move'
  | 'call'
  | 'asm'
  | 'jump'
  | 'jumpTo'
  | 'return'
  | 'trap';

export const isLoad = (operation: Operation): boolean => /^f?l[bhwd]/.test(operation);
export const isStore = (operation: Operation): boolean => /^f?s[bhwd]$/.test(operation);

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
  /** The machine registers that it overwrites, as a mask. */
  clobbers: number;
  /** Only a block's last instruction has any. A branch goes to the first if its test holds. */
  targets: BasicBlock[];
  at: Token;
  scope: LexicalScope;
}

/** Loads are not counted as pure: the program's references to memory are the whole point, so none is dropped or moved. */
export const isPure = ({ operation, result }: Instruction): boolean =>
  result !== NONE && !isLoad(operation) && operation !== 'grow';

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

/**
 * Where an automatic variable lives. One aligned beyond the stack's own alignment floats within a larger slot.
 * A variable-length array's address is also kept in a `note`, where the debugger can always find it.
 */
export type Storage =
  | { readonly kind: 'registers'; readonly registers: readonly Register[] }
  | { readonly kind: 'slot'; readonly slot: Slot; readonly realignment?: number }
  | { readonly kind: 'indirect'; readonly registers: readonly [pointer: Register]; readonly note?: Slot };

export interface Procedure {
  readonly entity: Entity;
  /** In the order of the source, which is also the order of the output. */
  blocks: BasicBlock[];
  /** The symbols of those whose address the program takes. */
  readonly namedBlocks: Map<BasicBlock, string>;
  /** Inner ones come first. */
  readonly loops: Loop[];
  registerCount: number;
  /** The registers that hold the author's variables. The rest are temporaries. */
  readonly variableRegisters: Set<Register>;
  /** The virtual registers that hold a float or a double. */
  readonly floatRegisters: Set<Register>;
  /** For some of those, the register that keeps the value while a call is under way. */
  readonly saveSlots: Map<Register, Register>;
  readonly storage: Map<Entity, Storage>;
  readonly lengths: Map<VariableLength, { readonly register: Register; readonly note: Slot }>;
  /** Whether the stack pointer moves after the prologue. */
  growsStack: boolean;
  readonly slots: Slot[];
  /** The most bytes of arguments that any call passes on the stack. */
  outgoingBytes: number;
  readonly scope: LexicalScope;
  /** The functions and static objects that it mentions. */
  readonly references: Set<Entity>;
}
