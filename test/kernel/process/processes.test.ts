import { expect, test } from 'vitest';
import { fixture, program, runChecked, runSnippet, snippet } from '../../support/programs.ts';

test.each([6, 1024])('system calls give the results and errors that Linux gives, in %i frames', async (frames) => {
  expect((await runChecked(program('syscalls'), { frames })).stdout).toBe(fixture('syscalls.expected'));
});

test('a range with a hole in it is ENOMEM, and an empty one is no error', async () => {
  const { stdout } = await runChecked(program('syscalls', 'holes'));
  expect(stdout).toBe('mprotect a hole 1000012\nmprotect no bytes 0\nmincore of a hole 1000012\n');
});

test('a bad access kills only its process, and one line says who, where and why', async () => {
  const { status, messages } = await runChecked(program('faults'));
  expect(status).toBe(3);
  expect(messages).toHaveLength(6);
  expect(messages[1]).toMatch(
    /^process 4 \(faults\) was killed by SIGSEGV at 0x\w{8} in \w+ \(faults.c:\d+\): write to a read-only page of the code, address 0x\w{8}$/,
  );
});

test('the timer preempts a process that never gives up the CPU', async () => {
  const body = 'volatile u32 *flag = pages(1, MAP_SHARED); if (fork()) while (!*flag); else *flag = 1;';
  expect((await runSnippet(body, { quantum: 10_000, maxInstructions: 100_000 })).outcome).toBe('finished');
});

test('execve passes arguments, keeps descriptors, and closes those marked for it', async () => {
  const next = snippet(
    'EACH(i, argc) report(argv[i], i); report(argv[argc + 1], 0); report("kept", close(3)); report("closed", -close(4));',
  );
  const { stdout, stats } = await runSnippet(
    'char *args[] = {"a", "b c", 0}, *env[] = {"X=1", 0}; open("next", 0); open("next", 02000000); syscall3(221, "next", args, env);',
    { files: { next: next.image }, frames: 4 },
  );
  expect(stdout).toBe('a 0\nb c 1\nX=1 0\nkept 0\nclosed 9\n');
  expect(stats.processes[0].program).toBe('next');
});

test('a deadlock is reported with who waits for what', async () => {
  const { outcome, status, messages } = await runSnippet(
    'int ends[2]; pipe(ends); long pid = fork(); if (pid) wait_for(pid); else close(ends[1]), read(ends[0], ends, 1);',
  );
  expect([outcome, status]).toEqual(['deadlocked', 124]);
  expect(messages[0]).toContain('process 2 (test) waits for a child to end, which depends on process 3');
  expect(messages[0]).toContain('process 3 (test) waits for data in pipe 1, which depends on process 2');
});

test('a fork bomb meets the process limit', async () => {
  const { stats, stdout } = await runSnippet(
    'long pid; while ((pid = fork()) >= 0); report("errno", -pid); sleep_ms(9000);',
    {
      maxProcesses: 50,
      frames: 16,
    },
  );
  expect(stats.processes).toHaveLength(50);
  expect(stdout).toBe('errno 11\n'.repeat(50));
});

test('a process that is killed in the middle of a fault leaks nothing', async () => {
  const body = `long pid = fork(); if (!pid) { u32 *area = pages(50, MAP_PRIVATE); for (;;) EACH(i, 50) AT(area, i)++; }
    sleep_ms(1003); syscall3(129, pid, 15, 0); return wait_for(pid);`;
  expect((await runSnippet(body, { frames: 16 })).status).toBe(143);
});

test('orphans go on, as children of the kernel', async () => {
  const { stdout, status } = await runSnippet(
    'if (fork()) return 7; sleep_ms(1); report("parent", syscall3(173, 0, 0, 0));',
  );
  expect([stdout, status]).toEqual(['parent 1\n', 7]);
});

test('getrusage lets a program count its own faults', async () => {
  const { stdout } = await runSnippet(`u32 before[18], after[18], *area = pages(10, MAP_PRIVATE);
    syscall3(165, 0, before, 0); EACH(i, 10) AT(area, i) = 1; syscall3(165, 0, after, 0); report("minor", after[8] - before[8]);`);
  expect(stdout).toBe('minor 10\n');
});

test('a file larger than memory is written and read back through the page cache', async () => {
  const { status, stats } = await runSnippet(
    `u32 *area = pages(30, MAP_PRIVATE); EACH(i, 30) AT(area, i) = i; write(open("f", 0101), area, 30 * PAGE);
     u32 *mapped = map_file(open("f", 2), 30, MAP_SHARED); EACH(i, 30) if (AT(mapped, i) != i) return 1;`,
    { frames: 8 },
  );
  expect(status).toBe(0);
  expect(stats.disk.files.pagesWritten).toBeGreaterThan(20);
});

test.each([
  ['.word 0x30200073', expect.stringMatching(/^illegal instruction \(privileged/)],
  ['.word 0', 'illegal instruction'],
])('the instruction %s is put down to its cause', async (instruction, reason) => {
  const { messages } = await runSnippet(`__asm__ volatile("${instruction}");`);
  expect(messages[0].split('): ')[1]).toEqual(reason);
});

test('a sleep that would never end is reported, like a deadlock', async () => {
  const { outcome, messages } = await runSnippet('u32 time[4] = {-1, 0, 0, 0}; syscall3(407, 1, 0, time);');
  expect([outcome, messages[0]]).toEqual(['deadlocked', expect.stringContaining('waits for its sleep to end')]);
});
