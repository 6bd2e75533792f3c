import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../../../machine/encoding/registers.ts';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { MNEMONICS } from '../../../../userland/toolchain/assembler/mnemonics.ts';
import { gcc, qemu, scratchFolder, spawn } from '../../../support/command.ts';
import { linked, object, sectionOf } from '../samples.ts';

function gnuBytes(text) {
  const cwd = scratchFolder({ 'a.s': `.option norvc\n.option norelax\n${text}\n` });
  const flags = ['-march=rv32imafdc_zifencei_zihintpause', '-mabi=ilp32', '-nostdlib', '-Wl,-Ttext=0x10000,-e0', 'a.s'];
  expect(spawn('riscv64-unknown-elf-gcc', flags, { cwd }).stderr).toBe('');
  return sectionOf(readFileSync(join(cwd, 'a.out')), '.text').bytes;
}

function expectSameBytes(body) {
  const text = `_start:\n${body}\n.balign 4, 0`;
  const words = (bytes) => Buffer.from(bytes).toString('hex').match(/.{8}/g);
  expect(words(sectionOf(linked(text), '.text').bytes)).toEqual(words(gnuBytes(text)));
}

const IMMEDIATES = [
  1, 4, 16, 31, 124, 252, 496, 1020, 2047, -1, -32, -512, -2048, 0xfffe0, 0x12345678, 0x7ffff800, -0x80000000,
];

/** Up to 40 uses of each form that our assembler accepts, and at least one. */
function uses(form) {
  const lines = Array.from({ length: 400 }, (_, round) => {
    const register = (slot, names) => names[[2, 8, 9, 15, 1, 31, 10][(round >> (2 * slot)) % 7]];
    const operands = form.slots.map((slot, index) =>
      slot
        .replace(/^fr.*/, register(index, FLOAT_REGISTER_NAMES))
        .replace(/r(d|s\d)/, register(index, REGISTER_NAMES))
        .replace('rounding', ['rne', 'rtz', 'rdn', 'rup', 'rmm', 'dyn'][round % 6])
        .replace('csr', ['fflags', 'frm', 'fcsr', 'instreth', '0x8ff'][round % 5])
        .replace('uimm', round % 32)
        .replace('imm', IMMEDIATES[round % IMMEDIATES.length])
        .replace('target', round % 2 ? '1b' : '2f'),
    );
    return `1: c.nop; ${form.name} ${operands.join(', ')}; c.nop; 2:`;
  });
  const accepted = [...new Set(lines)].filter((line) => {
    try {
      return object(line);
    } catch {
      return false;
    }
  });
  expect(accepted, form.name).not.toEqual([]);
  return accepted.slice(0, 40).map((line) => line.replace(/\b(c\.[^;]*);/g, '.option rvc; $1; .option norvc;'));
}

test('every mnemonic assembles as it does with GNU as', () => {
  // GNU's linker is what shortens these three.
  const forms = [...MNEMONICS.values()]
    .flat()
    .filter(({ name }) => !['call', 'tail', 'jump'].includes(name))
    // It takes no rounding mode on a conversion that is exact.
    .filter(({ name, slots }) => !(name.startsWith('fcvt.d.') && slots.includes('rounding')));
  expectSameBytes([...forms.flatMap(uses), 'fence rw, w', 'fence io, iorw'].join('\n'));
}, 60_000);

test('data, expressions and macros assemble as they do with GNU as', () => {
  expectSameBytes(String.raw`
    .word 1 + 2 * 3, 1 + 2 & 4, 1 << 4 + 1, -7 / 2, -7 % 2, ~0 ^ 5, !3, !0, 2 < 3, 2 == 2 && 1, 017, 0b11, 'a', '\n'
    .word end - _start, end + 4, (end - _start) / 2
    .quad 0x123456789abcdef0, -2
    .ascii "a\tb\x41\101\"", "é" ; .asciz "#;" /* a comment */
    .irp n, 0, 63, 64, 127, 128, 624485; .uleb128 \n; .sleb128 \n; .sleb128 -\n; .endr
    .float 1.5, 0.1, -inf; .double -0.1, +2e-310, 5
    .fill 3, 2, 0x1234; .space 3, 7; .p2align 3, 9
    .macro pair first, second=9, rest:vararg
    label\@: .byte \first, \second
    .ifnb \rest
    pair \rest
    .endif
    .endm
    pair 1; pair 1 2; pair 1, 2, 3, 4, 5; pair second=2, first=(1 + 3)
    .macro down n
    .if \n == 0
    .exitm
    .elseif \n & 1
    .byte \n
    .else
    .half \n
    .endif
    down (\n-1)
    .endm
    down 5
    .set i, 0
    .rept 3; .byte i; .set i, i + 2; .endr
    .irpc digit, 789; .byte 1\digit; .endr
    .org _start + 400
    lui a0, %hi(end + 0x800); sw a1, %lo(end + 0x800)(a0)
    1: auipc a0, %pcrel_hi(end); nop; lw a0, %pcrel_lo(1b)(a0)
    bgtu a0, a1, end
    .zero 5000
    .option rvc
    addi sp, sp, -32; lw a0, 8(sp); mv a0, a1; li a5, 3; add a0, a0, a1; ret
    end:`);
});

test.each(['-O0', '-O2', '-Os -march=rv32imac -mcmodel=medany', '-O3 -g3 -ffunction-sections -fdata-sections'])(
  'what gcc -S %s writes runs under QEMU as its own build does',
  (flags) => {
    const folder = scratchFolder();
    const source = packagePath('test/programs/cow.c');
    const text = readFileSync(gcc(source, join(folder, 'cow.s'), '-S', ...flags.split(' ')), 'utf8');
    writeFileSync(join(folder, 'ours'), linked(text), { mode: 0o755 });
    expect(qemu([join(folder, 'ours')])).toEqual(qemu([gcc(source, join(folder, 'theirs'))]));
    expect(spawn('riscv64-unknown-elf-readelf', ['-aw', join(folder, 'ours')]).stderr).toBe('');
  },
);

test('gdb and addr2line read the lines of an assembly program', () => {
  const program = join(scratchFolder({ program: linked('.globl _start\n_start: nop\n\nsecond: ret') }), 'program');
  expect(spawn('riscv64-unknown-elf-addr2line', ['-se', program, '10004']).stdout).toBe('a.s:4\n');
  expect(spawn('gdb-multiarch', ['-batch', '-ex', 'info line a.s:4', program]).stdout).toContain(
    'starts at address 0x10004 <second>',
  );
});

test('a call reaches across more than a megabyte of other code', () => {
  const far = '.zero 3 << 20\n.globl far\nfar: li a0, 42; ret';
  const program = join(scratchFolder(), 'program');
  writeFileSync(program, linked('_start: call far; li a7, 93; ecall', far), { mode: 0o755 });
  expect(qemu([program]).status).toBe(42);
});
