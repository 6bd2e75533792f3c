import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIXED_BITS } from '../../../../machine/encoding/formats.ts';
import { INSTRUCTIONS } from '../../../../machine/encoding/instructions.ts';
import { disassemble } from '../../../../userland/toolchain/disassembler/disassemble.ts';
import { scratchFolder, spawn } from '../../../support/command.ts';

/** Versions of objdump differ on whether addi is written add, and so on. */
const normal = (text) =>
  text
    .replace(/\s+#.*| <.*|0x/g, '')
    .replace(/\s+/, ' ')
    .replace(/^(add|and|or|xor|sll|srl|sra)i /, '$1 ')
    .replace(/^(csr\w+)i /, '$1 ')
    .replace(/^(.*,unknown$|unimp|\.(2byte|4byte|insn).*)/, 'illegal');

function differences(words, size) {
  const cwd = scratchFolder({ 'a.s': words.map((word) => `.insn ${size}, ${word}\n`).join('') });
  expect(spawn('riscv64-unknown-elf-as', ['-march=rv32imafdc_zifencei', 'a.s'], { cwd }).stderr).toBe('');
  const theirs = [
    ...spawn('riscv64-unknown-elf-objdump', ['-dz', 'a.out'], { cwd }).stdout.matchAll(/^ *\w+:\t\w+ +\t(.*)/gm),
  ];
  expect(theirs.length).toBe(words.length);
  return words
    .map((word, index) => ({ word, ours: normal(disassemble(word, size * index)), theirs: normal(theirs[index][1]) }))
    .filter(({ ours, theirs }) => ours !== theirs);
}

test('every 16-bit encoding reads as objdump reads it', () => {
  const halves = Array.from({ length: 0x10000 }, (_, half) => half).filter((half) => (half & 3) !== 3);
  const unexplained = differences(halves, 2).filter(({ word, ours, theirs }) => {
    // objdump lets through two things that RV32C reserves: shifts by 32 or more, and c.addi16sp by 0.
    if (ours === 'illegal') return !(word === 0x6101 || (/^(c\.)?s(ll|rl|ra)/.test(theirs) && word & 0x1000));
    // It writes hints, which change nothing, under their c. names or as an addition of 0.
    const changesNothing = /^(nop|\w+ zero,.*|s\w+ (\w+),\2,0|mv (\w+),\3)$/.test(ours);
    return !(changesNothing && /^(c\.|add .*,0$)/.test(theirs));
  });
  expect(unexplained.slice(0, 20)).toEqual([]);
}, 60_000);

test('every 32-bit instruction reads as objdump reads it', () => {
  const noise = fc.sample(fc.noBias(fc.integer()), { seed: 1, numRuns: 100 });
  const csrs = [1, 2, 3, 0xc00, 0xc01, 0xc02, 0xc80, 0xc81, 0xc82, 0x8ff, 0x8fe];
  const zeroed = [0, 0xf80, 0xf8000, 0xfff00000, 0xfff00f80];
  const words = Object.values(INSTRUCTIONS)
    .filter(({ format }) => format !== 'fence')
    .flatMap(({ format, bits }) =>
      noise.map((value, index) => {
        const word = bits | (value & ~FIXED_BITS[format] & ~zeroed[index % 5]);
        return (format.startsWith('csr') ? (word & 0xfffff) | (csrs[index % csrs.length] << 20) : word) >>> 0;
      }),
    );
  const unexplained = differences([...words, 0x0ff0000f, 0x0310000f, 0x8330000f, 0x100f], 4).filter(
    // objdump knows an exact conversion only with rounding mode 0.
    ({ ours, theirs }) => !(theirs === 'illegal' && ours.startsWith('fcvt.d.')),
  );
  expect(unexplained.slice(0, 20)).toEqual([]);
});
