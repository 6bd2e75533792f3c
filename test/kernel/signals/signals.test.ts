import { expect, test } from 'vitest';
import { built, linuxSnippet, REGISTERS_IN_FRAMES } from '../../support/linux.ts';
import { runChecked } from '../../support/programs.ts';

const NOTHING = 'static void nothing(int number, siginfo_t *info, void *context) {}';

test('floating-point registers pass through frames and fork but not exec, and a handler may edit its context', async () => {
  const { stdout } = await runChecked(built('linux/contexts'));
  expect(stdout).toBe(`${REGISTERS_IN_FRAMES}after exec: 0 0, fcsr 0\n`);
});

test('a handled fault is no crash, and one whose frame does not fit says so', async () => {
  const { messages, of } = await runChecked(
    linuxSnippet(
      `handle(SIGUSR1, nothing, 0), handle(SIGSEGV, nothing, 0), raise(SIGUSR1);
       __asm__ volatile("li sp, 0x7f7ff000\\n sw zero, 0(sp)");`,
      NOTHING,
    ),
  );
  expect(of('signal').map(({ signal }) => signal)).toEqual([10]);
  expect(messages).toEqual([
    expect.stringMatching(/SIGSEGV.*stack overflow\), with no room on the stack for its handler/),
  ]);
});

test('a return to a frame of rubbish, or to none, ends only that process', async () => {
  const { stdout } = await runChecked(
    linuxSnippet(`char *rubbish = memset(pages(1, RW, MAP_PRIVATE), 0x55, PAGE);
      IN_CHILD("rubbish", __asm__ volatile("mv sp, %0\\n li a7, 139\\n ecall" : : "r"(rubbish)));
      IN_CHILD("none", __asm__ volatile("li sp, 0\\n li t0, 0xffffe000\\n jr t0"));
      IN_CHILD("an odd handler", signal(SIGUSR1, (void (*)(int))0x1001); raise(SIGUSR1));`),
  );
  expect(stdout).toBe('rubbish: signal 11\nnone: signal 11\nan odd handler: signal 11\n');
});

test('a pause that nothing will end is a deadlock, even with a timer whose signal is blocked', async () => {
  const { outcome, messages } = await runChecked(linuxSnippet('mask(SIG_BLOCK, SIGALRM), ualarm(10, 10), pause();'));
  expect([outcome, messages[0]]).toEqual(['deadlocked', expect.stringContaining('only a signal')]);
});
