// The names that the calling convention gives to the 32 integer registers.

export const REGISTER_NAMES: readonly string[] =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'.split(' ');

const NUMBERS = new Map<string, number>([['fp', 8]]);
REGISTER_NAMES.forEach((name, number) => NUMBERS.set(name, number).set(`x${number}`, number));

/** Accepts `a0`, `x10` and `fp`. */
export function registerNumber(name: string): number | undefined {
  return NUMBERS.get(name);
}
