// Random programs that always end, and then write out their registers and data. They run under Linux too.

import { decode } from '../../machine/encoding/decode.ts';
import { randomStream } from '../../machine/random.ts';
import { floatOperation } from './float-program.ts';
import * as asm from './instructions.ts';

const { add, addi, and, andi, auipc, jal, jalr, li, sizeOf } = asm;
const [RA, SP, MASK, OUTER, INNER, ADDRESS, SCRATCH, MIDDLE, EDGE] = [1, 2, 3, 4, 5, 6, 7, 8, 9];
const FREE = [0, 10, 11, 12, 13, 14, 15, 16, 28, 31];
const AWKWARD = [0, 1, -1, 2 ** 31 - 1, -(2 ** 31), 31, 32, 0xffff, -2];
const CODE_BYTES = 0x6000;
const DATA_BYTES = 0xa000;

const COMPRESSED = Array.from({ length: 0x10000 }, (_, half) => half)
  .filter((half) => (half & 3) !== 3)
  .map((half) => ({ half, ...decode(half) }));
const among = (pattern, test) => COMPRESSED.filter((form) => pattern.test(form.op) && test(form));
const COMPRESSED_PLAIN = [
  among(/^(addi|andi|lui)$/, ({ rd }) => rd > 0 && FREE.includes(rd)),
  among(/^(s[lr][la]i|add|sub|xor|or|and)$/, ({ rd }) => rd > 0 && FREE.includes(rd)),
  among(/^lw$/, ({ rd, rs1 }) => FREE.includes(rd) && [SP, MIDDLE, EDGE].includes(rs1)),
  among(/^(sw|f[ls][wd])$/, ({ rs1 }) => [SP, MIDDLE, EDGE].includes(rs1)),
];
const COMPRESSED_SKIPS = among(/^(beq|bne|jal)$/, ({ op, rd, imm }) => imm > 0 && (op !== 'jal' || rd === 0));
const COMPRESSED_RETURN = [0x8082];

/** `forLinux` adds the fences that RISC-V asks for, and leaves out `sc.w`, which may fail at any time. */
export function randomProgram(seed, { base = 0x10000, forLinux = false } = {}) {
  const random = randomStream(seed, 'kernel');
  const pick = (choices) => choices[random(choices.length)];
  const free = () => pick(FREE);
  const small = () => (random(2) ? random(4096) - 2048 : random(9) - 4);
  const data = base + CODE_BYTES;
  const transfer = (from, by) =>
    random(5) === 0
      ? pick([asm.floatLoad, asm.floatStore])(pick([2, 3]), free(), from, by)
      : random(2)
        ? asm.load(pick([0, 1, 2, 2, 4, 5]), free(), from, by)
        : asm.store(pick([0, 1, 2, 2]), free(), from, by);
  const skip = (funct3, a, b, body) => [...asm.branch(funct3, a, b, sizeOf(body) + 4), ...body];

  const plain = [
    () => asm.rType(0x33, random(8), random(2), free(), free(), free()),
    () => asm.rType(0x33, pick([0, 5]), 0x20, free(), free(), free()),
    () => asm.iType(0x13, pick([0, 2, 3, 4, 6, 7]), free(), free(), small()),
    () => asm.rType(0x13, ...pick([[1, 0], [5, 0], [5, 0x20]]), free(), free(), random(32)), // prettier-ignore
    () => asm.upper(pick([0x37, 0x17]), free(), random(2 ** 32)),
    () => li(free(), pick(AWKWARD)),
    () => add(free(), free(), pick([OUTER, INNER])),
    () => floatOperation(random, random(2), free, free),
    () => [pick(pick(COMPRESSED_PLAIN)).half],
    () => transfer(pick([SP, MIDDLE, EDGE]), small() & -4),
    () => [...and(ADDRESS, free(), MASK), ...add(ADDRESS, ADDRESS, SP), ...transfer(ADDRESS, small() & -4)],
  ];
  const unusual = [
    () => transfer(EDGE, random(9) - 4),
    () => asm.atomic(pick([0, 1, 4, 8, 12, 16, 20, 24, 28]), free(), MIDDLE, free()),
    () => [...asm.atomic(2, free(), EDGE, 0), ...(forLinux ? [] : asm.atomic(3, free(), pick([EDGE, SP]), free()))],
    () => asm.csr(pick([1, 2, 3, 5, 6, 7]), free(), 1, free()),
    () => asm.csr(5, free(), 2, random(5)),
    () => asm.csr(2, free(), forLinux ? 3 : 0xc00 + random(3), 0),
    // Data in the middle of code.
    () => [...jal(ADDRESS, 12), 0, 0, 0, 0, ...transfer(ADDRESS, 0), ...transfer(ADDRESS, 0)],
    // A jump table of two.
    () => [
      ...[auipc(ADDRESS), andi(SCRATCH, free(), 4), add(ADDRESS, ADDRESS, SCRATCH)].flat(),
      ...[jalr(pick([0, ADDRESS]), ADDRESS, 16 + random(2)), addi(free(), free(), 5)].flat(),
    ],
    // Now and then, rewrite the constant in the next instruction.
    () => [
      ...andi(SCRATCH, OUTER, pick([3, 15])),
      ...skip(1, SCRATCH, 0, [
        ...auipc(ADDRESS),
        ...asm.store(0, OUTER, ADDRESS, 15),
        ...(forLinux ? asm.FENCE_I : add(0, 0, 0)),
      ]),
      ...addi(10, 10, 0),
    ],
  ];

  function block(length, allowed) {
    return Array.from({ length: 1 + random(length) }, () => {
      const kind = random(4) === 0 && length > 1 ? pick(allowed) : 'plain';
      const inner = (without) =>
        block(
          Math.min(6, length - 2),
          allowed.filter((other) => other !== without),
        );
      if (kind === 'plain') return pick(random(12) ? plain : unusual)();
      if (kind === 'loop') return asm.loop(INNER, 1 + random(12), inner('loop'));
      if (kind === 'call') {
        const callee = [...inner('call'), ...pick([jalr(0, RA, 0), COMPRESSED_RETURN])];
        return [...jal(0, sizeOf(callee) + 4), ...callee, ...jal(RA, -sizeOf(callee)), ...jal(RA, -sizeOf(callee) - 4)];
      }
      const body = inner();
      if (kind === 'short') {
        const forms = COMPRESSED_SKIPS.filter(({ imm }) => imm === sizeOf(body) + 2);
        return forms.length > 0 ? [pick(forms).half, ...body] : body;
      }
      const otherwise = random(2) ? inner() : [];
      const then = otherwise.length > 0 ? [...body, ...jal(0, sizeOf(otherwise) + 4)] : body;
      return [...skip(pick([0, 1, 4, 5, 6, 7]), free(), free(), then), ...otherwise];
    }).flat();
  }

  const everyRegister = Array.from({ length: 31 }, (_, i) => i + 1);
  const code = [
    ...everyRegister.map((register) => li(register, random(2 ** 32))),
    ...[
      li(SP, data + 0x800),
      li(MIDDLE, data + 0x4400),
      li(EDGE, data + 0x9000),
      li(MASK, pick([0x7ffc, 0x7ffc, 0x7fff])),
    ],
    asm.loop(OUTER, 20 + random(100), block(60, ['if', 'if', 'short', 'loop', 'call'])),
    ...everyRegister.map((register) => asm.sw(register, SP, 4 * register)),
    ...everyRegister.map((register) => asm.floatStore(3, register, SP, 128 + 8 * register)),
    ...[asm.csr(2, 10, 3, 0), asm.sw(10, SP, 0)],
    ...[li(10, 1), li(11, data), li(12, DATA_BYTES), li(17, 64), asm.ECALL, li(10, 0), li(17, 94), asm.ECALL],
  ];
  // Often just before the end of a page, so that the hot loop lies on two.
  const start = random(2) ? 0 : 0x1000 - 2 * (150 + random(150));
  const image = new Uint8Array(CODE_BYTES + DATA_BYTES);
  image.set(asm.bytesOf(...code), start);
  for (let i = CODE_BYTES; i < image.length; i += 3) image[i] = random(256);
  return { base, entry: base + start, image };
}
