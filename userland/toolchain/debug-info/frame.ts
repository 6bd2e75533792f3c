// What the debugging tools are told about a stopped program.
import { littleEndian } from './byte-reader.ts';

/** Gives `size` bytes of the program's memory, or undefined if any of them cannot be read. */
export type ReadMemory = (address: number, size: number) => Uint8Array | undefined;

/** One call in progress. */
export interface Frame {
  /** Where it goes on. */
  readonly pc: number;
  /** The address to look up lines and variables by: in a caller, one that is still inside the call instruction. */
  readonly lookupPc: number;
  /** Unsigned. A caller's registers are undefined where the callee need not have kept them. */
  readonly registers: readonly (number | undefined)[];
  /** The bits of f0 to f31, where they are known. */
  readonly floatRegisters?: readonly (bigint | undefined)[];
  /** The stack pointer before this call, if it is known. DWARF calls it the canonical frame address. */
  readonly base: number | undefined;
}

export function readWord(memory: ReadMemory, address: number): number | undefined {
  const bytes = memory(address >>> 0, 4);
  return bytes && Number(littleEndian(bytes));
}
