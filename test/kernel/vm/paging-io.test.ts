import { expect, test } from 'vitest';
import { runChecked, runSnippet, snippet } from '../../support/programs.ts';

const DATA = { files: { data: new Uint8Array(256 * 4096) }, frames: 64 };
const scanFile = (advice = 0, index = 'i') =>
  `u32 *area = map_file(open("data", 0), 256, MAP_PRIVATE); madvise(area, 256, ${advice}); EACH(i, 256) AT(area, ${index});`;
const requests = async (body: string, options) => (await runSnippet(body, options)).stats.disk.requests;

test.each([
  ['a mapped file', scanFile()],
  ['a file that is read', 'int fd = open("data", 0); char buffer[1000]; while (read(fd, buffer, 1000) > 0);'],
  [
    'swap',
    'u32 *area = pages(200, MAP_PRIVATE); EACH(i, 200) AT(area, i) = 1; EACH(pass, 12) EACH(i, 200) AT(area, i);',
  ],
])('read-ahead cuts the disk requests of a scan of %s fourfold', async (_, body) => {
  expect(4 * (await requests(body, { ...DATA, prefetch: 8 }))).toBeLessThanOrEqual(await requests(body, DATA));
});

test('clustering cuts the disk requests of a writing scan fourfold', async () => {
  const body = 'u32 *area = pages(500, MAP_PRIVATE); EACH(i, 500) AT(area, i) = 1;';
  expect(4 * (await requests(body, { frames: 64, cluster: 8 }))).toBeLessThanOrEqual(
    await requests(body, { frames: 64 }),
  );
});

test('pages read ahead are counted as used or as wasted', async () => {
  const whole = (await runSnippet(scanFile(), { ...DATA, prefetch: 8 })).stats.prefetch;
  expect(whole.used).toBeGreaterThan(200);
  const pairs = (await runSnippet(scanFile(0, '(i / 2 * 16 + i % 2) % 256'), { ...DATA, prefetch: 8 })).stats.prefetch;
  expect(pairs.wasted).toBeGreaterThan(10 * pairs.used);
});

test('madvise turns read-ahead off for random access, and on for sequential access', async () => {
  expect(await requests(scanFile(1), { ...DATA, prefetch: 8 })).toBeGreaterThan(256);
  expect(await requests(scanFile(2), DATA)).toBeLessThan(40);
});

test('with a fair share of the disk, a process that floods it does not stall another', async () => {
  const flooder = snippet(
    'u32 *area = pages(200, MAP_PRIVATE); EACH(pass, 5) { EACH(i, 200) AT(area, i)++; madvise(area, 200, 21); sleep_ms(1700); }',
    'flooder',
  );
  const reader = snippet('u32 *area = map_file(open("data", 0), 20, MAP_PRIVATE); EACH(i, 20) AT(area, i);', 'reader');
  const readerEnds = async (diskScheduler) =>
    (await runChecked([flooder, reader], { ...DATA, frames: 512, diskScheduler })).stats.processes[1].endedAtCycle;
  expect(await readerEnds('fair')).toBeLessThan((await readerEnds('fcfs')) / 4);
});
