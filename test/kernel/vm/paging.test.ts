import { expect, test } from 'vitest';
import { program, runChecked, runSnippet, snippet } from '../../support/programs.ts';

const FILL = 'u32 *area = pages(40, MAP_PRIVATE); EACH(i, 40) AT(area, i) = i;';

test('a page takes no frame until it is touched, and then reads as zeros', async () => {
  const { stdout, stats } = await runSnippet(
    'u32 *area = pages(100000, MAP_PRIVATE); report("sum", AT(area, 5) + AT(area, 99999));',
  );
  expect(stdout).toBe('sum 0\n');
  expect(stats.processes[0].peakResident).toBeLessThan(8);
});

test('a clean page is dropped, not written again', async () => {
  const passes = (count: number) =>
    runSnippet(`${FILL} EACH(pass, ${count}) EACH(i, 40) if (AT(area, i) != i) return 1;`, { frames: 16 });
  const [few, many] = [await passes(2), await passes(6)];
  expect(many.status).toBe(0);
  expect(many.stats.disk.pagesRead).toBeGreaterThanOrEqual(few.stats.disk.pagesRead + 4 * 40);
  expect(many.stats.disk.pagesWritten).toBe(few.stats.disk.pagesWritten);
});

test('a fault on a page still on the free list takes it back with no I/O', async () => {
  const { stdout, stats } = await runSnippet(
    'u32 *area = pages(1, MAP_PRIVATE); AT(area, 0) = 7; madvise(area, 1, 21); sleep_ms(50); report("value", AT(area, 0));',
  );
  expect(stdout).toBe('value 7\n');
  expect(stats.faults.byKind.reclaimed).toBe(1);
  expect(stats.disk.swap).toMatchObject({ pagesWritten: 1, pagesRead: 0 });
});

test('a write during write-back is not lost', async () => {
  const { stdout, events } = await runSnippet(
    `u32 *page = pages(1, MAP_PRIVATE); AT(page, 0) = 1; madvise(page, 1, 21); AT(page, 0) = 2; sleep_ms(50);
     ${FILL} report("value", AT(page, 0));`,
    { frames: 8 },
  );
  const { page } = events.find(({ cause }) => cause === 'madvise');
  const story = events.filter((event) => event.page === page && /write-back|reclaim|page-in$/.test(event.type));
  expect(story.map(({ type }) => type)).toEqual([
    'write-back',
    'reclaim',
    'write-back-done',
    'write-back',
    'write-back-done',
    'page-in',
  ]);
  expect(stdout).toBe('value 2\n');
});

test('two faults on one page in transit share one read', async () => {
  const { stats } = await runSnippet(
    'u32 *area = map_file(open("data", 0), 1, MAP_PRIVATE); fork(); return AT(area, 0);',
    {
      files: { data: '*' },
    },
  );
  expect(stats.processes.map(({ status }) => status)).toEqual([42, 42]);
  expect(stats.faults.byKind['in-transit']).toBe(1);
});

test('another process runs while one sleeps on the disk', async () => {
  const [pager, worker] = [snippet(`${FILL} EACH(i, 40) AT(area, i);`), snippet('compute(20000000);', 'worker')];
  const cycles = async (...programs) => (await runChecked(programs, { frames: 32, quantum: 100_000 })).stats.cycles;
  expect(await cycles(pager, worker)).toBeLessThan((await cycles(pager)) + (await cycles(worker)) / 2);
});

test('processes that run one program share its code', async () => {
  const twin = snippet('sleep_ms(100);');
  const pagesRead = async (count: number) => (await runChecked(Array(count).fill(twin))).stats.disk.pagesRead;
  expect(await pagesRead(5)).toBe(await pagesRead(1));
});

test('eviction removes every mapping of a shared frame', async () => {
  const { of } = await runSnippet(
    `u32 *page = pages(1, MAP_SHARED); AT(page, 0) = 1;
     if (fork() && fork()) sleep_ms(50), madvise(page, 1, 21); else sleep_ms(100 * AT(page, 0));`,
  );
  const { page } = of('evict')[0];
  expect(
    of('unmap')
      .filter((event) => event.page === page)
      .map(({ pid }) => pid)
      .sort(),
  ).toEqual([2, 3, 4]);
});

test('the daemon works between its watermarks, and direct reclaim is not needed', async () => {
  const { of, stats } = await runSnippet(
    'u32 *area = pages(100, MAP_PRIVATE); EACH(i, 100) AT(area, i) = i, sleep_ms(20);',
    {
      frames: 32,
      watermarks: [4, 8],
    },
  );
  expect(new Set(of('daemon-start').map(({ free }) => free))).toEqual(new Set([3]));
  expect(stats.evictionsBy).toMatchObject({ daemon: 5 * stats.daemonRuns, 'direct-reclaim': 0 });
});

test('the daemon lowers the mean wait of a fault in a program that computes between faults', async () => {
  const meanWait = async (pageout: boolean) => {
    const body = 'u32 *area = pages(24, MAP_PRIVATE); EACH(pass, 3) EACH(i, 24) AT(area, i)++, compute(100000);';
    const { faults } = (await runSnippet(body, { frames: 16, pageout, cost: { diskRequest: 100_000, diskPage: 0 } }))
      .stats;
    return faults.cycles / faults.total;
  };
  expect(await meanWait(true)).toBeLessThan(0.6 * (await meanWait(false)));
});

test('a locked page is never evicted, and mlock leaves room for everybody else', async () => {
  const { stdout } = await runSnippet(
    `u32 *locked = pages(5, MAP_PRIVATE); char resident[4];
     report("too many", -mlock(locked, 5)); report("four", mlock(locked, 4)); ${FILL}
     syscall3(232, locked, 4 * PAGE, resident); report("resident", resident[0] + resident[1] + resident[2] + resident[3]);`,
    { frames: 8 },
  );
  expect(stdout).toBe('too many 12\nfour 0\nresident 4\n');
});

test('the stack grows to 8 MiB and no further', async () => {
  const { stdout, status, messages } = await runSnippet(
    'char *top = (char *)0x80000000; top[-8 << 20] = 1; report("bottom", top[-8 << 20]); top[(-8 << 20) - 1] = 1;',
  );
  expect([stdout, status]).toEqual(['bottom 1\n', 139]);
  expect(messages[0]).toContain('stack overflow');
});

test('buffers larger than memory pass through a pipe, out of and into copy-on-write pages', async () => {
  const [tight, roomy] = [
    await runChecked(program('stream', 24), { frames: 4 }),
    await runChecked(program('stream', 24)),
  ];
  expect(tight.stdout).toBe(roomy.stdout);
  expect(tight.stdout).toContain(`received ${24 * 4096 - 3}`);
});

test.each(['clock', 'mru', 'lfu', 'random', 'second-chance-list'])(
  'thirty processes whose instructions each need four pages all finish in four frames, under %s',
  async (policy) => {
    // The store lies across two pages, and so does the word that it stores to.
    const body = `u8 *code = mmap(0, 2 * PAGE, RW | PROT_EXEC, MAP_PRIVATE), *data = pages(2, MAP_PRIVATE);
      u32 *store = (u32 *)(code + PAGE - 2); store[0] = 0x00b52023; store[1] = 0x00008067;
      u32 me = 0; while (me < 29 && fork()) me++;
      EACH(i, 3) ((void (*)(u8 *, u32))store)(data + PAGE - 1, me << 16 | i);
      return *(u32 *)(data + PAGE - 1) != (me << 16 | 2);`;
    const { stats } = await runSnippet(body, { frames: 4, policy, maxInstructions: 1e6 });
    expect(stats.processes.map(({ status }) => status)).toEqual(Array(30).fill(0));
  },
);
