import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../../scripts/exercises/calc/equation.ts';
import { pageTable } from '../../../scripts/exercises/calc/page-table.ts';
import { split } from '../../../scripts/exercises/calc/split.ts';
import {
  averageAccessTime,
  colours,
  cyclesPerInstruction,
  effectiveAccessTime,
} from '../../../scripts/exercises/calc/sums.ts';
import { translate } from '../../../scripts/exercises/calc/translate.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';

const answer = (equation) => solve(equation).working.at(-1);
const CPI = { base: '1.1', data: '30%', dataMiss: '10%', fetchMiss: '1%', penalty: '50' };

test("the lectures' sums come out as in the lectures", () => {
  expect(answer(effectiveAccessTime({ memory: '200ns', fault: '8 ms', rate: '1/1,000' }))).toBe('eat = 8.2 us');
  expect(answer(effectiveAccessTime({ memory: '200ns', fault: '8ms', slowdown: '10%' }))).toBe(
    'rate = 2.5e-6, or 1 in 400,000',
  );
  expect(
    answer(effectiveAccessTime({ memory: '100ns', target: '200ns', fault: '10ms', dirtyFault: '20ms', dirty: '70%' })),
  ).toMatch(/^rate = 5.88e-6/);
  expect(answer(cyclesPerInstruction(CPI))).toBe('cpi = 3.1');
  expect(answer(colours({ size: '1MB', ways: '16', pageSize: '8K' }))).toBe('colours = 8');
  expect(answer(averageAccessTime(['1:5%', '10:20%'], { memory: '100' }))).toBe('amat = 2.5');
});

test('whichever quantity is left out is solved for', () => {
  const given = solve(cyclesPerInstruction(CPI)).values;
  for (const key of Object.keys(CPI))
    expect(solve(cyclesPerInstruction({ ...CPI, [key]: '?', target: '3.1' })).values[key]).toBe(given[key]);
  expect(answer(averageAccessTime(['1ns:?'], { memory: '100ns', target: '3ns' }))).toBe('miss1 = 0.02');
  expect(answer(colours({ size: '32K', pageSize: '4K', target: '1' }))).toBe('ways = 8');
  expect(answer(colours({ ways: '8', pageSize: '4K', target: '1' }))).toBe('size = 32 KiB');
});

test('an address splits into the fields of a page table or a cache', () => {
  expect(split('0x00403004', { levels: '10,10' }).values).toEqual({ index1: 1, index2: 3, offset: 4 });
  expect(split('0x12345678', { size: '32K', ways: '4', block: '64' }).values).toEqual({
    tag: 0x91a2,
    set: 0x59,
    offset: 0x38,
  });
  expect(split('0xffffffffffffffff', {}).values).toEqual({ page: 2 ** 52 - 1, offset: 4095 });
});

test('an address is read as a trace would be', () => {
  expect(split('00802010', { levels: '10 10' }).values).toEqual({ index1: 2, index2: 2, offset: 0x10 });
  expect(split('0000001100000101', { pageSize: '2^8' }).values).toEqual({ page: 3, offset: 5 });
  expect(split('802010', { pageSize: '0x100' }).values).toEqual({ page: 3132, offset: 218 });
  expect(() => split('00001000', {})).toThrow('--radix 2 or --radix 16');
  expect(split('00001000', {}, 16).values).toEqual({ page: 1, offset: 0 });
});

test.each([
  [{ tlb: '20ns', hit: '80%' }, 'eat = 140 ns'],
  [{ hit: '99.5%' }, 'eat = 100.5 ns'],
  [{ tlb: '20ns', hit: '98%', levels: '4' }, 'eat = 128 ns'],
  [{ levels: '2' }, 'eat = 300 ns'],
  [{ tlb: '20ns', levels: '2', target: '130ns' }, 'hit = 0.95'],
  [{ hit: '80%', target: '140ns' }, 'tlb = 20 ns'],
  [{ hit: '50%', levels: '?', target: '250ns' }, 'levels = 3'],
  [{ hit: '80%', rate: '10%', fault: '1us' }, 'eat = 208 ns'],
])('with 100 ns of memory and %j, %s', (flags, expected) => {
  expect(answer(effectiveAccessTime({ memory: '100ns', ...flags }))).toBe(expected);
});

test.each([
  [
    { used: '12M' },
    { indexBits: [10, 10], flatSize: 4 << 20, leastSize: 8192, usedSize: 16384, fullSize: 1025 * 4096 },
  ],
  [
    { bits: '48', entry: '8', physical: '64G' },
    { indexBits: [9, 9, 9, 9], flatSize: 2 ** 39, frameBits: 24, invertedSize: 2 ** 27 },
  ],
  [{ bits: '64' }, { levels: 6, indexBits: [2, 10, 10, 10, 10, 10], flatSize: String(2n ** 54n) }],
  [{ bits: '64', levels: '3' }, { indexBits: [32, 10, 10] }],
  [{ pageSize: '1K', levels: '12,10' }, { leastSize: (4096 + 1024) * 4 }],
])('a page table for %j has %j', (flags, expected) => expect(pageTable(flags).values).toMatchObject(expected));

const physical = (addresses, flags) => translate(addresses, flags).values.translations.map((each) => each.physical);

test.each([
  [['20', '4100', '8300', '99999'], { table: '2,1,-,0' }, [8212, 4100, null, null]],
  [['9EF 111'], { table: '1 -> C, 9 -> A', pageSize: '256' }, [0xaef, 0xc11]],
  [['1234'], { table: '12:3', pageSize: '100' }, [334]],
  [['0xa004'], { table: '10:0x77' }, [0x77004]],
  [['0x00403004', '0x3004'], { table: '1.3:7', levels: '10,10' }, [0x7004, null]],
])('%j through %j lead to %j', (addresses, flags, expected) => expect(physical(addresses, flags)).toEqual(expected));

test('a page table in a file is read by its header', () => {
  const file = (text) => ({ tableFile: join(scratchFolder({ t: text }), 't'), pageSize: '10' });
  expect(physical(['5', '15'], file('\ufeffValid;Page;Frame\r\n1;1;4\r\n0;0;9\r\n'))).toEqual([null, 45]);
  expect(physical(['5', '15'], file('0 7\n1 -\n'))).toEqual([75, null]);
  expect(() => physical(['5'], file('0 1 7\n'))).toThrow(/t:1: .*header/);
  expect(() => physical(['5'], file('0 7\n0 8\n'))).toThrow('t:2: page 0 is given twice');
});

test.each([
  [
    () => solve(effectiveAccessTime({ memory: '200', fault: '8ms', rate: '0.1' })),
    '--memory must be a time with its unit',
  ],
  [() => solve(effectiveAccessTime({ memory: '200ns', fault: '8ms', rate: '3' })), '--rate must be a share'],
  [() => solve(effectiveAccessTime({ memory: '200ns', fault: '8ms', rate: '0,001' })), '--rate must be a share'],
  [() => solve(effectiveAccessTime({ memory: '200ns' })), 'give all but one of --rate, --fault, --target'],
  [
    () => solve(effectiveAccessTime({ memory: '200ns', fault: '8ms', target: '100ns' })),
    'no --rate gives eat = 100 ns',
  ],
  [() => split('0x100000000', { bits: '32' }), 'does not fit in 32 bits'],
  [() => split('5', { pageSize: '1000' }), 'power of two'],
])('a sum that cannot be done says why: %#', (attempt, message) => {
  expect(attempt).toThrow(message);
});

test('the command shows the working', () => {
  expect(pagelab(['calc', 'eat', '--memory', '200ns', '--fault', '8ms', '--rate', '0.001']).stdout).toBe(
    'eat = (1 - rate) × memory + rate × fault\neat = (1 - 0.001) × 200 ns + 0.001 × 8 ms\neat = 8.2 us\n',
  );
});
