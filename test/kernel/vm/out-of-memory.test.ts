import { expect, test } from 'vitest';
import { runChecked, runSnippet, snippet } from '../../support/programs.ts';

const touch = (count: number) =>
  `u32 *area = pages(${count}, MAP_PRIVATE); EACH(pass, 2) EACH(i, ${count}) if (AT(area, i)++ != pass) return 1;`;

test('when frames and swap run out, the largest process is killed with a reason and the rest go on', async () => {
  const modest = snippet(`sleep_ms(100); ${touch(10)} sleep_ms(9000);`, 'modest');
  const { stats, messages } = await runChecked([modest, snippet(touch(500), 'hog')], { frames: 16, swap: 32 });
  expect(stats.processes.map(({ status }) => status)).toEqual([0, 137]);
  expect(messages).toEqual([
    expect.stringMatching(/process 3 \(hog\) was killed by SIGKILL.*out of memory.*\d+ pages/),
  ]);
});

test('nearly all of frames plus swap can be used, as resident pages give up their slots', async () => {
  expect((await runSnippet(touch(58), { frames: 32, swap: 32 })).status).toBe(0);
});

test('with no swap at all, a program that fits runs and one that does not is killed', async () => {
  expect((await runSnippet(touch(10), { frames: 16, swap: 0 })).status).toBe(0);
  expect((await runSnippet(touch(20), { frames: 16, swap: 0 })).status).toBe(137);
});

test('a failed write keeps its page', async () => {
  const { status, stats } = await runSnippet(touch(40), { frames: 8, inject: { writeErrors: 0.5 } });
  expect(stats.disk.errors).toBeGreaterThan(20);
  expect(status).toBe(0);
});

test('a failed read ends only the process that needs the page, with SIGBUS', async () => {
  const programs = [snippet('sleep_ms(60000);', 'bystander'), snippet(touch(400), 'reader')];
  const { stats, messages } = await runChecked(programs, {
    frames: 32,
    allocation: 'equal',
    inject: { readErrors: 0.02 },
  });
  expect(stats.processes.map(({ status }) => status)).toEqual([0, 135]);
  expect(messages[0]).toContain('the disk failed to read the page');
});
