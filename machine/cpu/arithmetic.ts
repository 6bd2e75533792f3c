// The operations of RISC-V that JavaScript has no operator for. All take and return signed 32-bit numbers.

/** A double holds the product to within 2^11, and `imul` gives its low word exactly; together they fix the high word. */
const highWord = (a: number, b: number): number => Math.round((a * b - (Math.imul(a, b) >>> 0)) / 2 ** 32) | 0;

export const mulh = (a: number, b: number): number => highWord(a, b);
export const mulhsu = (a: number, b: number): number => highWord(a, b >>> 0);
export const mulhu = (a: number, b: number): number => highWord(a >>> 0, b >>> 0);

// Division never traps: by zero it gives all ones, and leaves the dividend as the remainder.
export const div = (a: number, b: number): number => (b === 0 ? -1 : (a / b) | 0);
export const divu = (a: number, b: number): number => (b === 0 ? -1 : ((a >>> 0) / (b >>> 0)) | 0);
export const rem = (a: number, b: number): number => (b === 0 ? a : (a % b) | 0);
export const remu = (a: number, b: number): number => (b === 0 ? a : ((a >>> 0) % (b >>> 0)) | 0);

/** What each atomic read-modify-write instruction leaves in memory. */
export const ATOMIC_UPDATES: Partial<Record<string, (old: number, operand: number) => number>> = {
  'amoswap.w': (_, operand) => operand,
  'amoadd.w': (old, operand) => (old + operand) | 0,
  'amoxor.w': (old, operand) => old ^ operand,
  'amoand.w': (old, operand) => old & operand,
  'amoor.w': (old, operand) => old | operand,
  'amomin.w': Math.min,
  'amomax.w': Math.max,
  'amominu.w': (old, operand) => (old >>> 0 < operand >>> 0 ? old : operand),
  'amomaxu.w': (old, operand) => (old >>> 0 > operand >>> 0 ? old : operand),
};
