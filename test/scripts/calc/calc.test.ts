import { expect, test } from 'vitest';
import { solve } from '../../../scripts/calc/equation.ts';
import { split } from '../../../scripts/calc/split.ts';
import { averageAccessTime, colours, cyclesPerInstruction, effectiveAccessTime } from '../../../scripts/calc/sums.ts';
import { pagelab } from '../../support/command.ts';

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
