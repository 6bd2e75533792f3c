import { expect, test } from 'vitest';
import { linuxSnippet } from '../../support/linux.ts';
import { runChecked } from '../../support/programs.ts';

const CAT = `static void cat(const char *path) {
  static char text[8192];
  int fd = open(path, O_RDONLY);
  write(1, text, read(fd, text, sizeof text)), close(fd);
}`;

const field = (text: string, name: string) => Number(new RegExp(`^${name}:?\\s+(\\d+)`, 'm').exec(text)![1]);

test("/proc counts what is on swap, shared and locked, and its totals are the run's", async () => {
  const { stdout, stats } = await runChecked(
    linuxSnippet(
      `char *area = memset(pages(6, RW, MAP_PRIVATE), 1, 6 * PAGE);
       memset(pages(3, RW, MAP_SHARED), 1, 3 * PAGE), mlock(area, PAGE), munmap(pages(1000, RW, MAP_PRIVATE), 1000 * PAGE);
       madvise(area + 2 * PAGE, 4 * PAGE, MADV_PAGEOUT), usleep(100000);
       unsigned long long entry;
       pread(open("/proc/self/pagemap", O_RDONLY), &entry, 8, ((unsigned long)area / PAGE + 2) * 8);
       VALUE("flags", entry >> 61), fflush(stdout);
       cat("/proc/self/maps"), cat("/proc/2/status"), cat("/proc/meminfo"), cat("/proc/vmstat");`,
      CAT,
    ),
    { frames: 100, swap: 50 },
  );
  const read = (...names: string[]) => names.map((name) => field(stdout, name));
  expect(read('flags', 'VmSwap', 'RssShmem', 'VmLck')).toEqual([2, 16, 12, 4]);
  expect(read('MemTotal', 'SwapTotal', 'SwapFree', 'SwapCached', 'Shmem', 'Mlocked')).toEqual([
    400, 200, 184, 0, 12, 4,
  ]);
  expect(field(stdout, 'VmPeak') - field(stdout, 'VmSize')).toBe(4000);
  const [unused, anonymous, cached] = read('MemFree', 'AnonPages', 'Cached');
  expect(unused + anonymous + cached).toBe(400);
  expect(read('pswpout', 'pgfault', 'pgmajfault')).toEqual([4, stats.faults.total, stats.faults.major]);
  expect(stdout).toContain('00010000-');
  expect(stdout).toContain('-80000000 rw-p 00000000 00:00 0          [stack]\n');
});

test('/proc shows a sleeper and a zombie, forgets it once it is reaped, and cannot be written', async () => {
  const { stdout } = await runChecked(
    linuxSnippet(
      `if (fork() == 0) usleep(500000), _exit(0);
       usleep(200000), cat("/proc/3/stat"), usleep(900000), cat("/proc/3/status"), cat("/proc/3/maps");
       int fd = open("/proc/3/statm", O_RDONLY);
       wait(0), SHOW("read", read(fd, &fd, 1)), SHOW("open", open("/proc/3/stat", 0));
       SHOW("write", open("/proc/meminfo", O_WRONLY)), SHOW("create", creat("/proc/mine", 0600));`,
      CAT,
    ),
  );
  const [stat, ...rest] = stdout.split('\n');
  expect([stat.slice(0, 13), stat.split(' ').length]).toEqual(['3 (test) S 2 ', 52]);
  expect(rest).toContain('State:\tZ (zombie)');
  expect(stdout).not.toMatch(/VmRSS|\[stack]/);
  expect(stdout).toMatch(/read: No such process\nopen: No such file.*\nwrite: Permission denied\ncreate: No such file/);
});
