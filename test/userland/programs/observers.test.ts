import { expect, test } from 'vitest';
import { run } from '../../../scripts/library.ts';

const start = (commands: string, options = {}) => {
  const programs = commands.split(' + ').map((command) => command.split(' '));
  return run({ programs: programs.map(([name, ...args]) => ({ name, args })), ...options });
};
const numbersIn = (line: string) => line.match(/(?<!\S)\d+(?!\S)/g)!.map(Number);

test('free shows the frames and the swap in KiB', async () => {
  const [, memory, swap] = (await start('free', { frames: 50, swap: 10 })).stdout.split('\n');
  const [total, used, , , , available] = numbersIn(memory);
  expect([total, used + available, numbersIn(swap)]).toEqual([200, 200, [40, 0, 40]]);
});

test('vmstat sees another process swap, and stops when that has ended', async () => {
  const { stdout } = await start('vmstat 1 + loop 80 3', { frames: 48 });
  const [, blocked, swapped, , , , swappedIn, , , , , , , , , waiting] = numbersIn(stdout.match(/^ \d.*/gm)![2]);
  expect([blocked, swapped > 100, swappedIn > 100, waiting > 90]).toEqual([1, true, true, true]);
});

test('pmap lists its own regions, and adds them up', async () => {
  const [title, , ...rows] = (await start('pmap -x')).stdout.trim().split('\n');
  const regions = rows.slice(0, -2);
  expect([title, regions[0], regions.at(-1)]).toEqual([
    '2:   pmap -x',
    expect.stringMatching(/^00010000 .* 0 r-x-- pmap$/),
    expect.stringMatching(/ 4 rw--- {3}\[ stack ]$/),
  ]);
  expect(regions.reduce((sum, row) => sum + Number(row.split(/ +/)[1]), 0)).toBe(numbersIn(rows.at(-1)!)[0]);
});

test('pager keeps its array right through one frame of its own, and writes back only dirty pages', async () => {
  const { stdout } = await start('pager 1');
  expect(stdout).toContain(`64 pages brought in, 32 written back; sum ${(32768 * 32767) / 2}`);
});
