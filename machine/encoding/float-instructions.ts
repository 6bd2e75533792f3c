// The instructions of F and D. Most come in a pair: `.s` on singles, and `.d` on doubles.
import { row, type Encoding, type Format, type RegisterOperand } from './formats.ts';

/** By their number in an instruction or in `frm`. 5 and 6 are reserved. */
export const ROUNDING_MODES: readonly (string | undefined)[] = [
  'rne',
  'rtz',
  'rdn',
  'rup',
  'rmm',
  undefined,
  undefined,
  'dyn',
];
/** In an instruction, it means the mode that `frm` holds. */
export const DYNAMIC_ROUNDING = 7;

const [S, D] = [0, 1];
const ALL: RegisterOperand[] = ['rd', 'rs1', 'rs2'];

/** `variant` stands where rs2 would, in an instruction that has one source. */
function operation(format: Format, funct7: number, floats: RegisterOperand[], funct3 = 0, variant = 0): Encoding {
  return { format, bits: row(format, 0x53, funct3, funct7).bits | (variant << 20), floats };
}

function ofPrecision<Suffix extends string>(suffix: Suffix, precision: number) {
  const fused = (opcode: number): Encoding => ({ ...row('fused', opcode, 0, precision), floats: [...ALL, 'rs3'] });
  const rows = {
    fmadd: fused(0x43),
    fmsub: fused(0x47),
    fnmsub: fused(0x4b),
    fnmadd: fused(0x4f),
    fadd: operation('rounded', 0x00 | precision, ALL),
    fsub: operation('rounded', 0x04 | precision, ALL),
    fmul: operation('rounded', 0x08 | precision, ALL),
    fdiv: operation('rounded', 0x0c | precision, ALL),
    fsqrt: operation('roundedUnary', 0x2c | precision, ['rd', 'rs1']),
    fsgnj: operation('register', 0x10 | precision, ALL, 0),
    fsgnjn: operation('register', 0x10 | precision, ALL, 1),
    fsgnjx: operation('register', 0x10 | precision, ALL, 2),
    fmin: operation('register', 0x14 | precision, ALL, 0),
    fmax: operation('register', 0x14 | precision, ALL, 1),
    fle: operation('register', 0x50 | precision, ['rs1', 'rs2'], 0),
    flt: operation('register', 0x50 | precision, ['rs1', 'rs2'], 1),
    feq: operation('register', 0x50 | precision, ['rs1', 'rs2'], 2),
    fclass: operation('unary', 0x70 | precision, ['rs1'], 1),
    'fcvt.w': operation('roundedUnary', 0x60 | precision, ['rs1']),
    'fcvt.wu': operation('roundedUnary', 0x60 | precision, ['rs1'], 0, 1),
  };
  const named = Object.entries(rows).map(([name, encoding]) => [`${name}.${suffix}`, encoding]);
  return Object.fromEntries(named) as Record<`${keyof typeof rows}.${Suffix}`, Encoding>;
}

export const FLOAT_INSTRUCTIONS = {
  flw: { ...row('load', 0x07, 2), floats: ['rd'] },
  fld: { ...row('load', 0x07, 3), floats: ['rd'] },
  fsw: { ...row('store', 0x27, 2), floats: ['rs2'] },
  fsd: { ...row('store', 0x27, 3), floats: ['rs2'] },
  ...ofPrecision('s', S),
  ...ofPrecision('d', D),
  'fcvt.s.w': operation('roundedUnary', 0x68 | S, ['rd']),
  'fcvt.s.wu': operation('roundedUnary', 0x68 | S, ['rd'], 0, 1),
  'fcvt.d.w': operation('roundedUnary', 0x68 | D, ['rd']),
  'fcvt.d.wu': operation('roundedUnary', 0x68 | D, ['rd'], 0, 1),
  'fcvt.s.d': operation('roundedUnary', 0x20 | S, ['rd', 'rs1'], 0, D),
  'fcvt.d.s': operation('roundedUnary', 0x20 | D, ['rd', 'rs1'], 0, S),
  'fmv.x.w': operation('unary', 0x70, ['rs1']),
  'fmv.w.x': operation('unary', 0x78, ['rd']),
} satisfies Record<string, Encoding>;

export type FloatOp = keyof typeof FLOAT_INSTRUCTIONS;
