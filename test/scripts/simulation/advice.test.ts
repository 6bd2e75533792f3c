import { expect, test } from 'vitest';
import { buildExecutable } from '../../../scripts/cc/node/build.ts';
import { run } from '../../../scripts/library.ts';

const messagesOf = async (code: string) => {
  const image = buildExecutable([{ name: 'a.s', text: `.globl main\nmain: ${code}` }]);
  return (await run({ programs: [{ name: 'a.s', image }], maxInstructions: 10_000 })).messages;
};

test("RARS's call numbers get advice, once each, and the program stops where its code ends", async () => {
  expect(await messagesOf('li a7, 4; ecall; ecall; li a7, 10; ecall')).toEqual([
    expect.stringMatching(/4 in a7, which in RARS prints a string.*64 in a7/),
    expect.stringMatching(/10 in a7, which in RARS exits.*93 in a7/),
    expect.stringMatching(/SIGILL.* in past_the_end_of_the_program/),
  ]);
});

test("so do Venus's, and a refused request, but not a call of Linux's that is missing", async () => {
  expect(
    await messagesOf('li a0, 1; ecall; li a7, 198; li a0, 4; ecall; li a7, 220; li a0, 0x100; ecall; ret'),
  ).toEqual([
    expect.stringMatching(/1 in a0, which in Venus prints an integer.*printf/),
    'process 2 called clone, and this kernel does not support anything but fork and vfork',
  ]);
});
