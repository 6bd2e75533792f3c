import { expect, test } from 'vitest';
import { readDebugInfo } from '../../../../userland/toolchain/debug-info/read.ts';
import { listing } from '../../../../userland/toolchain/disassembler/listing.ts';
import { linked } from '../samples.ts';

test('a listing shows pseudo-instructions, symbols and lines', () => {
  const image = linked('_start: la a0, x; c.mv a1, a0\nbnez a0, _start + 8; .half 0\n.data\nx: .word 0');
  expect([...listing(readDebugInfo(image))].slice(1)).toEqual([
    '\n00010000 <_start>:',
    'a.s:1',
    '   10000:  00001517  auipc   a0,0x1',
    '   10004:  00050513  mv      a0,a0  # 11000 <x>',
    '   10008:  85aa      mv      a1,a0',
    'a.s:2',
    '   1000a:  fe051fe3  bnez    a0,10008 <_start+0x8>',
    '   1000e:  0000      .2byte  0x0',
  ]);
});
