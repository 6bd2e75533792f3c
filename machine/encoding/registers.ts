// The names of the registers: the calling convention's for the integer and floating-point ones, and the CSRs'.

export const REGISTER_NAMES: readonly string[] =
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'.split(' ');

export const FLOAT_REGISTER_NAMES: readonly string[] = (
  'ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7 ' +
  'fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11'
).split(' ');

/** The control and status registers that user mode has. The counters are read-only, and come in two halves. */
export const Csr = {
  fflags: 0x001,
  frm: 0x002,
  fcsr: 0x003,
  cycle: 0xc00,
  time: 0xc01,
  instret: 0xc02,
  cycleh: 0xc80,
  timeh: 0xc81,
  instreth: 0xc82,
} as const;

function numbered(names: readonly string[], prefix: string): Map<string, number> {
  const numbers = new Map<string, number>();
  names.forEach((name, number) => numbers.set(name, number).set(prefix + number, number));
  return numbers;
}

const NUMBERS = numbered(REGISTER_NAMES, 'x').set('fp', 8);
const FLOAT_NUMBERS = numbered(FLOAT_REGISTER_NAMES, 'f');

/** Accepts `a0`, `x10` and `fp`. */
export function registerNumber(name: string): number | undefined {
  return NUMBERS.get(name);
}

/** Accepts `fa0` and `f10`. */
export function floatRegisterNumber(name: string): number | undefined {
  return FLOAT_NUMBERS.get(name);
}
