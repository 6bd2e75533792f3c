import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../../../machine/encoding/decode.ts';
import { SourceError } from '../../../../userland/toolchain/source.ts';
import { object, SNAPSHOT } from '../samples.ts';

const bytes = (text) => [...object(text).sections[0].bytes];
const code = (text) => [...new Uint32Array(object(text).sections[0].bytes.buffer)].map((word) => decode(word));

test('.asciiz ends its string, and .float takes hexadecimal numbers and nan', () => {
  expect(bytes('.asciiz "ok"; .float -0x1.8p0, nan')).toEqual([111, 107, 0, 0, 0, 0xc0, 0xbf, 0, 0, 0xc0, 0x7f]);
  expect(() => bytes('.double 1.5, x')).toThrow(/a.s:1:14: .*expected a number/);
});

test('a branch grows only when it cannot reach', () => {
  expect(code('beq a0, a1, 1f; .zero 4088; 1:')[0]).toMatchObject({ op: 'beq', imm: 4092 });
  expect(code('beq a0, a1, 1f; .zero 4092; 1:').slice(0, 2)).toMatchObject([
    { op: 'bne', imm: 8 },
    { op: 'jal', imm: 4096 },
  ]);
});

test('a symbol may be named like a floating-point register, a rounding mode or a CSR', () => {
  expect(code('.set time, 5; f1: li a0, time; j f1; rtz: beqz a0, rtz; rdtime a1')).toMatchObject([
    { op: 'addi', imm: 5 },
    { op: 'jal', imm: -4 },
    { op: 'beq', imm: 0 },
    { op: 'csrrs', imm: 0xc01 },
  ]);
});

test('one growing branch can push another out of reach', () => {
  expect(
    code('beqz a0, 1f; beqz a1, 2f; .zero 4084; 1: .zero 8; 2:')
      .slice(0, 4)
      .map(({ op }) => op),
  ).toEqual(['bne', 'jal', 'bne', 'jal']);
});

test('a call is one instruction when in range, and two beyond', () => {
  expect(code('call s1; s1:')).toMatchObject([{ op: 'jal', rd: 1, imm: 4 }]);
  expect(code('call f; .zero 1<<20; f:').slice(0, 2)).toMatchObject([
    { op: 'auipc', imm: 1 << 20 },
    { op: 'jalr', imm: 8 },
  ]);
});

test('constants may be defined after their use', () => {
  const [add, high, low] = code('addi a0, a0, size; li a1, size << 12 | 1; .data; text: .ascii "é;#"; size = . - text');
  expect([add.imm, high.imm + low.imm]).toEqual([4, 0x4001]);
});

test('a difference of labels counts the branches between them at their final size', () => {
  expect([...object('a: beqz a0, b; .zero 5000; b: .data; .uleb128 b - a; .half b - a').sections[1].bytes]).toEqual([
    0x90, 0x27, 0x90, 0x13,
  ]);
});

test('a file saved on Windows reads like a clean one', () => {
  expect(bytes('\ufeffa:\r\n\tNOP # ü\r\n\r\n\tj a\r\n')).toEqual(bytes('a: nop\nj a'));
});

test.each([
  ['nop\n  addi a0, a0, 5000', 'a.s:2:16: error: 5000 is outside the range -2048 to 2047'],
  ['lw a0, 4(q1)', "1:10: error: 'q1' is not a register"],
  ['mv a0, 5', "1:8: error: wrong kind of operand: write 'mv rd, rs1'"],
  ['ld a0, 0(sp)', 'it is RV64'],
  ['fadd.s fa0, fa0, a1', "write 'fadd.s frd, frs1, frs2'"],
  ['fadd.q fa0, fa0, fa1', 'single and double precision only'],
  ['fmv.x.d a0, fa0', 'it is RV64'],
  ['csrr a0, mstatus', 'control registers are fflags, frm'],
  ['x: nop\nx: nop', "2:1: error: 'x' is already defined at a.s:1"],
  ['j 1f\nnop', "1:3: error: the label '1f' is not defined"],
  ['.ascii “hi”', 'typographic'],
  ['.ascii "hi', 'never ends'],
  ['nop /* and', '1:5: error: this comment never ends'],
  ['.bss\n.word 1', 'only zeros'],
  ['c.addi a0, 100', 'c.addi cannot hold these operands'],
  ['.macro m\nbad\n.endm\nm', "2:1: error: unknown instruction 'bad' (in the macro used at a.s:4)"],
  ['.if 1\nnop', '1:1: error: this has no .endif'],
  ['.macro m\nm\n.endm\nm', 'nested only'],
  ['.macro m a\nm \\a\\a\n.endm\nm x', 'characters a line'],
  ['.rept 2000000\n.rept 2000000\nnop\n.endr\n.endr', 'statements'],
  ['.zero 1<<30', 'limit of 256 MiB'],
  ['a = b\nb = a\n.word a', 'defined by itself'],
  [`.word ${'('.repeat(9999)}`, 'nested only'],
])('mistake %# is explained', (text, message) => {
  expect(() => object(text)).toThrow(message);
});

test('mangled source gives an object or a source error', () => {
  const insertion = fc.constantFrom(
    '',
    '(',
    '"',
    '\\',
    ',',
    '-',
    '.',
    ':',
    '%',
    '\n',
    "'",
    '1f',
    '\n.endr\n',
    '\n.bss\n',
    '\n.org ',
    '\n.uleb128 ',
  );
  const property = fc.property(fc.nat(SNAPSHOT.length), fc.nat(5), insertion, (at, removed, inserted) => {
    try {
      return object(SNAPSHOT.slice(0, at) + inserted + SNAPSHOT.slice(at + removed)).sections.length > 0;
    } catch (error) {
      return error instanceof SourceError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300, unbiased: true });
});
