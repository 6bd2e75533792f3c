import { expect, test } from 'vitest';
import { readDebugInfo } from '../../../../userland/toolchain/debug-info/read.ts';
import { link } from '../../../../userland/toolchain/linker/link.ts';
import { linked, object, sectionOf } from '../samples.ts';

const names = (image) => readDebugInfo(image).elf.symbols.map(({ name }) => name);
const dataWords = (image) => [...new Uint32Array(Uint8Array.from(sectionOf(image, '.data').bytes).buffer)];

test('code, constants and data get their own pages, and zeros take no room in the file', () => {
  const image = linked(
    '_start: la a0, c; la a0, d; la a0, z; .rodata; c: .byte 1; .data; d: .byte 2; .bss; z: .zero 1<<30',
  );
  expect(['c', 'd', 'z'].map((name) => readDebugInfo(image).addressOf(name))).toEqual([0x11000, 0x12000, 0x12001]);
  expect(image.length).toBeLessThan(16384);
});

test('sections that nothing uses are dropped, with their lines', () => {
  const image = linked('_start: call used\n.section .text.a\nunused: call missing\n.section .text.b\nused: ret');
  expect(names(image)).toEqual(['_start', 'used']);
  expect(readDebugInfo(image).lines.map(({ line }) => line)).toEqual([1, 5]);
});

test("a library gives only what is needed, and yields to the program's own version", () => {
  const library = ['.globl f; f: call g', '.globl g, own; g: own: ret', '.globl h; h: ret'].map((text) => object(text));
  const image = link([object('.globl own; _start: call f; own: ret')], library);
  expect(names(image)).toEqual(['_start', 'own', 'f', 'g']);
});

test('a weak name yields to a strong one, and is zero if nothing defines it', () => {
  const image = linked('_start: la a0, t; .data; .weak w, none; w: t: .word w, none', '.globl w; w = 77');
  expect(dataWords(image)).toEqual([77, 0]);
});

test('common variables merge into the largest', () => {
  expect(sectionOf(linked('_start: la a0, c; .comm c, 4', '.comm c, 64'), '.bss').size).toBe(64);
});

test('a table may hold distances to labels in another section', () => {
  expect(dataWords(linked('_start: la a0, t; x: .data; t: .word 0, x - t'))[1] | 0).toBe(0x10008 - 0x11000);
});

test.each([
  [['_start:\n  call nowhere'], "a.s:2:8: error: undefined reference to 'nowhere'\n    call nowhere"],
  [['.file 1 "m.c"\n_start:\n.loc 1 12 3\ncall f'], "m.c:12:3: error: undefined reference to 'f'"],
  [['_start: call f', 'f: ret'], "the one in b.s is static, or lacks '.globl f'"],
  [['.globl f\n_start: f:', '\n\n.globl f; f:'], "b.s:3:11: error: 'f' is already defined at a.s:2"],
  [['nop'], "a.s: error: the program has no '_start'"],
  [['_start: j f', '.zero 2<<20; .globl f; f:'], 'a.s:1:11: error: the target is 2097156 bytes away'],
])('link error %# names its place', (texts, message) => {
  expect(() => linked(...texts)).toThrow(message);
});
