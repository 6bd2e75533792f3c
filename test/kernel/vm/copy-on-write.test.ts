import { expect, test } from 'vitest';
import { runSnippet } from '../../support/programs.ts';

const AREA = 0x20000;
const FILL = `u32 *area = mmap((void *)(${AREA} * PAGE), 40 * PAGE, RW, MAP_PRIVATE | MAP_FIXED); EACH(i, 40) AT(area, i) = i;`;
const inArea = ({ pageNumber }) => pageNumber >= AREA && pageNumber < AREA + 40;

test('fork copies only the pages that are written', async () => {
  const { of, stdout } = await runSnippet(`${FILL}
    long pid = fork();
    if (pid == 0) { EACH(i, 40) if (AT(area, i) != i) exit(1); AT(area, 3) = AT(area, 9) = 77; exit(0); }
    report("child", wait_for(pid)); report("parent", AT(area, 3));`);
  expect(stdout).toBe('child 0\nparent 3\n');
  expect(
    of('cow-copy')
      .filter(inArea)
      .map(({ pageNumber }) => pageNumber - AREA)
      .sort(),
  ).toEqual([3, 9]);
});

test('the last owner takes the page without a copy', async () => {
  const { of } = await runSnippet(
    `${FILL} long pid = fork(); if (pid == 0) exit(0); wait_for(pid); EACH(i, 40) AT(area, i) = 0;`,
  );
  expect(of('cow-copy').filter(inArea)).toEqual([]);
  expect(of('fault-done').filter((fault) => inArea(fault) && fault.kind === 'last-owner')).toHaveLength(40);
});

test('pages out on swap are shared by fork with their slots, and not read', async () => {
  const { stats, stdout } = await runSnippet(
    `${FILL} EACH(child, 5) if (!fork()) sleep_ms(5000), AT(area, child) += 100, report("child", AT(area, child) - child), exit(0);
     sleep_ms(9000); report("parent", AT(area, 0) + AT(area, 4));`,
    { frames: 16, swap: 60 },
  );
  expect(stdout).toBe(`${'child 100\n'.repeat(5)}parent 4\n`);
  expect(stats.disk.swap.pagesRead).toBeLessThan(20);
});

test('a fork that finds the kernel pool empty fails with ENOMEM and undoes itself', async () => {
  const { stdout } = await runSnippet(
    `u32 *area = pages(9 * 1024, MAP_PRIVATE); EACH(i, 9) AT(area, 1024 * i) = i;
     report("fork", -fork()); AT(area, 1024) += 4; report("value", AT(area, 1024));`,
    { kernelFrames: 16 },
  );
  expect(stdout).toBe('fork 12\nvalue 5\n');
});
