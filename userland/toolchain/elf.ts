// The numbers and sizes of the 32-bit ELF format that the linker writes and the debugging tools read.

export const ELF_MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const MACHINE_RISCV = 243;
export const HEADER_SIZE = 52;
export const SEGMENT_HEADER_SIZE = 32;
export const SECTION_HEADER_SIZE = 40;
export const SYMBOL_SIZE = 16;

export const SECTION_TYPE = { bytes: 1, symbols: 2, strings: 3, zeros: 8 } as const;
export const SECTION_FLAG = { write: 1, allocate: 2, execute: 4 } as const;
export const SYMBOL_TYPE = { none: 0, object: 1, function: 2 } as const;
export const SYMBOL_BINDING = { local: 0, global: 1, common: 1, weak: 2 } as const;
/** In place of a section's index, for a symbol that is a plain number. */
export const ABSOLUTE = 0xfff1;

export const isElf = (bytes: Uint8Array): boolean => ELF_MAGIC.every((byte, index) => bytes[index] === byte);
