import { expect, test } from 'vitest';
import { bundledImages } from '../../../scripts/cc/node/bundled.ts';
import { run } from '../../../scripts/library.ts';

const start = (command: string, options = {}) => {
  const [name, ...args] = command.split(' ');
  return run({ programs: [{ name, args }], ...options });
};
const faults = async (command: string, options) => (await start(command, options)).stats.faults.total;

test('the demo is right in too little memory', async () => {
  const { stdout, stats } = await start('demo', { frames: 16 });
  expect(stdout.match(/sum \d+/g)).toEqual(['sum 32', 'sum 432', 'sum 832', 'sum 32']);
  expect(stats.disk.swap.pagesRead).toBeGreaterThan(32);
});

test.each([
  ['matrix rows', { frames: 32 }, 'matrix columns', {}, 100],
  ['list array', { frames: 16 }, 'list linked', {}, 50],
  ['loop 16', { frames: 16, pageout: false, policy: 'min' }, 'loop 16', { policy: 'lru' }, 10],
  ['zipf 3000', { frames: 24, policy: 'lfu' }, 'zipf 3000', { policy: 'fifo' }, 1.3],
])('%s with %j faults far less than %s with %j', async (good, options, bad, change, factor) => {
  expect(factor * (await faults(good, options))).toBeLessThan(await faults(bad, { ...options, ...change }));
});

test('cow copies one more page for each that it writes, and stack faults once a call', async () => {
  const copies = async (count: number) => (await start(`cow ${count}`)).stats.faults.cowCopies;
  expect((await copies(9)) - (await copies(4))).toBe(5);
  expect((await faults('stack 200', {})) - (await faults('stack 100', {}))).toBeCloseTo(100, -1);
  expect((await start('stack 3000')).messages[0]).toContain('stack overflow');
});

test('the shell runs pipes, redirections and background jobs, and passes on the last status', async () => {
  const files = Object.fromEntries(bundledImages().map(({ name, image }) => [`/bin/${name}`, image]));
  const stdin = 'hello > out\ncount < out | count\nhello &\nwait\nnothing\n';
  const { stdout, stderr, status } = await start('sh', { files, stdin, frames: 8 });
  expect([stdout, status]).toEqual(['1 lines, 6 words, 27 bytes\nhello, world\n', 127]);
  expect(stderr).toContain('nothing: No such file');
});
